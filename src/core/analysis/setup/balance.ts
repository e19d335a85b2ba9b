/** Tests whether a column differs between the arms by more than the design allows. */

import { groupCodes, innerProduct, mean, pick, sum, sumsByGroup } from "../../arrays.ts";
import type { Assignment } from "../../table/design.ts";
import { armRowsOf, groupsOfColumn, midRanks } from "./dependence.ts";
import type { ColumnProfile } from "./profile.ts";

const QUANTILES = 12;
/** The chi-squared test wants this many units of the arm expected in each group. */
const EXPECTED_IN_A_GROUP = 5;

/** The assignment on a profile's rows. A row of no arm, or of one too small to test, has the arm −1. */
export type SampledAssignment = Assignment & { arm: Int32Array; armCount: number };

export function assignmentOf(arm: ColumnProfile): SampledAssignment {
  const armRows = armRowsOf(arm);
  const codes = new Int32Array(arm.codes.length).fill(-1);
  for (const [code, rows] of armRows.entries()) for (const row of rows) codes[row] = code;
  return { arm: codes, armCount: armRows.length };
}

/**
 * A randomisation test on the units that were assigned: rows, or clusters. For each arm, a unit's
 * surplus is whether it got the arm, less what its stratum or propensity leads one to expect. In a
 * sound experiment, nothing that came before the treatment is related to the surplus.
 */
export class BalanceTest {
  /** Each row's unit, or −1, and each unit's first row, size and stratum. */
  private readonly unitOf: Int32Array;
  private readonly firstRows: number[] = [];
  private readonly sizes: number[] = [];
  private readonly strata: Int32Array;
  private readonly contrasts: { surplus: Float64Array; variance: Float64Array; rarity: number }[];

  constructor({ arm, armCount, cluster, stratum, propensity }: SampledAssignment) {
    const units = new Map<number, number>();
    this.unitOf = arm.map((own, row) => {
      if (own < 0) return -1;
      const key = cluster ? (cluster[row] * armCount + own) * arm.length + (stratum?.[row] ?? 0) : row;
      const unit = units.get(key) ?? units.set(key, this.firstRows.push(row) - 1).get(key)!;
      this.sizes[unit] = (this.sizes[unit] ?? 0) + 1;
      return unit;
    });
    this.strata = groupCodes(this.firstRows.map((row) => stratum?.[row]));
    this.contrasts = Array.from({ length: armCount === 2 && !propensity ? 1 : armCount }, (_, own) => {
      const got = Float64Array.from(this.firstRows, (row) => +(arm[row] === own));
      const surplus = this.centred(
        propensity ? got.map((has, unit) => has / propensity[this.firstRows[unit]]) : got,
      );
      const squares = surplus.map((value) => value ** 2);
      const typical = this.stratumMeans(squares);
      const share = mean(got);
      return {
        surplus,
        variance: propensity ? typical.map((value, unit) => Math.max(value, squares[unit])) : typical,
        rarity: Math.min(share, 1 - share),
      };
    });
  }

  /** How surely the column differs, as a normal deviate that allows for the several tests made. */
  imbalance(column: ColumnProfile): number {
    if (this.contrasts.length === 0 || this.firstRows.length === 0 || column.counts.length < 2) return 0;
    const deviates = this.groupDeviates(column);
    if (!column.levels && column.counts.length > 2)
      deviates.push(this.trendDeviate(pick(midRanks(column), column.codes)));
    if (column.present < column.values.length && column.counts.length > 2)
      deviates.push(this.gapImbalance(column));
    return allowingFor(deviates.length, Math.max(...deviates));
  }

  /** The same for how often the column is missing. */
  gapImbalance({ values }: ColumnProfile): number {
    return this.trendDeviate(values.map((value) => +Number.isNaN(value)));
  }

  /** Whether the scores rise or fall with the arms' surpluses. On ranks, this is Kruskal and Wallis's test. */
  private trendDeviate(rowScores: Float64Array): number {
    const means = new Float64Array(this.sizes.length);
    this.unitOf.forEach((unit, row) => unit >= 0 && (means[unit] += rowScores[row] / this.sizes[unit]));
    const scores = this.centred(means);
    const squares = this.contrasts.map(({ surplus, variance }) => {
      // The observed variance guards against a few extreme units, and the expected one against a few typical ones.
      const terms = scores.map((score, unit) => score * surplus[unit]);
      const noise = Math.max(innerProduct(terms, terms), innerProduct(scores, scores, variance));
      return noise > 1e-9 ? sum(terms) ** 2 / noise : 0;
    });
    // One arm's surplus follows from the others'.
    const freedom = Math.max(1, squares.length - 1);
    return freedom === 1
      ? allowingFor(2, Math.sqrt(mean(squares)))
      : chiSquaredDeviate(freedom * mean(squares), freedom);
  }

  /** For each arm, a chi-squared test of its surplus in each of the column's groups. */
  private groupDeviates(column: ColumnProfile): number[] {
    const rowsPerUnit = column.codes.length / this.sizes.length;
    return this.contrasts.map(({ surplus, variance, rarity }) => {
      const fewest = EXPECTED_IN_A_GROUP / rarity;
      const quantiles = Math.max(2, Math.min(QUANTILES, Math.floor(this.sizes.length / fewest)));
      const groups = pick(
        groupsOfColumn(column, quantiles, fewest * rowsPerUnit),
        pick(column.codes, this.firstRows),
      );
      const [totals, noises, sizes] = [surplus, variance, surplus.map(() => 1)].map((values) =>
        sumsByGroup(values, groups),
      );
      const terms = totals
        .map((total, group) => (sizes[group] >= fewest / 2 ? total ** 2 / noises[group] : NaN))
        .filter(Number.isFinite);
      return chiSquaredDeviate(sum(terms), Math.max(1, terms.length - 1));
    });
  }

  private stratumMeans(values: Float64Array): Float64Array {
    const [totals, sizes] = [values, values.map(() => 1)].map((each) =>
      sumsByGroup(each, this.strata, values.length),
    );
    return Float64Array.from(this.strata, (own) => totals[own] / sizes[own]);
  }

  private centred(values: Float64Array): Float64Array {
    return this.stratumMeans(values).map((centre, unit) => values[unit] - centre);
  }
}

/** Bonferroni's correction, on the scale of a deviate. */
function allowingFor(testCount: number, deviate: number): number {
  return Math.sqrt(Math.max(0, Math.max(0, deviate) ** 2 - 2 * Math.log(Math.max(1, testCount))));
}

/** The chance of a normal deviate this high. The bound is close in the tail, which is all that matters here. */
export function tailChance(deviate: number): number {
  return deviate <= 1 ? 1 : Math.exp(-(deviate ** 2) / 2) / (deviate * Math.sqrt(2 * Math.PI));
}

/** Wilson and Hilferty's cube root makes chi-squared nearly normal. */
export function chiSquaredDeviate(chiSquared: number, freedom: number): number {
  const variance = 2 / (9 * freedom);
  return freedom > 0 ? (Math.cbrt(chiSquared / freedom) - 1 + variance) / Math.sqrt(variance) : 0;
}
