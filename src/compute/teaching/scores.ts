import { largestAt } from "../../core/arrays.ts";
import { type Forest, forestOf, growTrees, predictForest } from "../../core/forest/algorithm.ts";
import { growerFor } from "../../core/forest/grower.ts";
import { type Baseline, HeldOutScorer } from "../../core/scoring/held-out.ts";
import { meanOfRows } from "../../core/scoring/intervals.ts";
import type { Estimate } from "../../core/types.ts";
import { trueValue } from "../simulation/true-value.ts";
import { experimentOf } from "../simulation/sample.ts";
import { paintForest } from "../simulation/paint.ts";
import { queryPoints } from "../simulation/results.ts";
import { type ForestSpec, pointsKey } from "../simulation/specs.ts";
import { rowsFromEachArm } from "./customers.ts";
import { armsInNode } from "./tree-outline.ts";
import { prepare } from "./inspector.ts";
import { type Branch, childrenOf, inspectTree, rootOf } from "./inspected-tree.ts";
import { memoised } from "../simulation/cache.ts";

const ROWS_SHOWN_PER_ARM = 4;

const grownForest = memoised(2, ({ sample, settings }: ForestSpec): Forest => {
  const grower = growerFor(experimentOf(sample), settings);
  return forestOf(grower, [...growTrees(grower, settings)]);
});

const keptPoints = memoised(2, queryPoints, pointsKey);

/** The true value of a forest's advice in a scenario of two features. It skips the curves that a simulation also draws. */
export function forestValue(spec: ForestSpec): number {
  const { grid, truth } = keptPoints({ kind: "people" }, spec.sample);
  return trueValue(truth(), paintForest(grownForest(spec), grid!).best);
}

export type TestedRow = { advised: number; arm: number; response: number; score: number };

/** A forest's advice, scored on a new experiment drawn with `seed`. */
export function testScore(
  spec: ForestSpec,
  perArm: number,
  seed: number,
  estimator: Baseline,
): { score: Estimate; rows: TestedRow[] } {
  const forest = grownForest(spec);
  const { columns, outcomes } = queryPoints({ kind: "test", perArm }, { ...spec.sample, seed });
  const { arm, response } = outcomes!;
  const { best } = predictForest(forest, columns);
  const scores = new HeldOutScorer(outcomes!, forest.objective, estimator).ofRule(best);
  const rows = rowsFromEachArm(arm, ROWS_SHOWN_PER_ARM, seed).map((row) => ({
    advised: best[row],
    arm: arm[row],
    response: response[row],
    score: scores[row],
  }));
  return { score: meanOfRows(scores), rows };
}

/** What one UCTS tree says that its advice adds to the control, per row, as its leaves are filled in three ways. */
export type PromisedGains = {
  leaves: number;
  /** The rows that chose the splits also pick each leaf's arm, and measure it. */
  reused: number;
  /** The same advice, measured on the held-back rows. */
  checked: number;
  /** The held-back rows pick the arm and measure it, as in UCTS. */
  honest: number;
};

/** Of the forest's first tree. */
export function treePromises({ sample, settings }: ForestSpec): PromisedGains {
  const { grower, truth } = prepare(sample);
  const inspected = inspectTree(grower, settings, 0, truth);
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
