/**
 * The trees of the booster and of the causal forest. With one arm a tree is a regression tree. With several it
 * splits where the arms' differences change most, and ignores what the arms share.
 *
 * Unlike cart.ts it tallies all the features in one pass over the smaller child, on the kernel of the fast search.
 */

import { indices } from "../../../arrays.ts";
import type { HistogramKernel } from "../../../forest/search/histogram/kernel.ts";
import { kernelFor } from "../../../forest/search/histogram/kernel-for.ts";
import type { Random } from "../../../random.ts";
import { partitionByBin } from "../../../table/bins.ts";
import { BIN_COUNT, type BinnedFeature, GAP_BIN, packedCodes } from "./binned.ts";
import { type Cut, gapsGoLeft, type Split } from "./draft.ts";

export type TreeShape = {
  depth: number;
  /** The least weight on either side of a cut, and its least share of the node's. */
  minLeaf: number;
  alpha: number;
  mtry: number;
};

export type GrownNode = {
  split?: Split<GrownNode>;
  /** Its stretch of each list of rows: starts and ends in turn. */
  stretches: number[];
  /** For each arm, the weight and the weighted sum of the rows that grew it. */
  totals: number[];
};

/** A level's mean is shrunk by this much weight before the levels are put in order. */
const LEVEL_PRIOR = 10;
/** Ordering levels by their means gains this many variances a level from noise alone: 2/π. */
const GAIN_OF_NOISE = 0.64;
/** A numeric feature gains about as much from noise as a category of this many levels. */
const FREE_LEVELS = 5;

export class HistogramGrower {
  readonly features: BinnedFeature[];
  readonly arm: Uint8Array;
  readonly armCount: number;
  /** Each row's weight, then its weight times its target. Call `takePairs` after writing them. */
  readonly pairs: Float64Array;
  private readonly kernel: HistogramKernel;
  private readonly binCount: number;
  private readonly drawn: Int32Array;
  private readonly spare: Int32Array;
  private readonly goesLeft: Uint8Array = new Uint8Array(BIN_COUNT);
  private readonly ascending: Uint8Array = Uint8Array.from(indices(BIN_COUNT));
  private readonly order: Uint8Array = new Uint8Array(BIN_COUNT);
  private readonly ranks: Float64Array = new Float64Array(BIN_COUNT);
  /** For the cut after each bin: the weight on its left, and the sum and weighted squares of the arms' surpluses. */
  private readonly running: Float64Array = new Float64Array(3 * BIN_COUNT);
  private readonly best = { gain: 0, feature: -1, bins: new Uint8Array(BIN_COUNT), count: 0, leftCount: 0 };
  private variance: number = 0;

  constructor(features: BinnedFeature[], arm?: Uint8Array, armCount: number = 1) {
    const rowCount = features[0].codes.length;
    this.features = features;
    this.arm = arm ?? new Uint8Array(rowCount);
    this.armCount = armCount;
    this.pairs = new Float64Array(2 * rowCount);
    this.binCount = 2 + 2 * features.reduce((most, { lows }) => Math.max(most, lows.length >> 1), 0);
    this.drawn = new Int32Array(features.length);
    this.spare = new Int32Array(rowCount);
    // The smaller child takes the next slot, and has at most half of its parent's rows.
    const slotCount = Math.ceil(Math.log2(rowCount)) + 2;
    this.kernel = kernelFor(features.map(packedCodes), {
      rowCount,
      armCount,
      slotCount,
      binCount: this.binCount,
    });
  }

  /** `variance` is that of the targets. */
  takePairs(variance: number): void {
    this.variance = variance;
    this.kernel.startTree(this.arm, this.pairs);
  }

  /** Grows a tree on the first list of rows, and sorts every list by leaf. */
  grow(lists: Int32Array[], shape: TreeShape, random: Random): GrownNode {
    for (let feature = 0; feature < this.drawn.length; feature++) this.drawn[feature] = feature;
    this.kernel.fill(0, lists[0], 0, lists[0].length);
    const root = {
      stretches: lists.flatMap(({ length }) => [0, length]),
      totals: this.tally(0, 0, this.ascending, this.binCount),
      split: undefined,
    };
    const isOpen = ({ totals }: GrownNode, depth: number): boolean =>
      depth < shape.depth && weightOf(totals) >= 2 * shape.minLeaf;

    const descend = (node: GrownNode, slot: number, depth: number): void => {
      if (!this.findCut(node, slot, shape, random)) return;
      const { cut, left, right } = (node.split = this.divide(node, slot, lists));
      const [smaller, larger] = cut.leftIsLarger ? [right, left] : [left, right];
      const [start, end] = smaller.stretches;
      if (isOpen(smaller, depth + 1)) {
        this.kernel.fill(slot + 1, lists[0], start, end);
        this.kernel.subtractNext(slot);
        descend(smaller, slot + 1, depth + 1);
      } else if (isOpen(larger, depth + 1)) this.kernel.remove(slot, lists[0], start, end);
      if (isOpen(larger, depth + 1)) descend(larger, slot, depth + 1);
    };
    if (isOpen(root, 0)) descend(root, 0, 0);
    return root;
  }

  private findCut({ totals }: GrownNode, slot: number, shape: TreeShape, random: Random): boolean {
    const { best, drawn, order } = this;
    const least = Math.max(shape.minLeaf, shape.alpha * weightOf(totals));
    best.gain = 1e-12 * this.variance;
    best.feature = -1;
    // If none of the features drawn allows a cut, more are drawn.
    for (let at = 0; at < drawn.length && (at < shape.mtry || best.feature < 0); at++) {
      const feature = shape.mtry < drawn.length ? random.drawInto(drawn, at) : at;
      const { lows, categorical, hasMissing } = this.features[feature];
      const count = lows.length + +hasMissing;
      if (categorical && count > 2) {
        // Two arms' differences from their mean are in opposite orders, so the first adds nothing.
        for (let arm = +(this.armCount === 2); arm < this.armCount; arm++) {
          const used = this.orderLevels(slot, feature, count, totals, arm);
          const handicap = this.variance * GAIN_OF_NOISE * Math.max(0, used - FREE_LEVELS);
          this.scan(slot, feature, order, used, totals, least, handicap);
        }
        continue;
      }
      this.scan(slot, feature, this.ascending, count, totals, least, 0);
      if (!hasMissing) continue;
      for (let place = 0; place < count; place++) order[place] = (place + count - 1) % count;
      this.scan(slot, feature, order, count, totals, least, 0);
    }
    return best.feature >= 0;
  }

  /**
   * Offers the cut after each of the bins. An arm's surplus is what its rows on the left have beyond their share
   * of its sum. The gain is the fall in squared error from giving every arm its own step, less that from one
   * step for all. As in grf, each side is taken to have the node's mix of arms, which spares a division a cut.
   */
  private scan(
    slot: number,
    feature: number,
    bins: Uint8Array,
    count: number,
    totals: number[],
    least: number,
    handicap: number,
  ): void {
    const { running, best, armCount } = this;
    const cells = this.kernel.slots[slot];
    const size = weightOf(totals);
    for (let at = 0; at < 3 * count; at++) running[at] = 0;
    for (let arm = 0; arm < armCount; arm++) {
      if (totals[2 * arm] < 1e-9 * size) continue;
      const first = this.cellOf(arm, feature);
      const average = totals[2 * arm + 1] / totals[2 * arm];
      const rarity = size / totals[2 * arm];
      for (let at = 0, weight = 0, sum = 0; at < count - 1; at++) {
        weight += cells[first + 2 * bins[at]];
        sum += cells[first + 2 * bins[at] + 1];
        const surplus = sum - average * weight;
        running[3 * at] += weight;
        running[3 * at + 1] += surplus;
        running[3 * at + 2] += rarity * surplus * surplus;
      }
    }
    const shared = +(armCount > 1);
    let highest = (best.gain + handicap) / size;
    let leftCount = 0;
    for (let at = 0; at < count - 1; at++) {
      const left = running[3 * at];
      const squares = running[3 * at + 2] - shared * running[3 * at + 1] * running[3 * at + 1];
      const balance = left * (size - left);
      if (squares <= highest * balance || left < least || size - left < least) continue;
      highest = squares / balance;
      leftCount = at + 1;
    }
    if (leftCount === 0) return;
    best.gain = highest * size - handicap;
    best.feature = feature;
    best.count = count;
    best.leftCount = leftCount;
    for (let at = 0; at < count; at++) best.bins[at] = bins[at];
  }

  /** Puts the node's levels in order of how far one arm stands above the others there, and returns their number. */
  private orderLevels(slot: number, feature: number, count: number, totals: number[], own: number): number {
    const { order, ranks, armCount } = this;
    const cells = this.kernel.slots[slot];
    const size = weightOf(totals);
    let used = 0;
    for (let bin = 0; bin < count; bin++) {
      let weight = 0;
      let lead = 0;
      for (let arm = 0; arm < armCount; arm++) {
        const cell = this.cellOf(arm, feature) + 2 * bin;
        if (cells[cell] < 1e-9) continue;
        const surplus = cells[cell + 1] - (cells[cell] * totals[2 * arm + 1]) / totals[2 * arm];
        weight += cells[cell];
        lead += surplus * ((arm === own ? size / totals[2 * arm] : 0) - +(armCount > 1));
      }
      if (weight === 0) continue;
      ranks[bin] = lead / (weight + LEVEL_PRIOR);
      let place = used++;
      for (; place > 0 && ranks[order[place - 1]] > ranks[bin]; place--) order[place] = order[place - 1];
      order[place] = bin;
    }
    return used;
  }

  private divide(node: GrownNode, slot: number, lists: Int32Array[]): Split<GrownNode> {
    const { best, goesLeft } = this;
    const { feature, leftCount } = best;
    const { codes, lows } = this.features[feature];
    const totals = this.tally(slot, feature, best.bins, leftCount);
    const left: GrownNode = { stretches: [], totals, split: undefined };
    const right: GrownNode = {
      stretches: [],
      totals: node.totals.map((all, at) => all - totals[at]),
      split: undefined,
    };

    const bins = best.bins.slice(0, best.count);
    for (let at = 0; at < bins.length; at++) {
      if (bins[at] === lows.length) bins[at] = GAP_BIN;
      goesLeft[bins[at]] = +(at < leftCount);
    }
    const cut: Cut = { feature, bins, leftCount, leftIsLarger: false };
    for (const [list, rows] of lists.entries()) {
      const [start, end] = [node.stretches[2 * list], node.stretches[2 * list + 1]];
      const middle = partitionByBin(rows, start, end, codes, goesLeft, this.spare);
      left.stretches.push(start, middle);
      right.stretches.push(middle, end);
      if (list > 0) continue;
      cut.leftIsLarger = middle - start > end - middle;
      // The other lists may hold levels that the node never saw, which must go where the finished tree sends them.
      goesLeft.fill(+gapsGoLeft(cut), 0, lows.length);
      goesLeft[GAP_BIN] = +gapsGoLeft(cut);
      for (let at = 0; at < bins.length; at++) goesLeft[bins[at]] = +(at < leftCount);
    }
    return { cut, left, right };
  }

  /** Each arm's weight and sum over the first `count` of these bins. */
  private tally(slot: number, feature: number, bins: Uint8Array, count: number): number[] {
    const cells = this.kernel.slots[slot];
    const totals: number[] = [];
    for (let arm = 0; arm < this.armCount; arm++) {
      const first = this.cellOf(arm, feature);
      let [weight, sum] = [0, 0];
      for (let at = 0; at < count; at++) {
        weight += cells[first + 2 * bins[at]];
        sum += cells[first + 2 * bins[at] + 1];
      }
      totals.push(weight, sum);
    }
    return totals;
  }

  private cellOf(arm: number, feature: number): number {
    return 2 * this.binCount * (arm * this.features.length + feature);
  }
}

function weightOf(totals: number[]): number {
  let weight = 0;
  for (let at = 0; at < totals.length; at += 2) weight += totals[at];
  return weight;
}

/**
 * Each arm's effect in a node: how far its mean lies from the mean over the arms, with the arms in these shares.
 * It is shrunk toward `expected`, which counts for as much as `prior` rows of each arm.
 */
export function effectsOf(
  totals: number[],
  shares: Float64Array,
  prior: number,
  expected?: number[],
): number[] {
  let beyond = 0;
  for (let arm = 0; arm < shares.length; arm++)
    beyond += totals[2 * arm + 1] - totals[2 * arm] * (expected?.[arm] ?? 0);
  const level = beyond / Math.max(1e-9, weightOf(totals));
  const effects: number[] = [];
  let centre = 0;
  for (let arm = 0; arm < shares.length; arm++) {
    const surplus = totals[2 * arm + 1] - totals[2 * arm] * level;
    effects.push((surplus + prior * (expected?.[arm] ?? 0)) / (totals[2 * arm] + prior));
    centre += shares[arm] * effects[arm];
  }
  return effects.map((effect) => effect - centre);
}
