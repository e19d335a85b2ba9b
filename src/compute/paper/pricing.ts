import { mean } from "../../core/arrays.ts";
import { boarding } from "../../core/scenarios/boarding.ts";
import { drawExperiment, expectedResponse } from "../../core/scenarios/sample.ts";
import { upliftCurve } from "../../core/scoring/curve.ts";
import { HeldOutScorer } from "../../core/scoring/held-out.ts";
import { meanOfRows } from "../../core/scoring/intervals.ts";
import { objectiveOf } from "../../core/scoring/objective.ts";
import { rankByUplift } from "../../core/scoring/ranking.ts";
import { VALIDATION_SHARE } from "../../core/scoring/validation.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import type { Estimate } from "../../core/types.ts";
import { type Chosen, tuneAndPredict } from "./methods.ts";
import { type PaperSimulation, rounded } from "./simulation.ts";
import { adviceOf, type Responses, trueValue, underAdvice } from "../simulation/true-value.ts";

export const SEVEN_METHODS = ["ucts", "cts", "uplift-rf", "sma-rf", "sma-knn", "sma-svr", "sma-ada"] as const;
export type SevenMethod = (typeof SEVEN_METHODS)[number];

/** The truth; the paper's seven methods; and UCTS again with the `min_split` that the airline's data chose. */
export const PRICING_METHODS = ["optimal", ...SEVEN_METHODS, "ucts-as-printed"] as const;
export type PricingMethod = (typeof PRICING_METHODS)[number];

export const PRICING = {
  scenario: "boarding",
  /** The paper's size, and one that a browser runs in a minute or so. */
  sizes: [225_000, 9000],
  trainingRowsPerTestRow: 3,
  validationShare: VALIDATION_SHARE,
  forest: { ntree: 400, mtry: 3, rho: 0.45, nReg: 0, splits: "fast" as const },
  printedMinSplit: 5,
  trials: { trees: 50, mostLeaves: 4000 },
  curveStep: 5,
};

export type PricingCell = { method: PricingMethod; perArm: number; set: number };

export type PricingResult = {
  /** Revenue per passenger as the paper measures it, from the test rows' purchases. */
  measured: Estimate;
  /** The same rule's revenue from the test rows' true chances of buying. */
  value: number;
  /** The true revenue of each fixed price. */
  fixed: number[];
  /** The modified uplift curve at shares 0, 0.05, …, 1: true, measured, and the measured one's 95% margin. */
  curve: { value: number[]; measured: number[]; margin: number[] };
  chosen: Chosen;
};

function score(test: Experiment, truth: Responses, response: Responses): Omit<PricingResult, "chosen"> {
  const objective = objectiveOf(test.arms);
  const rule = { response, best: adviceOf(response) };
  const scorer = new HeldOutScorer(test, objective, "adjusted");
  const { value, low, high } = meanOfRows(scorer.ofRule(rule.best));
  const kept = (_: unknown, step: number): boolean => step % PRICING.curveStep === 0;
  const measured = scorer.curve(rule, 0).filter(kept);
  const exact = upliftCurve(rankByUplift(rule, objective, 0), underAdvice(truth, rule.best), truth[0]).filter(
    kept,
  );
  return {
    measured: { value: rounded(value), low: rounded(low), high: rounded(high) },
    value: rounded(trueValue(truth, rule.best)),
    fixed: truth.map((arm) => rounded(mean(arm))),
    curve: {
      value: exact.map((point) => rounded(point.value)),
      measured: measured.map((point) => rounded(point.value)),
      margin: measured.map((point) => rounded(point.high - point.value)),
    },
  };
}

function run({ method, perArm, set }: PricingCell): PricingResult {
  const test = drawExperiment(
    boarding,
    { perArm: perArm / PRICING.trainingRowsPerTestRow, seed: set },
    "testRows",
  );
  const truth = expectedResponse(boarding, test.columns, {});
  if (method === "optimal") return { ...score(test, truth, truth), chosen: {} };

  const asPrinted = method === "ucts-as-printed";
  const training = drawExperiment(boarding, { perArm, seed: set });
  const { chosen, responses } = tuneAndPredict(asPrinted ? "ucts" : method, training, test.columns, {
    forest: { ...PRICING.forest, seed: set, ...(asPrinted && { minSplit: PRICING.printedMinSplit }) },
    trials: PRICING.trials,
    sizes: [PRICING.forest.ntree],
  });
  return { ...score(test, truth, responses[0]), chosen };
}

/** Figures 5 and 6: revenue and modified uplift curves on simulated priority boarding. */
export const pricing: PaperSimulation<PricingCell, PricingResult> = {
  name: "pricing",
  protocol: PRICING,
  cells: PRICING.sizes.flatMap((perArm) => PRICING_METHODS.map((method) => ({ method, perArm, set: 1 }))),
  run,
};
