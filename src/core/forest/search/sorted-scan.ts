import { type BestSplit, type GrowingNode, type MissingSide, sizeOf } from "../split-rule.ts";
import type { TrainingSet } from "../training-set.ts";
import type { TreeSample } from "../tree-sample.ts";
import { BlockFinder } from "./block-finder.ts";

const SMALLEST_BLOCK = 16;

/** Tries every threshold of one feature, given the node's rows in that feature's order. */
export class SortedScan {
  private readonly data: TrainingSet;
  private readonly sample: TreeSample;
  private readonly best: BestSplit;
  private readonly blocks: BlockFinder;

  constructor(data: TrainingSet, sample: TreeSample, best: BestSplit) {
    this.data = data;
    this.sample = sample;
    this.best = best;
    this.blocks = new BlockFinder(data, sample);
  }

  /** `sorted` holds the node's rows in the node's own stretch, missing values last. */
  scan(node: GrowingNode, feature: number, sorted: Int32Array): void {
    const column = this.data.columns[feature];
    const { start, end } = node;
    let present = end;
    while (present > start && Number.isNaN(column[sorted[present - 1]])) present--;
    if (present === start) return;
    this.blocks.left.fill(0);
    if (present === end) {
      if (column[sorted[start]] < column[sorted[end - 1]]) this.sweep(node, feature, sorted, end - 1, "none");
      return;
    }
    this.sweep(node, feature, sorted, present, "right");
    this.blocks.left.fill(0);
    this.sample.tally(sorted, present, end, this.blocks.left);
    this.sweep(node, feature, sorted, present - 1, "left");
  }

  /** Offers the cuts before `stop`, in the blocks that could win. */
  private sweep(
    node: GrowingNode,
    feature: number,
    sorted: Int32Array,
    stop: number,
    missing: MissingSide,
  ): void {
    // The bound's slack grows with the block, and the gaps between scores with the root of the node's size.
    const blockRows = Math.max(SMALLEST_BLOCK, Math.round(Math.sqrt(node.end - node.start) / 2));
    for (let start = node.start; ; start += blockRows) {
      start = this.blocks.nextBlock(node, sorted, start, stop, blockRows, this.best.floor);
      if (start < 0) return;
      this.offerCuts(node, feature, sorted, start, Math.min(stop, start + blockRows), missing);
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
    const { best } = this;
    const left = this.blocks.before;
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
