import { type GrowingNode, sizeOf } from "../growing-node.ts";
import type { TrainingSet } from "../training-set.ts";
import type { TreeSample } from "../tree-sample.ts";
import type { BestSplit, MissingSide } from "./best-split.ts";
import { highestScoreWithin } from "./score-bound.ts";

const SMALLEST_BLOCK = 16;

/** Tries every threshold of one feature, given the node's rows in that feature's order. */
export class SortedScan {
  private readonly data: TrainingSet;
  private readonly sample: TreeSample;
  private readonly best: BestSplit;
  /** The totals of the rows left of the cut, after and before the latest block. */
  private readonly left: Float64Array;
  private readonly before: Float64Array;
  private readonly excess: Float64Array;

  constructor(data: TrainingSet, sample: TreeSample, best: BestSplit) {
    this.data = data;
    this.sample = sample;
    this.best = best;
    this.left = new Float64Array(2 * data.arms.length);
    this.before = new Float64Array(2 * data.arms.length);
    this.excess = new Float64Array(data.arms.length);
  }

  /** `sorted` holds the node's rows in the node's own stretch, missing values last. */
  scan(node: GrowingNode, feature: number, sorted: Int32Array): void {
    const column = this.data.columns[feature];
    const { start, end } = node;
    let present = end;
    while (present > start && Number.isNaN(column[sorted[present - 1]])) present--;
    if (present === start) return;
    this.left.fill(0);
    if (present === end) {
      if (column[sorted[start]] < column[sorted[end - 1]]) this.sweep(node, feature, sorted, end - 1, "none");
      return;
    }
    this.sweep(node, feature, sorted, present, "right");
    this.left.fill(0);
    this.sample.tally(sorted, present, end, this.left);
    this.sweep(node, feature, sorted, present - 1, "left");
  }

  /** Moves the rows before `stop` to the left a block at a time, and looks inside the blocks that could win. */
  private sweep(
    node: GrowingNode,
    feature: number,
    sorted: Int32Array,
    stop: number,
    missing: MissingSide,
  ): void {
    const { left, before, excess } = this;
    // The bound's slack grows with the block, and the gaps between scores with the root of the node's size.
    const blockRows = Math.max(SMALLEST_BLOCK, Math.round(Math.sqrt(node.end - node.start) / 2));
    const maxSide = node.size - node.minSide;
    let leftSize = sizeOf(left);
    for (let start = node.start; start < stop && leftSize < maxSide; start += blockRows) {
      const end = Math.min(stop, start + blockRows);
      for (let at = 0; at < left.length; at++) before[at] = left[at];
      this.moveLeft(node, sorted, start, end);
      leftSize = sizeOf(left);
      if (leftSize >= node.minSide && highestScoreWithin(node, before, left, excess) >= this.best.floor) {
        this.offerCuts(node, feature, sorted, start, end, missing);
      }
    }
  }

  private moveLeft({ estimates }: GrowingNode, sorted: Int32Array, start: number, end: number): void {
    const { left, excess } = this;
    const { pairs } = this.sample;
    const arms = this.data.arm;
    for (let arm = 0; arm < excess.length; arm++) excess[arm] = 0;
    for (let at = start; at < end; at++) {
      const row = sorted[at];
      const arm = arms[row];
      const weight = pairs[2 * row];
      const utility = pairs[2 * row + 1];
      const above = utility - weight * estimates[arm];
      left[2 * arm] += weight;
      left[2 * arm + 1] += utility;
      excess[arm] += (above + Math.abs(above)) * 0.5;
    }
  }

  /** Goes through a block again from `before`, and offers the cut after each row. */
  private offerCuts(
    node: GrowingNode,
    feature: number,
    sorted: Int32Array,
    start: number,
    end: number,
    missing: MissingSide,
  ): void {
    const { before: left, best } = this;
    const { pairs } = this.sample;
    const { arm } = this.data;
    const column = this.data.columns[feature];
    let leftSize = sizeOf(left);
    for (let at = start; at < end; at++) {
      const row = sorted[at];
      left[2 * arm[row]] += pairs[2 * row];
      left[2 * arm[row] + 1] += pairs[2 * row + 1];
      leftSize += pairs[2 * row];
      const score = node.score(left, leftSize);
      // The feature's values are read only for the rare cut that would win.
      if (best.losesTo(score, leftSize) && column[row] !== column[sorted[at + 1]]) {
        best.takeCut(score, leftSize, feature, column[row], column[sorted[at + 1]], missing);
      }
    }
  }
}
