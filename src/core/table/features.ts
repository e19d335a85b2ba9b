import type { Table } from "../types.ts";
import { columnNamed, distinctLabels, holdsNumbers, isMissing, readLabels, readNumbers } from "./columns.ts";

/** A feature is categorical when it has levels, and numeric otherwise. */
export type Feature = { name: string; levels?: string[] };

/** Every feature is coded as numbers: its value, or its level's index. NaN is missing. */
export type CodedColumns = Float64Array[];

/** The code of a level that training never saw. */
const UNSEEN_LEVEL = -1;

export function describeFeature(table: Table, name: string): Feature {
  const column = columnNamed(table, name, "feature");
  if (holdsNumbers(column) || Array.prototype.every.call(column, isMissing)) return { name };
  return { name, levels: distinctLabels(readLabels(column, name)) };
}

export function codeFeatures(table: Table, features: readonly Feature[]): CodedColumns {
  return features.map(({ name, levels }) => {
    const column = columnNamed(table, name, "feature");
    if (!levels) return readNumbers(column, name);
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
