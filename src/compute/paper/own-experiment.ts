/** The protocol of figures 5 and 6 on a real experiment, which has no truth: only its test people can judge. */

import type { PreparedExperiment } from "../../core/analysis/prepare.ts";
import type { Review } from "../../core/analysis/setup/review.ts";
import { largestAt, mean } from "../../core/arrays.ts";
import type { CurvePoint } from "../../core/scoring/curve.ts";
import { HeldOutScorer } from "../../core/scoring/held-out.ts";
import { advise, roundingGap } from "../../core/scoring/objective.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import { holdOut, unitCounts } from "../../core/table/resampling.ts";
import type { Estimate } from "../../core/types.ts";
import { tuneAndPredict } from "./methods.ts";
import { PRICING, SEVEN_METHODS, type SevenMethod } from "./pricing.ts";

/** The paper tries 3 of its 9 features at a node. */
const FEATURES_TRIED = PRICING.forest.mtry / 9;

/** What needs no method. `single` is the treatment that did best on the training people. */
export type Baselines = {
  trainingPeople: number;
  testPeople: number;
  control: Estimate;
  single: { arm: number; value: Estimate };
};

export type MethodResult = {
  method: SevenMethod;
  value: Estimate;
  /** Its value minus that of giving everyone the best single treatment, paired by person. */
  overSingle: Estimate;
  curve: CurvePoint[];
  /** The advised arm of each test person. */
  advice: Uint8Array;
};

/** The seven methods, without any that cannot learn from such data. */
export function suitedMethods({ unsuited = [] }: Review): SevenMethod[] {
  return SEVEN_METHODS.filter((method) => !unsuited.includes(method));
}

export function obstacleToProtocol({ obstacle, setup }: Review): string | undefined {
  if (obstacle || setup.features.length > 0) return obstacle;
  return "No feature is in use, so the methods have nothing to learn from. Choose a column that was known before the treatment.";
}

/** One random split of an experiment, three quarters for training and one for the test. */
export class SplitExperiment {
  private readonly prepared: PreparedExperiment;
  private readonly seed: number;
  private readonly training: Experiment;
  private readonly test: Experiment;
  private readonly scorer: HeldOutScorer;
  private readonly singleArm: number;

  constructor(prepared: PreparedExperiment, seed: number) {
    const { experiment, objective, design } = prepared;
    const { training, heldOut } = holdOut(experiment, 1 / (1 + PRICING.trainingRowsPerTestRow), seed);
    if (design.lacks === "clusters" || Math.min(...unitCounts(heldOut)) < 2)
      throw new Error(
        "Too few groups were randomised to set a quarter of them aside. It takes 6 in each treatment.",
      );
    if (design.lacks)
      throw new Error(
        "The treatments cannot be compared in this file. Open it under “Your data” to see why.",
      );
    const onTraining = new HeldOutScorer(training, objective, "adjusted");
    this.prepared = prepared;
    this.seed = seed;
    this.training = training;
    this.test = heldOut;
    this.scorer = new HeldOutScorer(heldOut, objective, "adjusted");
    this.singleArm = largestAt(experiment.arms.map((_, arm) => objective.sign * mean(onTraining.ofArm(arm))));
  }

  baselines(): Baselines {
    const { scorer, singleArm: arm } = this;
    return {
      trainingPeople: this.training.arm.length,
      testPeople: this.test.arm.length,
      control: scorer.estimate(scorer.ofArm(0)),
      single: { arm, value: scorer.estimate(scorer.ofArm(arm)) },
    };
  }

  run(method: SevenMethod): MethodResult {
    const { training, test, scorer, seed } = this;
    const { objective } = this.prepared;
    const mtry = Math.max(1, Math.round(FEATURES_TRIED * test.columns.length));
    const { responses } = tuneAndPredict(method, training, test.columns, {
      forest: { ...PRICING.forest, mtry, seed },
      trials: PRICING.trials,
      sizes: [PRICING.forest.ntree],
      objective,
    });
    const [response] = responses;
    const advice = advise(response, objective, roundingGap(response));
    const scores = scorer.ofRule(advice);
    return {
      method,
      value: scorer.estimate(scores),
      overSingle: this.difference(scores, scorer.ofArm(this.singleArm)),
      curve: scorer.curve({ response, best: advice }, 0),
      advice,
    };
  }

  /** The value of one piece of advice minus that of each other, paired by person. */
  leads(advice: Uint8Array, others: Uint8Array[]): Estimate[] {
    const scores = this.scorer.ofRule(advice);
    return others.map((other) => this.difference(scores, this.scorer.ofRule(other)));
  }

  private difference(scores: Float64Array, others: Float64Array): Estimate {
    return this.scorer.estimate(scores.map((score, row) => score - others[row]));
  }
}
