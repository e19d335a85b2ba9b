/** The trees of Athey, Tibshirani and Wager's causal forest (2019), on residuals that are already centred. */

import { innerProduct } from "../../arrays.ts";
import type { Tree } from "../../forest/tree.ts";
import { dealFolds } from "../../table/resampling.ts";
import type { Progress } from "../../types.ts";
import type { CrossFitting } from "./cross-fitting.ts";
import type { Effects } from "./effects.ts";
import type { Term } from "./ensemble.ts";
import type { BaggingSettings } from "./trees/bagging.ts";
import { flatten } from "./trees/draft.ts";
import { effectsOf, type GrownNode } from "./trees/histogram-grower.ts";

/** The trees of a bag share half of the rows, so the bags differ as forests on new samples would. */
const MOST_BAGS = 20;
/** The rows are dealt into this many hands. A bag takes half of them, and each of its trees grows on half of those. */
const HANDS = 16;
const ALPHA = 0.05;
/** A node's effects lean on its parent's as on this many rows of each arm, which also fills an empty leaf. */
const PARENT_ROWS = 2;

const GROWS = 0;
const ESTIMATES = 1;
const OUT_OF_BAG = 2;

/** Leaves grow with the rows, though more slowly, so that both bias and noise keep falling. */
export function forestSettingsFor(rowCount: number, featureCount: number): BaggingSettings {
  return {
    ntree: 200,
    mtry: featureCount,
    minLeaf: Math.max(3, Math.round(rowCount ** 0.6 / 10)),
    depth: 12,
  };
}

/** Each bag is the mean of its trees, and the terms are the mean of the bags. Both leave out the average effects. */
export function honestForest(
  fitting: CrossFitting,
  residuals: Float64Array,
  { ntree, mtry, minLeaf, depth }: BaggingSettings,
  onProgress?: Progress,
): Effects & { bags: Term[] } {
  const { experiment, random, shares, effectGrower: grower } = fitting;
  const { weights } = fitting.data;
  const { arm } = experiment;
  const shape = { depth, mtry, minLeaf: minLeaf * shares.length, alpha: ALPHA };
  for (let row = 0; row < arm.length; row++) {
    grower.pairs[2 * row] = weights[row];
    grower.pairs[2 * row + 1] = weights[row] * residuals[row];
  }
  grower.takePairs(innerProduct(residuals, residuals, weights) / arm.length);

  const sums = new Float64Array(arm.length);
  const counts = new Int32Array(arm.length);
  const room = [GROWS, ESTIMATES, OUT_OF_BAG].map(() => new Int32Array(arm.length));

  const growTree = (handOf: Uint8Array, roleOfHand: Uint8Array): Tree => {
    const lists = listsByRole(handOf, roleOfHand, room);
    const root = grower.grow(lists, shape, random);
    const stretch = ({ stretches }: GrownNode, role: number): Int32Array =>
      lists[role].subarray(stretches[2 * role], stretches[2 * role + 1]);

    // Honesty: the effects come from rows that had no say in the splits.
    const retally = (node: GrownNode): number[] => {
      if (!node.split)
        return (node.totals = tally(stretch(node, ESTIMATES), arm, grower.pairs, shares.length));
      const [left, right] = [retally(node.split.left), retally(node.split.right)];
      return (node.totals = left.map((total, at) => total + right[at]));
    };
    const average = effectsOf(retally(root), shares, PARENT_ROWS);
    const expected = new Map<GrownNode, number[]>([[root, average]]);
    return flatten<GrownNode>(root, grower.features, (node) => {
      const effects = effectsOf(node.totals, shares, PARENT_ROWS, expected.get(node));
      const values = effects.map((effect, own) => effect - average[own]);
      if (node.split) expected.set(node.split.left, effects).set(node.split.right, effects);
      else addVotes(stretch(node, OUT_OF_BAG), arm, values, sums, counts);
      return values;
    });
  };

  const bagCount = Math.min(ntree, MOST_BAGS);
  const bags: Term[] = [];
  const half = Int32Array.from({ length: HANDS / 2 }, (_, hand) => hand);
  let handOf = fitting.data.foldOf;
  for (let bag = 0; bag < bagCount; bag++) {
    // Bags come in pairs with opposite halves, so that every row is left out equally often.
    if (bag % 2 === 0) handOf = dealFolds(experiment, HANDS, random);
    const trees = Array.from({ length: Math.ceil((ntree - bag) / bagCount) }, () => {
      const roleOfHand = new Uint8Array(HANDS).fill(OUT_OF_BAG);
      random.shuffled(half).forEach((hand, place) => (roleOfHand[2 * hand + (bag % 2)] = place % 2));
      return growTree(handOf, roleOfHand);
    });
    bags.push({ trees, width: shares.length, loadings: shares.map(() => 1 / trees.length) });
    onProgress?.((bag + 1) / bagCount);
  }
  return {
    bags,
    terms: bags.map((bag) => ({ ...bag, loadings: bag.loadings.map((loading) => loading / bagCount) })),
    outOfFold: sums.map((total, row) => total / Math.max(1, counts[row])),
  };
}

function listsByRole(handOf: Uint8Array, roleOfHand: Uint8Array, room: Int32Array[]): Int32Array[] {
  const [growing, estimating, out] = room;
  let [grows, estimates] = [0, 0];
  for (let row = 0; row < handOf.length; row++) {
    const role = roleOfHand[handOf[row]];
    growing[grows] = estimating[estimates] = out[row - grows - estimates] = row;
    grows += +(role === GROWS);
    estimates += +(role === ESTIMATES);
  }
  return [grows, estimates, handOf.length - grows - estimates].map((count, role) =>
    room[role].subarray(0, count),
  );
}

function tally(rows: Int32Array, arm: Uint8Array, pairs: Float64Array, armCount: number): number[] {
  const totals = Array.from({ length: 2 * armCount }, () => 0);
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    totals[2 * arm[row]] += pairs[2 * row];
    totals[2 * arm[row] + 1] += pairs[2 * row + 1];
  }
  return totals;
}

function addVotes(
  rows: Int32Array,
  arm: Uint8Array,
  values: number[],
  sums: Float64Array,
  counts: Int32Array,
): void {
  for (let at = 0; at < rows.length; at++) {
    sums[rows[at]] += values[arm[rows[at]]];
    counts[rows[at]]++;
  }
}
