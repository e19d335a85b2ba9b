import { addInto, mean } from "../../core/arrays.ts";
import { type Forest, forestOf, growTrees } from "../../core/forest/algorithm.ts";
import { growerFor } from "../../core/forest/grower.ts";
import type { ForestSettings } from "../../core/forest/settings.ts";
import { meanOfTrees } from "../../core/forest/sum-trees.ts";
import type { Tree } from "../../core/forest/tree.ts";
import { diagonal } from "../../core/scenarios/diagonal.ts";
import { drawExperiment, drawPopulation, expectedResponse } from "../../core/scenarios/sample.ts";
import type { Scenario } from "../../core/scenarios/scenario.ts";
import { type Box, leafBoxes, massQuantile } from "./lemmas.ts";
import { variantSettings } from "./methods.ts";
import { type PaperSimulation, rounded, sets } from "./simulation.ts";
import { adviceOf, regrets, type Responses } from "../simulation/true-value.ts";

const COMMON = {
  /** The means of `diagonal`, with uniform noise in place of normal, so that the response is bounded. */
  scenario: "diagonal",
  noiseHalfWidth: 3.5,
  sizes: [250, 1000, 4000, 16_000, 64_000],
  /** `minSplit` starts at `firstMinSplit` and grows as n to this power: 0 is constant, 1 in proportion. */
  powers: [0, 0.25, 0.5, 0.75, 1],
  firstMinSplit: 10,
  mtry: 2,
  rho: 0.5,
};
export const CONSISTENCY = { ...COMMON, sets: 10, ntree: 50, alpha: 0.1, pi: 0.05, testRows: 4000 };
export const LEAVES = {
  ...COMMON,
  ntree: 20,
  alphas: [0.02, 0.1, 0.25, 0.45],
  pis: [0.05, 0.5, 0.95],
  confidence: 0.95,
};

export const boundedScenario: Scenario = {
  ...diagonal,
  respond: (_x, _arm, expected, _strengths, random) =>
    expected + COMMON.noiseHalfWidth * (2 * random.uniform() - 1),
};

export function grownMinSplit(perArm: number, power: number): number {
  return Math.round(COMMON.firstMinSplit * (perArm / COMMON.sizes[0]) ** power);
}

export type ConsistencyCell = { power: number; perArm: number; set: number };
export type LeavesCell = ConsistencyCell & { alpha: number; pi: number };

/** The mean squared regret, then each arm's mean squared error. */
export type Errors = [regret: number, ...arms: number[]];
export type ConsistencyResult = { tree: Errors; forest: Errors };

/** Of the leaf that holds a random point: its mean mass and sides, and the extremes that the lemmas bound. */
export type LeavesResult = { mass: number; lowMass: number; sides: number[]; highSide: number };

function cellForest(cell: LeavesCell, ntree: number): Forest<Iterable<Tree>> {
  const { power, perArm, set, alpha, pi } = cell;
  const { mtry, rho } = COMMON;
  const minSplit = grownMinSplit(perArm, power);
  const settings: ForestSettings = {
    ...variantSettings("ucts", 2),
    mtry,
    rho,
    alpha,
    pi,
    minSplit,
    ntree,
    seed: set,
  };
  const grower = growerFor(drawExperiment(boundedScenario, { perArm, seed: set }), settings);
  return forestOf(grower, growTrees(grower, settings));
}

function errorsOf(response: Responses, truth: Responses): Float64Array {
  return Float64Array.of(
    mean(regrets(truth, adviceOf(response)).map((regret) => regret ** 2)),
    ...response.map((values, arm) => mean(values.map((value, row) => (value - truth[arm][row]) ** 2))),
  );
}

/** The theorem: errors against n, for one tree (averaged over the forest's trees) and for the forest. */
export const consistency: PaperSimulation<ConsistencyCell, ConsistencyResult> = {
  name: "consistency",
  protocol: CONSISTENCY,
  cells: sets(CONSISTENCY.sets).flatMap((set) =>
    COMMON.powers.flatMap((power) => COMMON.sizes.map((perArm) => ({ power, perArm, set }))),
  ),
  run(cell) {
    const { ntree, alpha, pi, testRows } = CONSISTENCY;
    const columns = drawPopulation(boundedScenario, testRows, cell.set);
    const truth = expectedResponse(boundedScenario, columns, {});
    const treeErrors = new Float64Array(1 + truth.length);
    const totals = truth.map(() => new Float64Array(testRows));
    const { trees, offset } = cellForest({ ...cell, alpha, pi }, ntree);
    for (const tree of trees) {
      const response = meanOfTrees([tree], columns, truth.length, offset);
      addInto(treeErrors, errorsOf(response, truth));
      totals.forEach((total, arm) => addInto(total, response[arm]));
    }
    const forest = totals.map((total) => total.map((sum) => sum / ntree));
    return {
      tree: Array.from(treeErrors, (sum) => rounded(sum / ntree)) as Errors,
      forest: Array.from(errorsOf(forest, truth), rounded) as Errors,
    };
  },
};

/** Lemmas 2 and 3: the size of leaves against n, `alpha` and `pi`. */
export const leaves: PaperSimulation<LeavesCell, LeavesResult> = {
  name: "leaves",
  protocol: LEAVES,
  cells: COMMON.powers.flatMap((power) =>
    LEAVES.alphas.flatMap((alpha) =>
      LEAVES.pis.flatMap((pi) => COMMON.sizes.map((perArm) => ({ power, alpha, pi, perArm, set: 1 }))),
    ),
  ),
  run(cell) {
    const { ntree, confidence } = LEAVES;
    const { features } = boundedScenario;

    const boxes = [...cellForest(cell, ntree).trees].flatMap((tree) => leafBoxes(tree, features));
    const average = (of: (box: Box) => number): number =>
      rounded(boxes.reduce((sum, box) => sum + box.mass * of(box), 0) / ntree);
    return {
      mass: average(({ mass }) => mass),
      lowMass: rounded(massQuantile(boxes, ({ mass }) => mass, 1 - confidence)),
      sides: features.map((_, feature) => average(({ sides }) => sides[feature])),
      highSide: rounded(
        Math.max(...features.map((_, at) => massQuantile(boxes, ({ sides }) => sides[at], confidence))),
      ),
    };
  },
};
