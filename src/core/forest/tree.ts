import type { CodedColumns } from "../table/features.ts";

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

/**
 * Moves the rows that go left to the front of their stretch, keeping their order, and returns
 * where the others begin. Each row is written to both sides, which avoids an unpredictable branch.
 */
export function partitionRows(
  tree: Splits,
  node: number,
  column: Float64Array,
  rows: Int32Array,
  start: number,
  end: number,
  spare: Int32Array,
): number {
  const threshold = tree.threshold[node];
  const flags = tree.flags[node];
  let middle = start;
  let moved = 0;
  for (let at = start; at < end; at++) {
    const row = rows[at];
    const value = column[row];
    let left: number;
    if (flags === 0) left = +(value <= threshold);
    else if (flags === MISSING_LEFT) left = 1 - +(value > threshold);
    else left = +goesLeft(tree, node, value);
    rows[middle] = row;
    spare[moved] = row;
    middle += left;
    moved += 1 - left;
  }
  for (let at = 0; at < moved; at++) rows[middle + at] = spare[at];
  return middle;
}

export type LeafVisitor = (leaf: number, start: number, end: number) => void;

/** Sorts `rows` by leaf, and reports each leaf that gets any with its stretch of them. */
export function routeRows(
  tree: Splits,
  columns: CodedColumns,
  rows: Int32Array,
  spare: Int32Array,
  visit: LeafVisitor,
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
    const middle = partitionRows(tree, node, columns[tree.feature[node]], rows, start, end, spare);
    pending.push(left + 1, middle, end, left, start, middle);
  }
}

export function treeBytes(tree: Tree): number {
  return Object.values(tree).reduce((bytes, array) => bytes + array.byteLength, 0);
}
