import type { Table } from "../types.ts";
import {
  type Column,
  columnNamed,
  countRows,
  distinctLabels,
  holdsNumbers,
  isMissing,
  readLabels,
  readNumbers,
} from "./columns.ts";

/** A feature is categorical when it has levels, and numeric otherwise. */
export type Feature = { name: string; levels?: string[] };

/** Every feature is coded as numbers: its value, or its level's index. NaN is missing. */
export type CodedColumns = Float64Array[];

/** The code of a level that training never saw. */
const UNSEEN_LEVEL = -1;

/** Stands in where nothing describes the people, so that a model can still advise one arm for all. It needs no column. */
export const NO_FEATURE: Feature = { name: "(everyone)", levels: [] };

export function describeFeature(table: Table, name: string): Feature {
  const column = columnNamed(table, name, "feature");
  if (holdsNumbers(column) || Array.prototype.every.call(column, isMissing)) return { name };
  return { name, levels: distinctLabels(readLabels(column, name)) };
}

export function codeFeatures(table: Table, features: readonly Feature[]): CodedColumns {
  return features.map(({ name, levels }) => {
    if (levels?.length === 0) return new Float64Array(countRows(table)).fill(NaN);
    const column = columnNamed(table, name, "feature");
    if (!levels) return readNumbers(asAmounts(column), name);
    const codes = new Map(levels.map((level, code) => [level, code]));
    return Float64Array.from(readLabels(column, name), (label) =>
      label === null ? NaN : (codes.get(label) ?? UNSEEN_LEVEL),
    );
  });
}

export function decodeFeatures(columns: CodedColumns, features: readonly Feature[]): Table {
  return Object.fromEntries(
    features.map(({ name, levels }, index) => [
      name,
      levels ? Array.from(columns[index], (code) => levels[code] ?? null) : columns[index],
    ]),
  );
}

/** The reader keeps `none`, `5` and `10` as labels. A model that stored such a column as numbers reads it as numbers. */
function asAmounts(column: Column): Column {
  const isNone = (cell: unknown): boolean => typeof cell === "string" && /^none$/i.test(cell);
  if (holdsNumbers(column) || !Array.prototype.some.call(column, isNone)) return column;
  return Array.from(column, (cell) =>
    cell === null || isNone(cell) ? null : Number.isNaN(Number(cell)) ? cell : Number(cell),
  );
}
