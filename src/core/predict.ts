import { rivalRule } from "./methods/rivals.ts";
import { isRecord } from "./checks.ts";
import { forestRule } from "./forest/forest.ts";
import type { Model } from "./model.ts";
import { countRows } from "./table/columns.ts";
import { codeFeatures } from "./table/features.ts";
import type { Prediction, Table } from "./types.ts";

/** Each arm's expected response, and the advised arm, for every row. Columns are matched by name. */
export function predict(model: Model, table: Table): Prediction {
  if (!isRecord(model) || !isRecord(model.engine) || !isRecord(model.settings)) {
    throw new Error("model must be a result of fit. The order of arguments is predict(model, table).");
  }
  countRows(table);
  const { engine } = model;
  const columns = codeFeatures(table, engine.features);
  const { response, best } =
    "rival" in engine ? rivalRule(engine.rival, columns) : forestRule(engine.forest, columns);
  const { goal, costs } = model.settings;
  return { arms: [...model.arms], response: [...response], best, goal, costs: { ...costs } };
}
