import { largestAt } from "../../core/arrays.ts";
import { armsInNode } from "./tree-outline.ts";
import { prepare } from "./inspector.ts";
import { type Branch, childrenOf, rootOf, type InspectedTree, inspectTree } from "./inspected-tree.ts";
import type { ForestSpec } from "../simulation/specs.ts";

/** What one UCTS tree says that its advice adds to the control, per row, as its leaves are filled in three ways. */
export type Promises = {
  leaves: number;
  /** The rows that chose the splits also pick each leaf's arm, and measure it. */
  reused: number;
  /** The same advice, measured on the held-back rows. */
  checked: number;
  /** The held-back rows pick the arm and measure it, as in UCTS. */
  honest: number;
};

export function promisesOf(inspected: InspectedTree): Promises {
  const promises = { leaves: 0, reused: 0, checked: 0, honest: 0 };
  const visit = (branch: Branch, above: number[]): void => {
    const arms = armsInNode(inspected, branch);
    const own = arms.map(({ grew }, arm) => (grew.count > 0 ? grew.mean : above[arm]));
    const children = childrenOf(inspected, branch);
    for (const child of children) visit(child, own);
    if (children.length > 0) return;
    const fresh = arms.map(({ estimate }) => estimate);
    const share = branch.rows.length / inspected.draws.length;
    promises.leaves++;
    promises.reused += share * (Math.max(...own) - own[0]);
    promises.checked += share * (fresh[largestAt(own)] - fresh[0]);
    promises.honest += share * (Math.max(...fresh) - fresh[0]);
  };
  visit(rootOf(inspected), []);
  return promises;
}

/** Of the forest's first tree. */
export function treePromises({ sample, settings }: ForestSpec): Promises {
  const { grower, truth } = prepare(sample);
  return promisesOf(inspectTree(grower, settings, 0, truth));
}
