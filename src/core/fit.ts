import {
  between,
  type Check,
  checkOptions,
  COLUMN_NAMES,
  isRecord,
  numberWhere,
  oneOf,
  PROPER_SHARE,
  SEED,
  show,
  wholeBetween,
} from "./checks.ts";
import type { ForestMethod, ForestSettings } from "./forest/settings.ts";
import type { OtherMethod } from "./methods/catalogue.ts";
import { METHOD_NAMES } from "./methods/descriptions.ts";
import { withForms } from "./methods/forms.ts";
import { type Model, type OtherSettings, trainModel, type TrainOptions } from "./methods/model.ts";
import { DESIGN_CHECKS } from "./table/design.ts";
import { type Experiment, readExperiment } from "./table/experiment.ts";
import { ROLE_CHECKS, rowsByArm } from "./table/outcomes.ts";
import { checkClusters } from "./table/resampling.ts";
import type { Table } from "./types.ts";

export type FitOptions = TrainOptions & {
  /** Default: every other column. Numbers are numeric, and text is categorical. */
  features?: string[];
};

const COUNT: Check = numberWhere(
  "a whole number from 1 up",
  (value) => Number.isInteger(value) && value >= 1,
);

const OPTION_CHECKS: Record<keyof FitOptions, Check> = {
  ...ROLE_CHECKS,
  ...DESIGN_CHECKS,
  features: COLUMN_NAMES,
  method: oneOf(...METHOD_NAMES),
  seed: SEED,
  ntree: wholeBetween(1, 100_000),
  mtry: COUNT,
  pi: between(0, 1),
  rho: PROPER_SHARE,
  minSplit: {
    allowed: `${COUNT.allowed}, or "auto"`,
    accepts: (value) => value === "auto" || COUNT.accepts(value),
  },
  nReg: numberWhere("a number from 0 up", (value) => value >= 0),
  alpha: between(0, 0.5),
  leaves: oneOf("mean", "inherited"),
  splits: oneOf("exact", "fast"),
  centre: oneOf(true, false),
  intervals: oneOf(true, false),
  learner: { allowed: "an object of settings, such as { k: 50 }", accepts: isRecord },
};

/** Trains UCTS, or another method, on a randomised experiment. */
export function fit(table: Table, options?: FitOptions & { method?: ForestMethod }): Model<ForestSettings>;
export function fit(table: Table, options: FitOptions & { method: OtherMethod }): Model<OtherSettings>;
export function fit(table: Table, options?: FitOptions): Model;
export function fit(table: Table, options: FitOptions = {}): Model {
  checkOptions("fit", options, OPTION_CHECKS);
  const { experiment, ...leftOut } = readExperiment(table, options);
  checkArms(experiment);
  return trainModel({ ...experiment, features: withForms(experiment.features, table) }, options, leftOut);
}

function checkArms(experiment: Experiment): void {
  const { arms } = experiment;
  if (arms.length < 2) {
    throw new Error(
      `Every row has the arm ${show(arms[0])}. Give rows of a control and of at least one other arm.`,
    );
  }
  for (const [arm, { length }] of rowsByArm(experiment).entries()) {
    if (length >= 2) continue;
    throw new Error(
      `Arm ${show(arms[arm])} has ${length === 1 ? "only 1 row" : "0 rows"} with a response, and every arm needs ` +
        "at least 2. Remove its rows, or correct the label if it is a slip.",
    );
  }
  checkClusters(experiment);
}
