import type { CodedColumns } from "../table/features.ts";
import { type BinnedColumn, binOf, BINS, MISSING_BIN, partitionByBin } from "../table/bins.ts";

/** A tree as flat arrays, indexed by node. Node 0 is the root, and children come after their parent. */
export type Tree = {
  /** The left child, or 0 for a leaf. The right child follows the left. */
  left: Int32Array;
  feature: Int32Array;
  /** Values up to it go left. In a split by levels, where its list starts in `levels`. */
  threshold: Float64Array;
  flags: Uint8Array;
  /** For each split by levels: a count, then the sorted levels of its smaller child. */
  levels: Int32Array;
  /** Each arm's estimate, at `node`·arms + `arm`. */
  values: Float64Array;
};

export type Splits = Omit<Tree, "values">;

export const MISSING_LEFT = 1;
export const BY_LEVELS = 2;
export const LISTED_LEFT = 4;

export function goesLeft(tree: Splits, node: number, value: number): boolean {
  const flags = tree.flags[node];
  if (Number.isNaN(value)) return (flags & MISSING_LEFT) !== 0;
  if ((flags & BY_LEVELS) === 0) return value <= tree.threshold[node];
  return isListed(tree.levels, tree.threshold[node], value) === ((flags & LISTED_LEFT) !== 0);
}

function isListed(levels: Int32Array, list: number, level: number): boolean {
  let low = list + 1;
  let high = list + levels[list];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (levels[middle] < level) low = middle + 1;
    else high = middle;
  }
  return low === high && levels[low] === level;
}

/** For each row of a chunk, 1 if it goes left. */
const sides = new Uint8Array(512);
/** Likewise for each bin, or `STRADDLES` where the threshold falls inside it. */
const binSides = new Uint8Array(BINS);
const STRADDLES = 2;
/** Likewise for each of the first levels of a category. */
const levelSides = new Uint8Array(32);

/**
 * Moves the rows that go left to the front of their stretch, keeping their order, and returns where
 * the others begin. A chunk's values are all read before any row moves, so that cache misses overlap.
 * Each row is then written to both sides, which avoids an unpredictable branch.
 */
export function partitionRows(
  tree: Splits,
  node: number,
  column: Float64Array,
  rows: Int32Array,
  start: number,
  end: number,
  spare: Int32Array,
  binned?: BinnedColumn,
): number {
  if (binned && findBinSides(tree, node, binned))
    return partitionByBin(rows, start, end, binned.codes, binSides, spare);
  let middle = start;
  for (let first = start; first < end; first += sides.length) {
    const count = Math.min(sides.length, end - first);
    if (binned) findSidesByBin(binned.codes, tree.threshold[node], column, rows, first, count);
    else findSides(tree, node, column, rows, first, count);
    for (let at = 0; at < count; at++) {
      rows[middle] = spare[first + at - middle] = rows[first + at];
      middle += sides[at];
    }
  }
  for (let at = middle; at < end; at++) rows[at] = spare[at - middle];
  return middle;
}

function findSides(
  tree: Splits,
  node: number,
  column: Float64Array,
  rows: Int32Array,
  first: number,
  count: number,
): void {
  const threshold = tree.threshold[node];
  if (tree.flags[node] & BY_LEVELS) {
    findSidesByLevel(tree, node, column, rows, first, count);
  } else if (tree.flags[node] & MISSING_LEFT) {
    for (let at = 0; at < count; at++) sides[at] = 1 - +(column[rows[first + at]] > threshold);
  } else {
    for (let at = 0; at < count; at++) sides[at] = +(column[rows[first + at]] <= threshold);
  }
}

/** Searching the list takes unpredictable branches, so the first levels are looked up in a table. */
function findSidesByLevel(
  tree: Splits,
  node: number,
  column: Float64Array,
  rows: Int32Array,
  first: number,
  count: number,
): void {
  const { levels } = tree;
  const list = tree.threshold[node];
  const listedSide = +((tree.flags[node] & LISTED_LEFT) !== 0);
  levelSides.fill(1 - listedSide);
  for (let at = list + 1; at <= list + levels[list] && levels[at] < levelSides.length; at++)
    levelSides[levels[at]] = listedSide;
  for (let at = 0; at < count; at++) {
    const level = column[rows[first + at]];
    sides[at] =
      level >= 0 && level < levelSides.length ? levelSides[level | 0] : +goesLeft(tree, node, level);
  }
}

/** Returns whether the bins alone decide every side. */
function findBinSides(tree: Splits, node: number, { lows, highs }: BinnedColumn): boolean {
  const threshold = tree.threshold[node];
  const first = binOf(highs, threshold);
  binSides.fill(1, 0, first).fill(0, first);
  if (lows[first] <= threshold) binSides[first] = highs[first] <= threshold ? 1 : STRADDLES;
  binSides[MISSING_BIN] = +goesLeft(tree, node, NaN);
  return binSides[first] !== STRADDLES;
}

/** The same sides as `findSides`. Bins take an eighth of the room of values, so far more of them are in the cache. */
function findSidesByBin(
  codes: Uint8Array,
  threshold: number,
  column: Float64Array,
  rows: Int32Array,
  first: number,
  count: number,
): void {
  for (let at = 0; at < count; at++) {
    const row = rows[first + at];
    const side = binSides[codes[row]];
    sides[at] = side === STRADDLES ? +(column[row] <= threshold) : side;
  }
}

export type LeafVisitor = (leaf: number, start: number, end: number) => void;

/** Sorts `rows` by leaf, and reports each leaf that gets any with its stretch of them. */
export function routeRows(
  tree: Splits,
  columns: CodedColumns,
  rows: Int32Array,
  spare: Int32Array,
  visit: LeafVisitor,
  binned: readonly (BinnedColumn | undefined)[] = [],
): void {
  const pending = [0, 0, rows.length];
  while (pending.length > 0) {
    const end = pending.pop()!;
    const start = pending.pop()!;
    const node = pending.pop()!;
    if (start === end) continue;
    const left = tree.left[node];
    if (left === 0) {
      visit(node, start, end);
      continue;
    }
    const feature = tree.feature[node];
    const middle = partitionRows(tree, node, columns[feature], rows, start, end, spare, binned[feature]);
    pending.push(left + 1, middle, end, left, start, middle);
  }
}
