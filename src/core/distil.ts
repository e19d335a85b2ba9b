import { checkOptions, wholeBetween } from "./checks.ts";
import { checkModel, distilColumns, type Model } from "./methods/model.ts";
import { countRows } from "./table/columns.ts";
import { codeFeatures } from "./table/features.ts";
import { withForms } from "./methods/forms.ts";
import type { Table } from "./types.ts";

export type DistilOptions = {
  /** The most leaves in all its trees. A slope counts as one. Default 500. */
  leaves?: number;
};

/** A small model that imitates `model` on these rows, which need only the features. `toSql` can write it. */
export function distil(model: Model, table: Table, options: DistilOptions = {}): Model {
  checkModel(model, "distil(model, table)");
  checkOptions("distil", options, { leaves: wholeBetween(2, 100_000) });
  if (countRows(table) === 0) throw new Error("table has no rows. Give the people that the model is for.");
  const columns = codeFeatures(table, model.engine.features);
  const engine = { ...model.engine, features: withForms(model.engine.features, table) };
  return distilColumns({ ...model, engine }, columns, options.leaves);
}
