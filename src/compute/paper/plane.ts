import { mean } from "../../core/arrays.ts";
import { forestOf, growTrees, predictForest } from "../../core/forest/algorithm.ts";
import { growerFor } from "../../core/forest/grower.ts";
import type { ForestSettings } from "../../core/forest/settings.ts";
import { paper2d } from "../../core/scenarios/paper-2d.ts";
import { drawExperiment, expectedResponse } from "../../core/scenarios/sample.ts";
import type { CodedColumns } from "../../core/table/features.ts";
import { variantSettings } from "./methods.ts";
import { type PaperSimulation, rounded, sets } from "./simulation.ts";
import {
  adviceOf,
  type Benchmarks,
  type Responses,
  trueValue,
  underAdvice,
} from "../simulation/true-value.ts";

const LEVELS = 3;
const SIDE = 100;
const COMMON = { scenario: "2d", perArm: 1000, ntree: 400, mtry: 1, gridPoints: 200 };

/** The paper tunes on 20 training sets, then judges on others. */
export const TUNING = {
  ...COMMON,
  sets: 20,
  rhos: [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8],
  minSplits: [10, 20, 40, 80, 160, 320],
};
export const PLANE = { ...COMMON, sets: 50, firstSet: TUNING.sets + 1, rho: 0.5, minSplit: 80 };

export const PLANE_METHODS = ["ucts", "cts", "cts-inherited"] as const;
export type PlaneMethod = (typeof PLANE_METHODS)[number];

/** The advice along x1 on one level of x2: the first arm, and the values of x1 at which it changes. */
export type LevelAdvice = { first: number; flips: number[] };

export type PlaneCell = { method: PlaneMethod; set: number };
export type PlaneResult = { value: number; optimism: number; strips: LevelAdvice[] };

const { gridPoints } = COMMON;
const GRID: CodedColumns = [
  Float64Array.from(
    { length: LEVELS * gridPoints },
    (_, at) => (((at % gridPoints) + 0.5) * SIDE) / gridPoints,
  ),
  Float64Array.from({ length: LEVELS * gridPoints }, (_, at) => Math.floor(at / gridPoints)),
];
const TRUTH = expectedResponse(paper2d, GRID, {});

function stripsOf(advice: Uint8Array): LevelAdvice[] {
  return sets(LEVELS, 0).map((level) => {
    const along = advice.subarray(level * gridPoints, (level + 1) * gridPoints);
    const changes = sets(gridPoints - 1).filter((point) => along[point] !== along[point - 1]);
    return { first: along[0], flips: changes.map((point) => (point * SIDE) / gridPoints) };
  });
}

export const TRUE_STRIPS: LevelAdvice[] = stripsOf(adviceOf(TRUTH));
export const PLANE_BENCHMARKS: Benchmarks = {
  fixed: mean(TRUTH[0]),
  optimal: trueValue(TRUTH, adviceOf(TRUTH)),
};

/** Changes of advice on each half of x1. One exactly in the middle, as the truth's are, counts half on each. */
export function roughness(strips: readonly LevelAdvice[]): { left: number; right: number } {
  const flips = strips.flatMap((strip) => strip.flips);
  const right = flips.reduce((count, x1) => count + (Math.sign(x1 - SIDE / 2) + 1) / 2, 0);
  return { left: flips.length - right, right };
}

function gridResponse(method: PlaneMethod, set: number, tuned: Partial<ForestSettings>): Responses {
  const { perArm, ntree, mtry } = COMMON;
  const settings = { ...variantSettings(method, GRID.length), ntree, mtry, seed: set, ...tuned };
  const grower = growerFor(drawExperiment(paper2d, { perArm, seed: set }), settings);
  return predictForest(forestOf(grower, growTrees(grower, settings)), GRID).response;
}

function planeCells(firstSet: number): PlaneCell[] {
  return sets(PLANE.sets, firstSet).flatMap((set) => PLANE_METHODS.map((method) => ({ method, set })));
}

/** Figures 2 and 3: the rules that UCTS and CTS learn on the two-dimensional scenario, and their true values. */
export const plane: PaperSimulation<PlaneCell, PlaneResult> = {
  name: "plane",
  protocol: PLANE,
  cells: planeCells(PLANE.firstSet),
  run({ method, set }) {
    const response = gridResponse(method, set, { rho: PLANE.rho, minSplit: PLANE.minSplit });
    const advice = adviceOf(response);
    const value = trueValue(TRUTH, advice);
    const optimism = mean(underAdvice(response, advice)) - value;
    return { value: rounded(value), optimism: rounded(optimism), strips: stripsOf(advice) };
  },
};

/** CTS grows on a whole bootstrap sample, so its cells have `rho` 1. */
export type TuningCell = { method: "ucts" | "cts"; rho: number; set: number };
/** The true value at each `minSplit` of the grid. */
export type TuningResult = { values: number[] };

/** The search behind the paper's `rho` 0.5 and `min_split` 80. */
export const tuning: PaperSimulation<TuningCell, TuningResult> = {
  name: "tuning",
  protocol: TUNING,
  cells: sets(TUNING.sets).flatMap((set): TuningCell[] => [
    ...TUNING.rhos.map((rho) => ({ method: "ucts" as const, rho, set })),
    { method: "cts", rho: 1, set },
  ]),
  run: ({ method, rho, set }) => ({
    values: TUNING.minSplits.map((minSplit) =>
      rounded(trueValue(TRUTH, adviceOf(gridResponse(method, set, { rho, minSplit })))),
    ),
  }),
};
