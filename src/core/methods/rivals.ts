import { spread } from "../arrays.ts";
import { checkValue, show } from "../checks.ts";
import { advise, type Objective, TIE_TOLERANCE } from "../scoring/objective.ts";
import type { Rule } from "../scoring/ranking.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import { adaBoost } from "./sma-ada.ts";
import type { Learner, LearnerSettings } from "./learner.ts";
import type { RivalMethod } from "./methods.ts";
import { nearestNeighbours } from "./sma-knn.ts";
import { randomForest } from "./sma-rf.ts";
import { supportVectors } from "./sma-svr.ts";
import { upliftForest } from "./uplift-rf.ts";
import { type Validation, validationOf } from "./validation.ts";

const LEARNERS: Record<RivalMethod, Learner<LearnerSettings, unknown>> = {
  "sma-rf": randomForest,
  "sma-knn": nearestNeighbours,
  "sma-svr": supportVectors,
  "sma-ada": adaBoost,
  "uplift-rf": upliftForest,
};

export type RivalOptions = { method: RivalMethod; seed: number; learner?: LearnerSettings };

/** A trained rival. It is plain data. */
export type Rival = {
  method: RivalMethod;
  /** Its settings as they were used, given or tuned. */
  learner: LearnerSettings;
  /** What stood in for the exact learner, if anything did. */
  approximation?: string;
  objective: Objective;
  tieGap: number;
  fitted: unknown;
};

/** Why a rival cannot learn from an experiment, or nothing if it can. */
export function rivalRefusal(method: RivalMethod, experiment: Experiment): string | undefined {
  return LEARNERS[method].refusal?.(experiment);
}

export function learnerSettingNames(method: RivalMethod): string[] {
  return Object.keys(LEARNERS[method].checks(1));
}

function tunedSettings(experiment: Experiment, objective: Objective, options: RivalOptions): LearnerSettings {
  const { method, seed } = options;
  const checks = LEARNERS[method].checks(experiment.features.length);
  const given = Object.entries(options.learner ?? {}).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(checks, name)) {
      throw new Error(
        `learner has no setting ${show(name)} for ${show(method)}. Its settings are ${Object.keys(checks).join(", ")}.`,
      );
    }
    checkValue(`learner.${name}`, value, checks[name as keyof LearnerSettings]);
  }
  const refusal = rivalRefusal(method, experiment);
  if (refusal) throw new Error(refusal);
  if (!Number.isFinite(spread(experiment.response))) {
    throw new Error("The responses are too large to square. Divide them by a power of ten.");
  }
  let split: Validation | undefined;
  const validation = (): Validation => (split ??= validationOf(experiment, objective, seed));
  return LEARNERS[method].tune({ experiment, seed, given: Object.fromEntries(given), validation });
}

/** Tunes whatever `options.learner` leaves open, on the validation rows that our forests use, then trains on all rows. */
export function trainRival(experiment: Experiment, objective: Objective, options: RivalOptions): Rival {
  const { method, seed } = options;
  const learner = tunedSettings(experiment, objective, options);
  const approximation = LEARNERS[method].approximation?.(experiment, learner);
  const { response } = experiment;
  return {
    method,
    learner,
    ...(approximation && { approximation }),
    objective,
    tieGap: TIE_TOLERANCE * spread(response) + 64 * Number.EPSILON * Math.abs(response[0]),
    fitted: LEARNERS[method].train(experiment, learner, seed),
  };
}

/** Each arm's expected response, `[arm][row]`, and the advised arm. */
export function rivalRule({ method, fitted, objective, tieGap }: Rival, columns: CodedColumns): Rule {
  const response = LEARNERS[method].predict(fitted, columns);
  return { response, best: advise(response, objective, tieGap) };
}

/** What `trainRival` and then `rivalRule` would predict. A forest is scored tree by tree, and not kept. */
export function forecastRival(
  experiment: Experiment,
  objective: Objective,
  options: RivalOptions,
  columns: CodedColumns,
): { learner: LearnerSettings; response: Float64Array[] } {
  const { train, predict, forecast } = LEARNERS[options.method];
  const learner = tunedSettings(experiment, objective, options);
  const response =
    forecast?.(experiment, learner, options.seed, columns) ??
    predict(train(experiment, learner, options.seed), columns);
  return { learner, response };
}
