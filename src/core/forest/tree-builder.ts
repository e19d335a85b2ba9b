import { resized } from "../arrays.ts";
import type { BestSplit, GrowingNode } from "./split-rule.ts";
import { BY_LEVELS, type Splits } from "./tree.ts";

const FIRST_CAPACITY = 256;

/** The tree being grown, in arrays that are reused from tree to tree. */
export class TreeBuilder implements Splits {
  left: Int32Array = new Int32Array(FIRST_CAPACITY);
  feature: Int32Array = new Int32Array(FIRST_CAPACITY);
  threshold: Float64Array = new Float64Array(FIRST_CAPACITY);
  flags: Uint8Array = new Uint8Array(FIRST_CAPACITY);
  levels: Int32Array = new Int32Array(FIRST_CAPACITY);
  /** Each node's stretch of the sample's rows. */
  starts: Int32Array = new Int32Array(FIRST_CAPACITY);
  ends: Int32Array = new Int32Array(FIRST_CAPACITY);
  /** Each node's estimates from growing, in standardised utility. */
  estimates: Float64Array;
  nodeCount: number = 0;
  private levelsUsed: number = 0;
  private readonly armCount: number;

  constructor(armCount: number) {
    this.armCount = armCount;
    this.estimates = new Float64Array(FIRST_CAPACITY * armCount);
  }

  startTree(): void {
    this.nodeCount = 1;
    this.levelsUsed = 0;
  }

  /** Writes a node as a leaf. */
  record({ id, start, end, estimates }: GrowingNode): void {
    this.left[id] = 0;
    this.feature[id] = -1;
    this.threshold[id] = 0;
    this.flags[id] = 0;
    this.starts[id] = start;
    this.ends[id] = end;
    for (let arm = 0; arm < this.armCount; arm++) this.estimates[id * this.armCount + arm] = estimates[arm];
  }

  /** Turns a leaf into a split, and returns the id of its left child. */
  split(id: number, best: BestSplit): number {
    if (this.nodeCount + 2 > this.left.length) this.enlarge(2 * this.left.length);
    this.left[id] = this.nodeCount;
    this.feature[id] = best.feature;
    this.flags[id] = best.flags;
    this.threshold[id] = best.flags & BY_LEVELS ? this.addLevels(best.levels) : best.threshold;
    this.nodeCount += 2;
    return this.left[id];
  }

  copySplits(): Splits {
    const { nodeCount } = this;
    return {
      left: this.left.slice(0, nodeCount),
      feature: this.feature.slice(0, nodeCount),
      threshold: this.threshold.slice(0, nodeCount),
      flags: this.flags.slice(0, nodeCount),
      levels: this.levels.slice(0, this.levelsUsed),
    };
  }

  private addLevels(levels: number[]): number {
    const list = this.levelsUsed;
    this.levelsUsed += 1 + levels.length;
    if (this.levelsUsed > this.levels.length) this.levels = resized(this.levels, 2 * this.levelsUsed);
    this.levels[list] = levels.length;
    this.levels.set(levels, list + 1);
    this.levels.subarray(list + 1, this.levelsUsed).sort();
    return list;
  }

  private enlarge(capacity: number): void {
    this.left = resized(this.left, capacity);
    this.feature = resized(this.feature, capacity);
    this.threshold = resized(this.threshold, capacity);
    this.flags = resized(this.flags, capacity);
    this.starts = resized(this.starts, capacity);
    this.ends = resized(this.ends, capacity);
    this.estimates = resized(this.estimates, capacity * this.armCount);
  }
}
