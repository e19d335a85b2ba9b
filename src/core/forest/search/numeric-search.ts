import type { GrowingNode } from "../growing-node.ts";
import type { Router } from "../router.ts";

/** A process can hold only so many WebAssembly memories, and the page keeps hundreds of small samples. */
export const FEWEST_SCREENED_VALUES: number = 100_000;

/** A split that has just been made. A child is open if it will be searched in turn. */
export type Division = {
  feature: number;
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
  readonly router: Router;
  startTree(root: GrowingNode): void;
  /** Told which features, from `start` to `end`, are about to be scanned. */
  prepare?(node: GrowingNode, features: Int32Array, start: number, end: number): void;
  /** Offers the feature's cuts to the best split. */
  scan(node: GrowingNode, depth: number, feature: number): void;
  /** Offers the cuts that `scan` is too coarse to see, once no feature has allowed a split. */
  scanClosely?(node: GrowingNode, feature: number): void;
  divide(division: Division, depth: number): void;
}
