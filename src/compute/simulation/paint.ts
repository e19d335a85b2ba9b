import { BY_LEVELS, goesLeft, type Tree } from "../../core/forest/tree.ts";
import type { GridAxis, MapGrid } from "./grid.ts";
import type { Forest } from "../../core/forest/algorithm.ts";
import { averageResponse } from "../../core/forest/sum-trees.ts";
import { advise } from "../../core/scoring/objective.ts";

/** What some trees add to an array of `length` sums: an amount for each, or for the listed `places` alone. */
export type PartialSums = { length: number; amounts: Float64Array; places?: Int32Array };

/** Adds to `totals`, or to zeros, and returns the result. */
export function addSums(
  { length, amounts, places }: PartialSums,
  totals: Float64Array = new Float64Array(length),
): Float64Array {
  for (let at = 0; at < amounts.length; at++) totals[places ? places[at] : at] += amounts[at];
  return totals;
}

/**
 * What `sumTrees` gives on the grid's cells, without visiting them for each tree. A leaf covers a
 * rectangle, so it only marks four corners; one running sum at the end fills all rectangles at once.
 */
export function paintTrees(trees: readonly Tree[], grid: MapGrid, armCount: number): Float64Array {
  return fillRectangles(addSums(leafCorners(trees, grid, armCount)), grid, armCount);
}

/** What `predictForest` gives on the grid's cells, for a forest without centring. */
export function paintForest(
  { trees, objective, offset, tieGap }: Forest,
  grid: MapGrid,
): { response: Float64Array[]; best: Uint8Array } {
  const armCount = objective.costs.length;
  const response = averageResponse(paintTrees(trees, grid, armCount), trees.length, armCount, offset);
  return { response, best: advise(response, objective, tieGap) };
}

/** The marks of `paintTrees`. Those of several batches can be added up and filled once, and are far smaller than a map. */
export function leafCorners(trees: readonly Tree[], grid: MapGrid, armCount: number): PartialSums {
  const width = grid.x.values.length;
  const height = grid.y.values.length;
  const places: number[] = [];
  const amounts: number[] = [];
  const markCorner = (tree: Tree, leaf: number, i: number, j: number, sign: number): void => {
    if (i === width || j === height) return;
    for (let arm = 0; arm < armCount; arm++) {
      places.push((j * width + i) * armCount + arm);
      amounts.push(sign * tree.values[leaf * armCount + arm]);
    }
  };
  for (const tree of trees) {
    forEachRectangle(tree, grid, (leaf, left, right, bottom, top) => {
      markCorner(tree, leaf, left, bottom, 1);
      markCorner(tree, leaf, right, bottom, -1);
      markCorner(tree, leaf, left, top, -1);
      markCorner(tree, leaf, right, top, 1);
    });
  }
  return {
    length: width * height * armCount,
    places: new Int32Array(places),
    amounts: new Float64Array(amounts),
  };
}

/** Turns summed corners into each cell's sums. */
export function fillRectangles(corners: Float64Array, grid: MapGrid, armCount: number): Float64Array {
  const sums = corners.slice();
  const rowLength = grid.x.values.length * armCount;
  for (let row = 0; row < sums.length; row += rowLength) {
    for (let at = row + armCount; at < row + rowLength; at++) sums[at] += sums[at - armCount];
  }
  for (let at = rowLength; at < sums.length; at++) sums[at] += sums[at - rowLength];
  return sums;
}

/** A leaf and its cells; `right` and `top` are one past the last. A leaf may have several rectangles. */
type RectangleVisitor = (leaf: number, left: number, right: number, bottom: number, top: number) => void;

function forEachRectangle(tree: Tree, { x, y, held }: MapGrid, visit: RectangleVisitor): void {
  const pending = [0, 0, x.values.length, 0, y.values.length];
  while (pending.length > 0) {
    const top = pending.pop()!;
    const bottom = pending.pop()!;
    const right = pending.pop()!;
    const left = pending.pop()!;
    const node = pending.pop()!;
    const feature = tree.feature[node];
    if (tree.left[node] === 0) {
      visit(node, left, right, bottom, top);
    } else if (feature === x.feature) {
      for (let from = left, to = left; from < right; from = to) {
        to = endOfRun(tree, node, x, from, right);
        pending.push(childAt(tree, node, x.values[from]), from, to, bottom, top);
      }
    } else if (feature === y.feature) {
      for (let from = bottom, to = bottom; from < top; from = to) {
        to = endOfRun(tree, node, y, from, top);
        pending.push(childAt(tree, node, y.values[from]), left, right, from, to);
      }
    } else {
      pending.push(childAt(tree, node, held[feature]), left, right, bottom, top);
    }
  }
}

function childAt(tree: Tree, node: number, value: number): number {
  return tree.left[node] + (goesLeft(tree, node, value) ? 0 : 1);
}

/** Where the cells stop going the same way as cell `from`. */
function endOfRun(tree: Tree, node: number, { values }: GridAxis, from: number, limit: number): number {
  const side = goesLeft(tree, node, values[from]);
  let low = from + 1;
  if (tree.flags[node] & BY_LEVELS) {
    while (low < limit && goesLeft(tree, node, values[low]) === side) low++;
    return low;
  }
  if (!side) return limit;
  for (let high = limit; low < high;) {
    const middle = (low + high) >> 1;
    if (values[middle] <= tree.threshold[node]) low = middle + 1;
    else high = middle;
  }
  return low;
}
