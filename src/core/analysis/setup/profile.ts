import { pick } from "../../arrays.ts";
import { ascendingOrder } from "../../order.ts";
import {
  COLUMN_ORIGINS,
  countRows,
  distinctLabels,
  isGapAmongNumbers,
  readLabels,
} from "../../table/columns.ts";
import { codeFeatures, describeFeature, type Feature } from "../../table/features.ts";
import type { ColumnKind } from "../../table/read/column.ts";
import { sampleRows } from "../../table/resampling.ts";
import type { Table } from "../../types.ts";

/** The checks of columns look at no more rows than this, drawn at random. */
const MOST_SAMPLED_ROWS = 100_000;
const MOST_SAMPLED_CELLS = 5_000_000;

/** A column on the sampled rows, which keep the file's order. */
export type ColumnProfile = {
  name: string;
  /** The labels of a text column. */
  levels?: string[];
  isDate?: boolean;
  /** The number, or the place in `levels`. NaN is missing. */
  values: Float64Array;
  /** Equal values share a code. Codes rise with the value, and the missing come last. */
  codes: Int32Array;
  /** How many rows have each code. */
  counts: number[];
  /** Rows that have a value, and how many different values they have. */
  present: number;
  distinct: number;
};

/** `names` gives the file's order, which an object loses for names such as "2024". */
export function profileTable(
  table: Table,
  names: string[] = Object.keys(table),
  kinds: ColumnKind[] = [],
): ColumnProfile[] {
  const rowCount = countRows(table);
  const most = Math.min(MOST_SAMPLED_ROWS, Math.ceil(MOST_SAMPLED_CELLS / names.length));
  const rows = sampleRows(rowCount, most);
  return names.map((name, place) => {
    const column = table[name];
    const sampled = {
      [name]: column instanceof Float64Array ? pick(column, rows) : Array.from(rows, (row) => column[row]),
    };
    const feature = describeLoosely(sampled, name);
    return {
      ...feature,
      isDate: kinds[place] === "date" || !!COLUMN_ORIGINS.get(column)?.isDate,
      ...tally(codeFeatures(sampled, [feature])[0]),
    };
  });
}

export function tally(values: Float64Array): Omit<ColumnProfile, "name" | "levels" | "isDate"> {
  const codes = new Int32Array(values.length);
  const counts: number[] = [];
  let previous: number | undefined;
  for (const row of ascendingOrder(values)) {
    const value = values[row] + 0;
    if (!Object.is(value, previous)) counts.push(0);
    previous = value;
    codes[row] = counts.length - 1;
    counts[counts.length - 1]++;
  }
  const missing = Number.isNaN(previous) ? counts.at(-1)! : 0;
  return {
    values,
    codes,
    counts,
    present: values.length - missing,
    distinct: counts.length - +(missing > 0),
  };
}

/** A column of both numbers and words is profiled as labels. It is refused only if it comes to be used. */
function describeLoosely(table: Table, name: string): Feature {
  const feature = describeFeature(table, name);
  const isMixed =
    !feature.levels &&
    Array.prototype.some.call(table[name], (cell) => !Number.isFinite(cell) && !isGapAmongNumbers(cell));
  return isMixed ? { name, levels: distinctLabels(readLabels(table[name], name)) } : feature;
}
