import type { GrowingNode } from "./growing-node.ts";
import type { BinnedColumn } from "../table/bins.ts";
import type { TrainingSet } from "./training-set.ts";
import type { TreeSample } from "./tree-sample.ts";
import { type LeafVisitor, partitionRows, routeRows, type Splits } from "./tree.ts";

/** Sends a sample's rows down the tree that grows on it. */
export interface Router {
  /** Moves the rows that a node's new split sends left to the front of its stretch, and returns where the others begin. */
  partition(tree: Splits, node: GrowingNode): number;
  /** Adds a node's stretch of rows to `totals`. */
  tally(start: number, end: number, totals: Float64Array): void;
  /** Reports the leaf of every held row, a stretch of the sample's `heldRows` at a time. It may reorder them. */
  routeHeld(tree: Splits, visit: LeafVisitor): void;
}

/** Routes by the features' values, or by their bins where it is given them. */
export class ColumnRouter implements Router {
  private readonly data: TrainingSet;
  private readonly sample: TreeSample;
  private readonly binned: readonly (BinnedColumn | undefined)[];
  private readonly spare: Int32Array;

  constructor(data: TrainingSet, sample: TreeSample, binned: readonly (BinnedColumn | undefined)[] = []) {
    this.data = data;
    this.sample = sample;
    this.binned = binned;
    this.spare = new Int32Array(data.arm.length);
  }

  partition(tree: Splits, { id, start, end }: GrowingNode): number {
    const { data, sample, spare, binned } = this;
    const feature = tree.feature[id];
    return partitionRows(tree, id, data.columns[feature], sample.rows, start, end, spare, binned[feature]);
  }

  tally(start: number, end: number, totals: Float64Array): void {
    this.sample.tally(this.sample.rows, start, end, totals);
  }

  routeHeld(tree: Splits, visit: LeafVisitor): void {
    const { heldRows, heldCount } = this.sample;
    routeRows(tree, this.data.columns, heldRows.subarray(0, heldCount), this.spare, visit, this.binned);
  }
}
