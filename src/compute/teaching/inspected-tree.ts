import { indices } from "../../core/arrays.ts";
import { growTree } from "../../core/forest/algorithm.ts";
import type { TreeGrower } from "../../core/forest/grower.ts";
import type { ForestSettings } from "../../core/forest/settings.ts";
import { childEstimate } from "../../core/forest/split-rule.ts";
import type { TrainingSet } from "../../core/forest/training-set.ts";
import { goesLeft, type Tree } from "../../core/forest/tree.ts";

/** One tree of a forest, with the rows behind it and their true expected responses, `[arm][row]`. */
export type InspectedTree = {
  tree: Tree;
  data: TrainingSet;
  settings: ForestSettings;
  /** How often each row was drawn to grow the tree. Rows at 0 are fresh to it. */
  draws: Float64Array;
  truth: readonly Float64Array[];
};

/** Rows of one arm, counting repeats, and the sum of their responses. */
export type ArmTotal = { count: number; sum: number };

/** A node with the rows that fall in it, and each arm's estimate from growing. */
export type Branch = { id: number; rows: Int32Array; estimates: number[]; parent?: Branch };

export function inspectTree(
  grower: TreeGrower,
  settings: ForestSettings,
  index: number,
  truth: readonly Float64Array[],
): InspectedTree {
  const tree = growTree(grower, settings, index);
  const { data, sample } = grower;
  return { tree, data, settings, truth, draws: data.response.map((_, row) => sample.pairs[2 * row]) };
}

export function meanOf({ count, sum }: ArmTotal): number {
  return sum / count;
}

function armTotals({ data }: InspectedTree, rows: Int32Array, weightOf: (row: number) => number): ArmTotal[] {
  const totals = data.arms.map(() => ({ count: 0, sum: 0 }));
  for (const row of rows) {
    totals[data.arm[row]].count += weightOf(row);
    totals[data.arm[row]].sum += weightOf(row) * data.response[row];
  }
  return totals;
}

export function growingTotals(inspected: InspectedTree, rows: Int32Array): ArmTotal[] {
  return armTotals(inspected, rows, (row) => inspected.draws[row]);
}

export function freshTotals(inspected: InspectedTree, rows: Int32Array): ArmTotal[] {
  return armTotals(inspected, rows, (row) => +(inspected.draws[row] === 0));
}

export function rootOf(inspected: InspectedTree): Branch {
  const rows = indices(inspected.draws.length);
  return { id: 0, rows, estimates: growingTotals(inspected, rows).map(meanOf) };
}

/** The left and the right child, or none for a leaf. */
export function childrenOf(inspected: InspectedTree, parent: Branch): Branch[] {
  const { tree, data, settings } = inspected;
  const { id } = parent;
  if (tree.left[id] === 0) return [];
  const column = data.columns[tree.feature[id]];
  return [true, false].map((left) => {
    const rows = parent.rows.filter((row) => goesLeft(tree, id, column[row]) === left);
    const estimates = growingTotals(inspected, rows).map(({ count, sum }, arm) =>
      childEstimate(count, sum, parent.estimates[arm], settings.minSplit, settings.nReg),
    );
    return { id: tree.left[id] + +!left, rows, estimates, parent };
  });
}

/** A node by its number. One that the tree does not have stands for the root. */
export function branchAt(inspected: InspectedTree, id: number): Branch {
  const { left } = inspected.tree;
  const path: number[] = [];
  // Children come after their parent, so one pass backwards meets every ancestor.
  for (let node = id - 1, below = id; node >= 0 && id < left.length; node--) {
    if (left[node] === 0 || (left[node] !== below && left[node] + 1 !== below)) continue;
    path.unshift(below - left[node]);
    below = node;
  }
  return path.reduce((branch, side) => childrenOf(inspected, branch)[side], rootOf(inspected));
}
