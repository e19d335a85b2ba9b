/**
 * The one interface of the three searches for a numeric feature's best cut. Nearly all of training's
 * time goes there, and no one way is the quickest everywhere:
 *
 * - presorted-search.ts keeps each node's rows in every feature's order. It is exact, the quickest
 *   on small data, and needs no WebAssembly.
 * - screen/ finds the same cuts on large data, where keeping that order costs too much. It bounds
 *   the gain in bins, and sorts only the bins that could win.
 * - histogram/ is `splits: "fast"`. It gives up the thresholds inside 63 quantile bins, and so reads
 *   only the smaller child's rows at each split.
 *
 * Each offers cuts to one `BestSplit`, so the split rule is the same. Tests hold all three to brute force.
 */

import type { BinnedColumn } from "../../table/bins.ts";
import type { GrowingNode } from "../split-rule.ts";
import type { TrainingSet } from "../training-set.ts";
import type { TreeSample } from "../tree-sample.ts";
import { type LeafVisitor, partitionRows, routeRows, type Splits } from "../tree.ts";

export interface NumericSearch {
  readonly router: Router;
  startTree(root: GrowingNode): void;
  /** Told which features, from `start` to `end`, are about to be scanned. */
  prepare?(node: GrowingNode, features: Int32Array, start: number, end: number): void;
  /** Offers the feature's cuts to the best split. */
  scan(node: GrowingNode, feature: number): void;
  /** Offers the cuts that `scan` is too coarse to see, once no feature has allowed a split. */
  scanClosely?(node: GrowingNode, feature: number): void;
  /** Passes on what it keeps of a node's rows to the children. */
  divide(parent: GrowingNode, children: Children): void;
}

/** A child is open if it will be searched. The larger takes its parent's place on the stack, under the smaller. */
export type Children = {
  feature: number;
  smaller: GrowingNode;
  larger: GrowingNode;
  smallerOpen: boolean;
  largerOpen: boolean;
};

/** A process can hold only so many WebAssembly memories, and the page keeps hundreds of small samples. */
export const FEWEST_SCREENED_VALUES: number = 100_000;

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
