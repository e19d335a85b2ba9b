import { ascendingOrder } from "../../order.ts";
import type { GrowingNode } from "../growing-node.ts";
import type { TrainingSet } from "../training-set.ts";
import type { TreeSample } from "../tree-sample.ts";
import { type RowFilter, ScriptRowFilter } from "./marked-rows.ts";
import type { BestSplit } from "./best-split.ts";
import type { Division, NumericSearch } from "./numeric-search.ts";
import { SortedKernel } from "./sorted-kernel.ts";
import { SortedScan } from "./sorted-scan.ts";

type SortedFeature = {
  /** All the training rows, in the feature's order. */
  order: Int32Array;
  /** The tree's rows, in that order within each node's stretch. */
  rows: Int32Array;
};

/** Sorts each feature once, and keeps every node's rows in order by stable partitions. */
export class ExactSearch implements NumericSearch {
  private readonly sample: TreeSample;
  private readonly scanner: SortedScan;
  private readonly byFeature: (SortedFeature | undefined)[];
  private readonly numeric: SortedFeature[];
  private readonly kernel: SortedKernel | undefined;
  private readonly filter: RowFilter;
  private readonly spare: Int32Array;

  constructor(data: TrainingSet, sample: TreeSample, best: BestSplit) {
    const rowCount = data.arm.length;
    this.sample = sample;
    this.kernel = SortedKernel.start(data, 2 * data.features.filter(({ levels }) => !levels).length + 1);
    this.filter = this.kernel ?? new ScriptRowFilter(rowCount);
    this.scanner = new SortedScan(data, sample, best, this.kernel);
    this.byFeature = data.features.map(({ levels }, feature) => {
      if (levels) return undefined;
      const order = this.filter.newList(rowCount);
      order.set(ascendingOrder(data.columns[feature]));
      return { order, rows: this.filter.newList(rowCount + 1) };
    });
    this.numeric = this.byFeature.filter((sorted) => sorted !== undefined);
    this.spare = this.filter.newList(rowCount + 1);
  }

  startTree(root: GrowingNode): void {
    this.kernel?.startTree(this.sample.pairs);
    this.filter.marks.fill(0);
    this.mark(root, 1);
    for (const { order, rows } of this.numeric) this.filter.copyMarked(order, 0, order.length, rows);
  }

  scan(node: GrowingNode, _depth: number, feature: number): void {
    this.scanner.scan(node, feature, this.byFeature[feature]!.rows);
  }

  scanClosely(): void {}

  divide({ smaller, larger, smallerOpen, largerOpen }: Division): void {
    const { filter, spare } = this;
    const left = smaller.start < larger.start ? smaller : larger;
    const right = left === smaller ? larger : smaller;
    if (smallerOpen && largerOpen) {
      this.mark(left, 1);
      this.mark(right, 0);
      for (const { rows } of this.numeric) filter.moveMarkedFirst(rows, left.start, right.end, spare);
      return;
    }
    // A leaf's rows are never read again, so only the other child's need to be in order.
    const open = largerOpen ? larger : smaller;
    this.mark(left, +(open === left));
    this.mark(right, +(open === right));
    for (const { rows } of this.numeric) {
      rows.set(spare.subarray(0, filter.copyMarked(rows, left.start, right.end, spare)), open.start);
    }
  }

  private mark({ start, end }: GrowingNode, mark: number): void {
    const { rows } = this.sample;
    const { marks } = this.filter;
    for (let at = start; at < end; at++) marks[rows[at]] = mark;
  }
}
