import { checkModel, type Model, predictColumns } from "./methods/model.ts";
import { countRows } from "./table/columns.ts";
import { codeFeatures } from "./table/features.ts";
import type { Prediction, Table } from "./types.ts";

/** Each arm's expected response, and the advised arm, for every row. Columns are matched by name. */
export function predict(model: Model, table: Table): Prediction {
  checkModel(model, "predict(model, table)");
  countRows(table);
  const { response, best, uplift } = predictColumns(model, codeFeatures(table, model.engine.features));
  const { goal, costs } = model.settings;
  return {
    arms: [...model.arms],
    response: [...response],
    best,
    ...(uplift && { uplift }),
    goal,
    costs: { ...costs },
  };
}
