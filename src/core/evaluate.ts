import { pick } from "./arrays.ts";
import { ARM_NAME, checkOptions, checkValue, COLUMN_NAMES, isRecord, oneOf, show } from "./checks.ts";
import { expectedResponses } from "./methods/learners/nuisance.ts";
import { HeldOutScorer } from "./scoring/held-out.ts";
import { objectiveOf } from "./scoring/objective.ts";
import { qiniScores, rankedUplift } from "./scoring/qini.ts";
import { countRows } from "./table/columns.ts";
import { DESIGN_CHECKS } from "./table/design.ts";
import { featureNames, roleNames } from "./table/experiment.ts";
import { codeFeatures, describeFeature } from "./table/features.ts";
import { armIndex, readOutcomes, ROLE_CHECKS } from "./table/outcomes.ts";
import { checkClusters } from "./table/resampling.ts";
import type { Design, Estimate, Prediction, Roles, Table } from "./types.ts";

export type EvaluateOptions = Roles &
  Design & {
    /**
     * `"adjusted"` (the default) subtracts each arm's mean first, and `"doubly-robust"` what the features
     * predict, which narrows the intervals. `"plain"` is the paper's estimator.
     */
    estimator?: "adjusted" | "plain" | "doubly-robust";
    /** What `"doubly-robust"` adjusts for. Default: every other column. None may date from after the treatment. */
    features?: string[];
    /** The fixed arm that `gain` compares with. Default: the control. */
    over?: string;
  };

export type Evaluation = Estimate & {
  /** The rule's value minus a fixed arm's, paired row by row. Where lower is better, a gain is negative. */
  gain: Estimate & { over: string };
  /** The value of giving every row one arm. */
  arms: (Estimate & { arm: string })[];
  /** The modified uplift curve at shares 0, 0.01, …, 1. */
  curve: (Estimate & { share: number })[];
  /** The area between the Qini curve and the random line, per person. Positive is good, whatever the goal. */
  qini: Estimate;
  /** Rows that lack an arm or a response, or that could not have got every arm. */
  rowsLeftOut: number;
};

/** Estimates what following `prediction` is worth, from rows of an experiment that the model never saw. */
export function evaluate(table: Table, prediction: Prediction, options: EvaluateOptions = {}): Evaluation {
  checkOptions("evaluate", options, {
    ...ROLE_CHECKS,
    estimator: oneOf("adjusted", "plain", "doubly-robust"),
    ...DESIGN_CHECKS,
    features: COLUMN_NAMES,
    over: ARM_NAME,
  });
  checkPrediction(prediction, countRows(table));
  const { outcomes, rows, rowsLeftOut } = readOutcomes(table, options, prediction.arms);
  const { arms } = outcomes;
  const taken = roleNames(options);
  checkClusters(outcomes);
  const control = armIndex(prediction.arms, options.control ?? arms[0], "control");
  const over = armIndex(arms, options.over ?? arms[control], "over");
  const objective = objectiveOf(arms, options.goal ?? prediction.goal, options.costs ?? prediction.costs);
  const rule = {
    response: prediction.response.map((arm) => pick(arm, rows)),
    best: pick(prediction.best, rows),
  };

  const { estimator = "adjusted" } = options;
  const expected = (): Float64Array[] => {
    const features = featureNames(table, options.features, taken).map((name) => describeFeature(table, name));
    const columns = codeFeatures(table, features).map((column) => pick(column, rows));
    return expectedResponses({ ...outcomes, features, columns }, 1);
  };
  const scorer = new HeldOutScorer(
    outcomes,
    objective,
    estimator === "doubly-robust" ? expected() : estimator,
  );
  const uplift = rankedUplift(rule.response, objective, control, (arm, row) => scorer.ofArm(arm)[row]);
  const advised = scorer.ofRule(rule.best);
  return {
    ...scorer.estimate(advised),
    gain: {
      ...scorer.estimate(scorer.ofArm(over).map((fixed, row) => advised[row] - fixed)),
      over: arms[over],
    },
    arms: arms.map((arm, index) => ({ arm, ...scorer.estimate(scorer.ofArm(index)) })),
    curve: scorer.curve(rule, control),
    qini: scorer.estimate(qiniScores(uplift)),
    rowsLeftOut,
  };
}

function checkPrediction(prediction: Prediction, rowCount: number): void {
  if (!isRecord(prediction) || !Array.isArray(prediction.arms) || !Array.isArray(prediction.response)) {
    throw new Error("prediction must be { arms, response, best }, as predict and truth return it.");
  }
  const { arms, response, best, goal, costs } = prediction;
  if (arms.length < 2 || new Set(arms).size < arms.length || arms.some((arm) => typeof arm !== "string")) {
    throw new Error("prediction.arms must name two or more different arms, as text.");
  }
  if (response.length !== arms.length) {
    throw new Error(`prediction.response must have a list for each of its ${arms.length} arms.`);
  }
  if ([best, ...response].some((values) => values?.length !== rowCount)) {
    throw new Error(
      `prediction must have ${rowCount} rows, as the table does. Predict on the table that you evaluate.`,
    );
  }
  for (let row = 0; row < rowCount; row++) {
    if (typeof best[row] !== "number" || arms[best[row]] === undefined) {
      throw new Error(
        `prediction.best must hold indices into arms, but row ${row + 1} is ${show(best[row])}.`,
      );
    }
    if (!response.every((values) => Number.isFinite(values[row]))) {
      throw new Error(`prediction.response must hold finite numbers, but row ${row + 1} does not.`);
    }
  }
  if (goal !== undefined) checkValue("prediction.goal", goal, ROLE_CHECKS.goal);
  if (costs !== undefined) checkValue("prediction.costs", costs, ROLE_CHECKS.costs);
}
