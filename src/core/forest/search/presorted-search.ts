import { ascendingOrder } from "../../order.ts";
import type { BestSplit, GrowingNode } from "../split-rule.ts";
import type { TrainingSet } from "../training-set.ts";
import type { TreeSample } from "../tree-sample.ts";
import { type Children, ColumnRouter, type NumericSearch, type Router } from "./numeric-search.ts";
import { SortedScan } from "./sorted-scan.ts";

type SortedFeature = {
  values: Float64Array;
  /** All the training rows, in the feature's order. */
  order: Int32Array;
  /** The tree's rows, in that order within each node's stretch. */
  rows: Int32Array;
};

/** Sorts each feature once, and keeps every node's rows in order by stable partitions. */
export class PresortedSearch implements NumericSearch {
  readonly router: Router;
  private readonly sample: TreeSample;
  private readonly scanner: SortedScan;
  private readonly byFeature: (SortedFeature | undefined)[];
  private readonly numeric: SortedFeature[];
  private readonly filter: RowFilter;
  private readonly spare: Int32Array;

  constructor(data: TrainingSet, sample: TreeSample, best: BestSplit) {
    const rowCount = data.arm.length;
    this.sample = sample;
    this.router = new ColumnRouter(data, sample);
    this.filter = new RowFilter(rowCount);
    this.scanner = new SortedScan(data, sample, best);
    this.byFeature = data.features.map(({ levels }, feature) => {
      if (levels) return undefined;
      const values = data.columns[feature];
      return { values, order: ascendingOrder(values), rows: new Int32Array(rowCount + 1) };
    });
    this.numeric = this.byFeature.filter((sorted) => sorted !== undefined);
    this.spare = new Int32Array(rowCount + 1);
  }

  startTree(root: GrowingNode): void {
    this.filter.marks.fill(0);
    this.mark(root, 1);
    for (const { order, rows } of this.numeric) this.filter.copyMarked(order, 0, order.length, rows);
  }

  scan(node: GrowingNode, feature: number): void {
    this.scanner.scan(node, feature, this.byFeature[feature]!.rows);
  }

  divide(_parent: GrowingNode, { feature, smaller, larger, smallerOpen, largerOpen }: Children): void {
    const { filter, spare } = this;
    const left = smaller.start < larger.start ? smaller : larger;
    const right = left === smaller ? larger : smaller;
    // The cut feature's rows are parted already, unless missing values follow them.
    const cut = this.byFeature[feature];
    const parted = cut && !Number.isNaN(cut.values[cut.rows[right.end - 1]]) ? cut : undefined;
    const mixed = this.numeric.filter((sorted) => sorted !== parted);
    if (mixed.length === 0) return;
    if (smallerOpen && largerOpen) {
      this.mark(left, 1);
      this.mark(right, 0);
      for (const { rows } of mixed) filter.moveMarkedFirst(rows, left.start, right.end, spare);
      return;
    }
    // A leaf's rows are never read again, so only the other child's need to be in order.
    const open = largerOpen ? larger : smaller;
    this.mark(left, +(open === left));
    this.mark(right, +(open === right));
    for (const { rows } of mixed) {
      rows.set(spare.subarray(0, filter.copyMarked(rows, left.start, right.end, spare)), open.start);
    }
  }

  private mark({ start, end }: GrowingNode, mark: number): void {
    const { rows } = this.sample;
    const { marks } = this.filter;
    for (let at = start; at < end; at++) marks[rows[at]] = mark;
  }
}

/** Stable filters over rows marked 1 or 0. They write every row and advance by its mark, as a branch would be a coin toss. */
class RowFilter {
  readonly marks: Uint8Array;

  constructor(rowCount: number) {
    this.marks = new Uint8Array(rowCount);
  }

  /** Copies the marked rows of a stretch to the front of `to`, and returns their number. */
  copyMarked(rows: Int32Array, start: number, end: number, to: Int32Array): number {
    const { marks } = this;
    let kept = 0;
    for (let at = start; at < end; at++) {
      to[kept] = rows[at];
      kept += marks[rows[at]];
    }
    return kept;
  }

  /** Moves the marked rows of a stretch to its front. */
  moveMarkedFirst(rows: Int32Array, start: number, end: number, spare: Int32Array): void {
    const { marks } = this;
    let kept = start;
    // The unmarked rows so far number `at` − `kept`, which is where the next one goes in `spare`.
    for (let at = start; at < end; at++) {
      const row = rows[at];
      rows[kept] = spare[at - kept] = row;
      kept += marks[row];
    }
    rows.set(spare.subarray(0, end - kept), kept);
  }
}
