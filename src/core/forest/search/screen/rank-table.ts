import { ascendingOrder } from "../../../order.ts";
import type { GrowingNode } from "../../split-rule.ts";
import type { TrainingSet } from "../../training-set.ts";
import type { TreeSample } from "../../tree-sample.ts";
import { goesLeft, type LeafVisitor, MISSING_LEFT, type Splits } from "../../tree.ts";
import type { Router } from "../numeric-search.ts";
import { CUT_LENGTH, RANKS_IN_A_VECTOR, type ScreenMemory, VECTOR_BYTES } from "./memory.ts";
import { RankedFeature } from "./ranks.ts";

const UNDECIDED_SIDE = 2;
const ALL_RANKS = 0x10000;
const NO_CUT = Int32Array.of(0, ALL_RANKS - 1, 0, ALL_RANKS, 0);

/**
 * The features as ranks, in the kernel's memory. A node's rows lie next to each other there, as reading
 * them from all over a large table would take longer than moving them.
 */
export class RankTable implements Router {
  readonly features: (RankedFeature | undefined)[];
  private readonly data: TrainingSet;
  private readonly sample: TreeSample;
  private readonly memory: ScreenMemory;
  private readonly pairs: Float64Array;
  /** By the start of a node's stretch, the copy of the planes that has its rows: 1 or 2. */
  private readonly copyAt: Uint8Array;

  constructor(data: TrainingSet, sample: TreeSample, memory: ScreenMemory) {
    const { table, planeBytes } = memory;
    this.data = data;
    this.sample = sample;
    this.memory = memory;
    this.pairs = new Float64Array(table.buffer, table.byteOffset, sample.pairs.length);
    this.copyAt = new Uint8Array(data.arm.length);
    memory.arms.set(data.arm);
    let places = 0;
    this.features = data.columns.map((column, feature) => {
      if (data.features[feature].levels) return undefined;
      const place = places++;
      const plane = 1 + Math.floor(place / RANKS_IN_A_VECTOR);
      const offset = (plane * planeBytes) / 2 + (place % RANKS_IN_A_VECTOR);
      return new RankedFeature(column, ascendingOrder(column), table, place, offset);
    });
  }

  startTree(): void {
    const { memory, sample } = this;
    this.pairs.set(sample.pairs);
    memory.rows.set(sample.rows.subarray(0, sample.rowCount));
    this.copyAt[0] = 1;
    this.clearCut(0);
    memory.run.copyTreeRows(this.addressOf(0), sample.rowCount);
  }

  /** Where the node whose stretch begins at `start` has its first vector. */
  addressOf(start: number, copy: number = this.copyAt[start]): number {
    const { table, planeCount, planeBytes } = this.memory;
    return table.byteOffset + copy * planeCount * planeBytes + start * VECTOR_BYTES;
  }

  /** Moves only the counts and sums. `moveRanks` follows if a child is to be searched. */
  partition(tree: Splits, node: GrowingNode): number {
    const { run, rows } = this.memory;
    const { start, end } = node;
    this.writeCut(tree, node.id);
    this.clearCut(tree.left[node.id]);
    this.clearCut(tree.left[node.id] + 1);
    const leftCount = this.findSides(tree, node);
    run.partition(start, end - start, leftCount);
    this.sample.rows.set(rows.subarray(start, end), start);
    this.copyAt[start] = this.copyAt[start + leftCount] = 3 - this.copyAt[start];
    this.movePlanes(start, end, 0, 1);
    return start + leftCount;
  }

  moveRanks(start: number, end: number): void {
    this.movePlanes(start, end, 1, this.memory.planeCount);
  }

  tally(start: number, end: number, totals: Float64Array): void {
    const { memory } = this;
    memory.run.tally(this.addressOf(start), start, end - start);
    for (let at = 0; at < totals.length; at++) totals[at] += memory.totals[at];
  }

  routeHeld(tree: Splits, visit: LeafVisitor): void {
    const { heldRows, heldCount } = this.sample;
    const { run, listed, nodeOfRow } = this.memory;
    const { left } = tree;
    // A root that was never searched has no cut.
    if (left[0] === 0) return visit(0, 0, heldCount);
    listed.set(heldRows.subarray(0, heldCount));
    run.descend(heldCount);
    for (let at = 0; at < heldCount; at++) {
      let node = nodeOfRow[at];
      while (left[node] !== 0) node = left[node] + 1 - this.sideByValue(tree, node, heldRows[at]);
      visit(node, at, at + 1);
    }
  }

  /** Puts a split in ranks. Those from `leftBelow` on that lie about the threshold decide nothing. */
  private writeCut(tree: Splits, node: number): void {
    const ranked = this.features[tree.feature[node]];
    if (!ranked) return;
    const { cuts } = this.memory;
    const leftBelow = ranked.leftBelow(tree.threshold[node]);
    const at = node * CUT_LENGTH;
    cuts[at] = 2 * ranked.offset;
    // A missing value's rank of −1 stays the lowest, or is masked to the highest.
    cuts[at + 1] = tree.flags[node] & MISSING_LEFT ? -1 : ALL_RANKS - 1;
    cuts[at + 2] = leftBelow;
    // Ranks that no value has are claimed by both sides.
    cuts[at + 3] = Math.max(0, ranked.rightFrom(tree.threshold[node]) - leftBelow);
    cuts[at + 4] = tree.left[node];
  }

  /** The cut of a leaf or of a split by levels, which no rank decides. */
  private clearCut(node: number): void {
    this.memory.cuts.set(NO_CUT, node * CUT_LENGTH);
  }

  /** Fills the kernel's `sides`, and returns how many rows go left. */
  private findSides(tree: Splits, { id, start, end }: GrowingNode): number {
    const { run, rows } = this.memory;
    const sides = this.memory.sides.subarray(0, end - start);
    let leftCount = run.findSides(this.addressOf(start), end - start, id);
    for (let at = 0; at < sides.length; at++) {
      if (sides[at] !== UNDECIDED_SIDE) continue;
      sides[at] = this.sideByValue(tree, id, rows[start + at]);
      leftCount += sides[at];
    }
    return leftCount;
  }

  private sideByValue(tree: Splits, node: number, row: number): number {
    return +goesLeft(tree, node, this.data.columns[tree.feature[node]][row]);
  }

  private movePlanes(start: number, end: number, firstPlane: number, endPlane: number): void {
    const from = this.addressOf(start, 3 - this.copyAt[start]);
    this.memory.run.movePlanes(from, this.addressOf(start), end - start, firstPlane, endPlane);
  }
}
