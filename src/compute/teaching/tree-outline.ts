import { greatest, sum } from "d3-array";
import { largestAt, mean, pick } from "../../core/arrays.ts";
import type { ForestMethod } from "../../core/forest/settings.ts";
import { BY_LEVELS, goesLeft } from "../../core/forest/tree.ts";
import { childRegion, type Region, type Slice, WHOLE_MAP } from "./regions.ts";
import {
  type Branch,
  branchAt,
  childrenOf,
  freshTotals,
  growingTotals,
  meanOf,
  type InspectedTree,
} from "./inspected-tree.ts";

/** A diagram has no room for more. The rest of a tree is reached by opening a branch. */
export const MOST_SPLITS_SHOWN = 30;

/** A count of rows and their mean response, which is NaN for no rows. */
export type Group = { count: number; mean: number };

export type ArmInNode = {
  /** The rows that grew the node, counting repeats. */
  grew: Group;
  /** The rows that estimate it: for UCTS those held back, for CTS the same again. */
  filled: Group;
  /** The mean of the true expected response over all the sample's rows in the node. */
  truth: number;
  /** What the tree predicts, if the node is a leaf. */
  estimate: number;
  /** The estimate is the parent's. */
  inherited: boolean;
  /** Too few rows grew it, so splits were scored with the parent's estimate. */
  inheritedInSearch: boolean;
};

/** One side of a split: up to or above a threshold, or some levels. */
export type Condition = { feature: number } & ({ threshold: number; left: boolean } | { levels: string[] });

export type TreeNode = {
  id: number;
  /** The splits that lead here from the root. */
  conditions: Condition[];
  /** Its share of all the sample's rows. */
  share: number;
  arms: ArmInNode[];
  advice: number;
  region: Region;
  /** It appears with this split of the diagram, counted from 1. */
  bornAt: number;
  /** The feature that it splits on. A leaf has none. */
  feature?: number;
  /** Places in `nodes`. A node that splits beyond the diagram has none. */
  children: number[];
};

/** A tree from one node down, with its largest nodes split first. */
export type TreeOutline = {
  method: ForestMethod;
  nodes: TreeNode[];
  splitsShown: number;
  splitsInTree: number;
};

export function outlineOf(inspected: InspectedTree, slice: Slice, top: number = 0): TreeOutline {
  const { tree, settings } = inspected;
  const branches = [branchAt(inspected, top)];
  const nodes = [describeNode(inspected, branches[0], slice, 0)];
  let splitsShown = 0;
  while (splitsShown < MOST_SPLITS_SHOWN) {
    const open = nodes.filter(({ feature, children }) => feature !== undefined && children.length === 0);
    const node = greatest(open, ({ arms }) => sum(arms, ({ grew }) => grew.count));
    if (!node) break;
    splitsShown++;
    for (const child of childrenOf(inspected, branches[nodes.indexOf(node)])) {
      node.children.push(nodes.length);
      branches.push(child);
      nodes.push(describeNode(inspected, child, slice, splitsShown));
    }
  }
  return { method: settings.method, nodes, splitsShown, splitsInTree: (tree.left.length - 1) / 2 };
}

export function armsInNode(inspected: InspectedTree, { id, rows, parent }: Branch): ArmInNode[] {
  const { tree, data, settings, truth } = inspected;
  const grew = growingTotals(inspected, rows);
  const filled = settings.method === "ucts" ? freshTotals(inspected, rows) : grew;
  return data.arms.map((_, arm) => {
    const inheritedInSearch = parent !== undefined && grew[arm].count < settings.minSplit;
    return {
      grew: { count: grew[arm].count, mean: meanOf(grew[arm]) },
      filled: { count: filled[arm].count, mean: meanOf(filled[arm]) },
      truth: mean(pick(truth[arm], rows)),
      estimate: tree.values[id * data.arms.length + arm] + data.offset,
      inherited: settings.leaves === "inherited" ? inheritedInSearch : filled[arm].count === 0,
      inheritedInSearch,
    };
  });
}

export function describeNode(
  inspected: InspectedTree,
  branch: Branch,
  slice: Slice,
  bornAt: number = 0,
): TreeNode {
  const { tree, draws } = inspected;
  const turns: [node: number, left: boolean][] = [];
  for (let at = branch; at.parent; at = at.parent)
    turns.unshift([at.parent.id, tree.left[at.parent.id] === at.id]);
  const arms = armsInNode(inspected, branch);
  return {
    id: branch.id,
    conditions: turns.map(([node, left]) => conditionOf(inspected, node, left)).map(withoutExcludedLevels),
    share: branch.rows.length / draws.length,
    arms,
    advice: largestAt(arms.map(({ estimate }) => estimate)),
    region: turns.reduce((region, [node, left]) => childRegion(tree, node, left, region, slice), WHOLE_MAP),
    bornAt,
    feature: tree.left[branch.id] === 0 ? undefined : tree.feature[branch.id],
    children: [],
  };
}

function conditionOf({ tree, data }: InspectedTree, node: number, left: boolean): Condition {
  const feature = tree.feature[node];
  if ((tree.flags[node] & BY_LEVELS) === 0) return { feature, threshold: tree.threshold[node], left };
  const levels = data.features[feature].levels!.filter((_, level) => goesLeft(tree, node, level) === left);
  return { feature, levels };
}

/** A split sends every level one way or the other, even those that an earlier split has taken away. */
function withoutExcludedLevels(condition: Condition, at: number, path: Condition[]): Condition {
  if (!("levels" in condition)) return condition;
  const arrives = (level: string): boolean =>
    path
      .slice(0, at)
      .every(
        (above) => above.feature !== condition.feature || ("levels" in above && above.levels.includes(level)),
      );
  return { ...condition, levels: condition.levels.filter(arrives) };
}

/** The nodes that are leaves once `splits` of the diagram's splits are made. */
export function leavesAfter({ nodes }: TreeOutline, splits: number): TreeNode[] {
  return nodes.filter(
    ({ bornAt, children }) =>
      bornAt <= splits && (children.length === 0 || nodes[children[0]].bornAt > splits),
  );
}
