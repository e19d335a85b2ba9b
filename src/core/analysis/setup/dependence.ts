import { mean, spread } from "../../arrays.ts";
import { FEWEST_ROWS_IN_AN_ARM } from "../plan.ts";
import type { ColumnProfile } from "./profile.ts";

const MOST_GROUPS = 32;
const ROWS_IN_A_GROUP = 15;
/** The sampled rows of each arm that is large enough to test. */
export function armRowsOf({ codes, counts, distinct }: ColumnProfile): Int32Array[] {
  const rows = counts.map((): number[] => []);
  codes.forEach((code, row) => rows[code].push(row));
  return rows
    .slice(0, distinct)
    .filter(({ length }) => length >= FEWEST_ROWS_IN_AN_ARM)
    .map((list) => Int32Array.from(list));
}

export function midRanks({ counts }: ColumnProfile): number[] {
  let below = 0;
  return counts.map((count) => (below += count) - count / 2);
}

/** Counts at `[arm][group]`. */
function crossTable({ codes }: ColumnProfile, groupOf: number[], armRows: Int32Array[]): Float64Array[] {
  const groupCount = groupOf.reduce((most, group) => Math.max(most, group), 0) + 1;
  return armRows.map((rows) => {
    const counts = new Float64Array(groupCount);
    for (const row of rows) counts[groupOf[codes[row]]]++;
    return counts;
  });
}

function groupTotals(table: Float64Array[]): Float64Array {
  return table[0].map((_, group) => table.reduce((sum, counts) => sum + counts[group], 0));
}

/** A group for each level with `fewest` rows or more, and one for all the rest. */
function pooledLevels({ counts }: ColumnProfile, fewest: number): number[] {
  let groups = 0;
  return counts.map((count) => (count >= fewest ? ++groups : 0));
}

/** How well the column tells some one arm from all the others: 0.5 by chance, and 1 without fail. */
export function armRecognition(column: ColumnProfile, armRows: Int32Array[]): number {
  if (armRows.length < 2) return 0.5;
  const total = armRows.reduce((sum, { length }) => sum + length, 0);
  const quantiles = Math.max(2, Math.min(MOST_GROUPS, Math.floor(total / ROWS_IN_A_GROUP)));
  const groupOf = groupsOfColumn(column, quantiles, FEWEST_ROWS_IN_AN_ARM);
  const table = crossTable(column, groupOf, armRows);
  const totals = groupTotals(table);
  const accuracies = armRows.map(({ length }, arm) =>
    table[arm].reduce(
      (sum, own, group) => sum + Math.max(own / length, (totals[group] - own) / (total - length)) / 2,
      0,
    ),
  );
  return Math.max(...accuracies);
}

/** Pearson's correlation over the rows that have both values, or 0 where it has no meaning. */
export function correlation(a: Float64Array, b: Float64Array): number {
  const both = (_: number, row: number): boolean => !Number.isNaN(a[row] + b[row]);
  const [x, y] = [a.filter(both), b.filter(both)];
  const [centreX, centreY] = [mean(x), mean(y)];
  return mean(x.map((value, row) => (value - centreX) * (y[row] - centreY))) / (spread(x) * spread(y)) || 0;
}

/** Whether `inner` is 0 wherever `outer` is, far beyond chance: as nobody buys without a visit. */
export function vanishesWith(inner: Float64Array, outer: Float64Array): boolean {
  let nonZero = 0;
  let outerZeros = 0;
  for (let row = 0; row < inner.length; row++) {
    const isOn = Math.abs(inner[row]) > 0;
    if (isOn && outer[row] === 0) return false;
    nonZero += +isOn;
    outerZeros += +(outer[row] === 0);
  }
  return (nonZero * outerZeros) / inner.length >= 15;
}

/** A group for each level or value, or for each of `most` quantiles where the numbers have more values. */
export function groupsOfColumn(column: ColumnProfile, most: number, fewest: number): number[] {
  if (column.levels || column.counts.length <= most) return pooledLevels(column, fewest);
  return midRanks(column).map((rank) => Math.floor((most * rank) / column.codes.length));
}
