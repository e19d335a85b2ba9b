import { type Column, COLUMN_ORIGINS } from "../table/columns.ts";
import type { Feature } from "../table/features.ts";
import type { Table } from "../types.ts";

export const FORMS = ["date", "yes/no", "formatted"] as const;

/** `form` tells what a numeric feature's cells were before they were numbers. A query meets them in that form. */
export type ModelFeature = Feature & { form?: (typeof FORMS)[number] };

/** The features, with the forms that they have in this table. */
export function withForms(features: ModelFeature[], table: Table): ModelFeature[] {
  return features.map((feature) => {
    const form = feature.levels ? undefined : (feature.form ?? formOf(table[feature.name]));
    return form ? { ...feature, form } : feature;
  });
}

function formOf(column: Column): ModelFeature["form"] {
  const origin = COLUMN_ORIGINS.get(column);
  if (origin?.isDate) return "date";
  const isOther = (cell: unknown): boolean => typeof cell === "number" && Boolean(cell) && cell !== 1;
  if (!Array.prototype.some.call(column, isOther)) return "yes/no";
  // The reader can give a column as labels too where its cells were not plain numbers.
  return origin?.labels && "formatted";
}
