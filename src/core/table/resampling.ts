/** Every way in which rows are parted or drawn. Each keeps a cluster's rows together. */

import { indices, pick } from "../arrays.ts";
import { show } from "../checks.ts";
import { Random } from "../random.ts";
import type { Experiment } from "./experiment.ts";
import { type Outcomes, rowsByArm, rowWeights, takeOutcomes } from "./outcomes.ts";

export function takeRows(experiment: Experiment, rows: ArrayLike<number>): Experiment {
  const { features, columns } = experiment;
  return {
    ...takeOutcomes(experiment, rows),
    features,
    columns: columns.map((column) => pick(column, rows)),
  };
}

/** What was assigned as one: clusters, or else rows. A cluster with several arms is listed under the rarest. */
export function unitsByArm(outcomes: Outcomes): Int32Array[] {
  const { cluster } = outcomes;
  const armRows = rowsByArm(outcomes);
  if (!cluster) return armRows;
  const listed = new Set<number>();
  const units = armRows.map(() => indices(0));
  for (const arm of [...armRows.keys()].toSorted((a, b) => armRows[a].length - armRows[b].length)) {
    units[arm] = armRows[arm].map((row) => cluster[row]).filter((own) => !listed.has(own) && listed.add(own));
  }
  return units;
}

/** How many different clusters, or else rows, each arm has. */
export function unitCounts(outcomes: Outcomes): number[] {
  return rowsByArm(outcomes).map((rows) =>
    outcomes.cluster ? new Set(pick(outcomes.cluster, rows)).size : rows.length,
  );
}

/** Each row's fold. Every arm is spread evenly over the folds. */
export function dealFolds(outcomes: Outcomes, foldCount: number, random: Random): Uint8Array {
  const foldOf = new Uint8Array(outcomes.arm.length);
  let dealt = 0;
  for (const units of unitsByArm(outcomes))
    for (const unit of random.shuffled(units)) foldOf[unit] = dealt++ % foldCount;
  return outcomes.cluster ? Uint8Array.from(outcomes.cluster, (own) => foldOf[own]) : foldOf;
}

/** Holds out a share of each arm, so that every arm with two rows or more is on both sides. */
export function holdOut(
  experiment: Experiment,
  share: number,
  seed: number,
): { training: Experiment; heldOut: Experiment } {
  const random = new Random(seed, "holdout");
  const sides: number[][] = [[], []];
  const taken = experiment.cluster && divideClusters(experiment, unitsByArm(experiment), share, random);
  for (const rows of rowsByArm(experiment)) {
    const count = shareOfRows(rows.length, share);
    random
      .shuffled(rows)
      .forEach((row, position) => sides[taken ? taken[row] : +(position < count)].push(row));
  }
  return { training: takeRows(experiment, sides[0]), heldOut: takeRows(experiment, sides[1]) };
}

/** Clusters that hold several arms can leave one on a single side by chance, and are then drawn again. */
const ATTEMPTS = 50;

/** 1 for the rows of a share of each arm's clusters. Nothing, if no draw puts every arm on both sides. */
export function divideClusters(
  { arms, arm, cluster }: Outcomes,
  units: Int32Array[],
  share: number,
  random: Random,
): Uint8Array | undefined {
  const isTaken = new Uint8Array(arm.length);
  const taken = new Uint8Array(arm.length);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    for (const ofArm of units) {
      const count = ofArm.length > 1 ? shareOfRows(ofArm.length, share) : +(random.uniform() < share);
      random.shuffled(ofArm).forEach((own, position) => (isTaken[own] = +(position < count)));
    }
    const isSeen = new Uint8Array(2 * arms.length);
    for (let row = 0; row < arm.length; row++) {
      taken[row] = isTaken[cluster![row]];
      isSeen[2 * arm[row] + taken[row]] = 1;
    }
    if (!isSeen.includes(0)) return taken;
  }
  return undefined;
}

/**
 * Turns the rows' weighted draws into whole ones, in place, by systematic sampling. Each keeps its
 * expected value, and at least one of the rows stays.
 */
export function roundDraws(draws: Float64Array, rows: Int32Array, random: Random): void {
  let total = 0;
  for (const row of rows) total += draws[row];
  const scale = Math.max(1, 1.001 / total);
  let carry = random.uniform();
  for (const row of rows) {
    carry += scale * draws[row];
    draws[row] = Math.floor(carry);
    carry -= draws[row];
  }
}

/** The rows, each repeated in proportion to its weight, for a learner that takes no weights. */
export function resampleByWeight(experiment: Experiment, seed: number): Experiment {
  const draws = rowWeights(experiment);
  if (!draws) return experiment;
  const random = new Random(seed, "holdout", 2);
  for (const rows of rowsByArm(experiment)) roundDraws(draws, random.shuffled(rows), random);
  const rows = Array.from(draws).flatMap((count, row) => Array<number>(count).fill(row));
  return { ...takeRows(experiment, rows), propensity: undefined };
}

/** A share of the rows, rounded, that leaves at least one row on each side. */
export function shareOfRows(rowCount: number, share: number): number {
  return Math.min(rowCount - 1, Math.max(1, Math.round(rowCount * share)));
}

/** At most `most` rows, drawn at random and put back in order. */
export function sampleRows(rowCount: number, most: number): Int32Array {
  const rows = indices(rowCount);
  if (rowCount <= most) return rows;
  const random = new Random(0, "testRows");
  for (let place = 0; place < most; place++) random.drawInto(rows, place);
  return rows.subarray(0, most).toSorted();
}

/** One cluster can be on only one side of a split, and gives no idea of how clusters differ. */
export function checkClusters(outcomes: Outcomes): void {
  const arm = outcomes.cluster ? unitCounts(outcomes).indexOf(1) : -1;
  if (arm < 0) return;
  throw new Error(
    `All the rows of arm ${show(outcomes.arms[arm])} are in one cluster, and every arm needs at least 2. Check that cluster names the groups that were assigned whole.`,
  );
}
