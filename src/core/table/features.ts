import type { Table } from "../types.ts";
import {
  COLUMN_ORIGINS,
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
    const given = columnNamed(table, name, "feature");
    const column = COLUMN_ORIGINS.get(given)?.[levels ? "labels" : "numbers"]?.() ?? given;
    if (!levels) return readNumbers(column, name);
    const isNumeric = holdsNumbers(column);
    // A stored level may be a cell as the reader once left it: `="001"`, or 1.50 among remarks.
    const spellings = (level: string): string[] => [
      /^="(.*)"$/.exec(level)?.[1] ?? level,
      isNumeric ? String(Number(level)) : level,
    ];
    const codes = new Map([
      ...levels.flatMap((level, code) => spellings(level).map((spelling) => [spelling, code] as const)),
      ...levels.map((level, code) => [level, code] as const),
    ]);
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
