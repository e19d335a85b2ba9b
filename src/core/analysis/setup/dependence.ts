import { mean, pick, spread } from "../../arrays.ts";
import { FEWEST_ROWS_IN_AN_ARM } from "../plan.ts";
import { type ColumnProfile, tally } from "./profile.ts";

const MOST_GROUPS = 32;
const ROWS_IN_A_GROUP = 15;
/** The chi-squared test wants this many rows expected in each cell. */
const EXPECTED_IN_A_CELL = 5;

/** The sampled rows of each arm that is large enough to test. */
export function armRowsOf({ codes, counts, distinct }: ColumnProfile): Int32Array[] {
  const rows = counts.map((): number[] => []);
  codes.forEach((code, row) => rows[code].push(row));
  return rows
    .slice(0, distinct)
    .filter(({ length }) => length >= FEWEST_ROWS_IN_AN_ARM)
    .map((list) => Int32Array.from(list));
}

/** How surely the column differs between arms, as a normal deviate. In a randomised experiment it is about N(0, 1). */
export function imbalance(column: ColumnProfile, armRows: Int32Array[]): number {
  if (armRows.length < 2 || column.counts.length < 2) return 0;
  if (column.levels) return chiSquaredOfLevels(column, armRows);
  if (column.present === column.values.length) return kruskalWallis(column, armRows);
  const known = armRows
    .map((rows) => rows.filter((row) => !Number.isNaN(column.values[row])))
    .filter(({ length }) => length > 0);
  return Math.max(kruskalWallis(column, known), gapImbalance(column, armRows));
}

/** The same for how often the column is missing. */
export function gapImbalance({ name, values }: ColumnProfile, armRows: Int32Array[]): number {
  return kruskalWallis({ name, ...tally(values.map((value) => +Number.isNaN(value))) }, armRows);
}

/** The chance of a normal deviate this high. The bound is close in the tail, which is all that matters here. */
export function tailChance(deviate: number): number {
  return deviate <= 1 ? 1 : Math.exp(-(deviate ** 2) / 2) / (deviate * Math.sqrt(2 * Math.PI));
}

/** Wilson and Hilferty's cube root makes chi-squared nearly normal. */
function asDeviate(chiSquared: number, freedom: number): number {
  const variance = 2 / (9 * freedom);
  return freedom > 0 ? (Math.cbrt(chiSquared / freedom) - 1 + variance) / Math.sqrt(variance) : 0;
}

function midRanks({ counts }: ColumnProfile): number[] {
  let below = 0;
  return counts.map((count) => (below += count) - count / 2);
}

function kruskalWallis(column: ColumnProfile, armRows: Int32Array[]): number {
  const rankOf = midRanks(column);
  const byArm = armRows.map((rows) => pick(rankOf, pick(column.codes, rows)));
  const all = byArm.flatMap((ranks) => [...ranks]);
  const centre = mean(all);
  const variance = spread(all) ** 2;
  const between = byArm.reduce((sum, ranks) => sum + ranks.length * (mean(ranks) - centre) ** 2, 0);
  return variance > 0 ? asDeviate(between / variance, armRows.length - 1) : 0;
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

function chiSquaredOfLevels(column: ColumnProfile, armRows: Int32Array[]): number {
  const sizes = armRows.map(({ length }) => length);
  const total = sizes.reduce((sum, size) => sum + size);
  const table = crossTable(
    column,
    pooledLevels(column, (EXPECTED_IN_A_CELL * total) / Math.min(...sizes)),
    armRows,
  );
  let chiSquared = 0;
  let groups = 0;
  for (const [group, inGroup] of groupTotals(table).entries()) {
    if (inGroup === 0) continue;
    groups++;
    for (const [arm, size] of sizes.entries()) {
      const expected = (inGroup * size) / total;
      chiSquared += (table[arm][group] - expected) ** 2 / expected;
    }
  }
  return asDeviate(chiSquared, (groups - 1) * (sizes.length - 1));
}

/** How well the column tells some one arm from all the others: 0.5 by chance, and 1 without fail. */
export function armRecognition(column: ColumnProfile, armRows: Int32Array[]): number {
  if (armRows.length < 2) return 0.5;
  const total = armRows.reduce((sum, { length }) => sum + length, 0);
  const quantiles = Math.max(2, Math.min(MOST_GROUPS, Math.floor(total / ROWS_IN_A_GROUP)));
  const groupOf =
    column.levels || column.counts.length <= quantiles
      ? pooledLevels(column, FEWEST_ROWS_IN_AN_ARM)
      : midRanks(column).map((rank) => Math.floor((quantiles * rank) / column.codes.length));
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
