import type { CodedColumns } from "../table/features.ts";
import { routeRows, type Tree } from "./tree.ts";
import { walkTrees } from "./walk.ts";

/** Rows go through all the trees in blocks, small enough to stay in the processor's cache. */
const BLOCK_ROWS = 2048;
/** For fewer rows, laying the trees out for the kernel costs more than it saves. */
const FEWEST_WALKED_ROWS = 128;

/** The trees' mean for each row, `[arm][row]`, plus what training took out. A generator's trees are not kept. */
export function meanOfTrees(
  trees: Iterable<Tree>,
  columns: CodedColumns,
  armCount: number,
  offset: number = 0,
  shared?: Float64Array,
): Float64Array[] {
  if (Array.isArray(trees))
    return averageResponse(sumTrees(trees, columns, armCount), trees.length, armCount, offset, shared);
  const sums = new Float64Array(columns[0].length * armCount);
  let treeCount = 0;
  for (const tree of trees) {
    sumTrees([tree], columns, armCount, sums);
    treeCount++;
  }
  return averageResponse(sums, treeCount, armCount, offset, shared);
}

/** Adds the trees' estimates for each row to `sums`, at `row`·arms + `arm`. */
export function sumTrees(
  trees: readonly Tree[],
  columns: CodedColumns,
  armCount: number,
  sums: Float64Array = new Float64Array(columns[0].length * armCount),
): Float64Array {
  const rowCount = columns[0].length;
  if (rowCount >= FEWEST_WALKED_ROWS && walkTrees(trees, columns, armCount, sums)) return sums;
  const spare = new Int32Array(BLOCK_ROWS);
  for (let first = 0; first < rowCount; first += BLOCK_ROWS) {
    const rows = new Int32Array(Math.min(BLOCK_ROWS, rowCount - first));
    for (const tree of trees) {
      for (let at = 0; at < rows.length; at++) rows[at] = first + at;
      routeRows(tree, columns, rows, spare, (leaf, start, end) =>
        addLeaf(sums, armCount, tree, leaf, rows, start, end),
      );
    }
  }
  return sums;
}

function addLeaf(
  sums: Float64Array,
  armCount: number,
  { values }: Tree,
  leaf: number,
  rows: Int32Array,
  start: number,
  end: number,
): void {
  const from = leaf * armCount;
  for (let at = start; at < end; at++) {
    const to = rows[at] * armCount;
    for (let arm = 0; arm < armCount; arm++) sums[to + arm] += values[from + arm];
  }
}

/** Turns sums over trees into expected responses, `[arm][row]`, adding back what training took out. */
export function averageResponse(
  sums: Float64Array,
  treeCount: number,
  armCount: number,
  offset: number,
  shared?: Float64Array,
): Float64Array[] {
  return Array.from({ length: armCount }, (_, arm) => {
    const response = new Float64Array(sums.length / armCount);
    for (let row = 0; row < response.length; row++) {
      response[row] = sums[row * armCount + arm] / treeCount + offset + (shared ? shared[row] : 0);
    }
    return response;
  });
}
