import type { GrowingNode } from "../growing-node.ts";
import type { BinnedColumn } from "../histogram/bins.ts";

/** A split that has just been made. A child is open if it will be searched in turn. */
export type Division = {
  smaller: GrowingNode;
  larger: GrowingNode;
  smallerOpen: boolean;
  largerOpen: boolean;
};

/**
 * A way to search numeric features. `depth` is a node's place on the grower's stack: a larger child
 * takes its parent's place, and a smaller one lies on top of it.
 */
export interface NumericSearch {
  /** Each feature's bins, where the search has them. They make rows quicker to route. */
  readonly binned?: readonly (BinnedColumn | undefined)[];
  startTree(root: GrowingNode): void;
  /** Offers the feature's cuts to the best split. */
  scan(node: GrowingNode, depth: number, feature: number): void;
  /** Offers the cuts that `scan` is too coarse to see, once no feature has allowed a split. */
  scanClosely(node: GrowingNode, feature: number): void;
  divide(division: Division, depth: number): void;
}
