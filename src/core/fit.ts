import {
  between,
  type Check,
  checkOptions,
  checkValue,
  numberWhere,
  oneOf,
  PROPER_SHARE,
  SEED,
  show,
  wholeBetween,
  withDefaults,
} from "./checks.ts";
import { growForest, prepareNursery } from "./forest/forest.ts";
import { defaultSettings, type ForestSettings } from "./forest/settings.ts";
import { tuneMinSplit } from "./forest/tune.ts";
import type { Model } from "./model.ts";
import { objectiveOf } from "./scoring/objective.ts";
import { type Experiment, readExperiment } from "./table/experiment.ts";
import { ROLE_CHECKS, roleColumns, rowsByArm } from "./table/outcomes.ts";
import type { Roles, Table } from "./types.ts";
import { trainingWarnings } from "./warnings.ts";

export type FitOptions = Roles &
  Partial<Omit<ForestSettings, "minSplit">> & {
    /** Default: every other column. Numbers are numeric, and text is categorical. */
    features?: string[];
    /** The fewest rows of an arm that give a node its own estimate. `"auto"` chooses it by validation. */
    minSplit?: number | "auto";
  };

const COUNT: Check = numberWhere(
  "a whole number from 1 up",
  (value) => Number.isInteger(value) && value >= 1,
);

const OPTION_CHECKS: Record<keyof FitOptions, Check> = {
  ...ROLE_CHECKS,
  features: {
    allowed: "a list of column names",
    accepts: (names) => Array.isArray(names) && names.every((name) => typeof name === "string"),
  },
  method: oneOf("ucts", "cts"),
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
};

/** Trains a forest on a randomised experiment. */
export function fit(table: Table, options: FitOptions = {}): Model {
  checkOptions("fit", options, OPTION_CHECKS);
  const { experiment, rowsLeftOut } = readExperiment(table, options);
  const { arms, features } = experiment;
  checkArms(experiment);
  const { goal = "max", costs = {} } = options;
  const objective = objectiveOf(arms, goal, costs);

  const settings = forestSettings(options, features.length);
  if (options.minSplit === "auto") settings.minSplit = tuneMinSplit(experiment, objective, settings);
  const forest = growForest(prepareNursery(experiment, objective, settings), settings);
  return {
    arms,
    settings: {
      ...settings,
      ...roleColumns(options),
      control: arms[0],
      goal,
      costs: { ...costs },
      features: features.map(({ name }) => name),
    },
    rowsLeftOut,
    warnings: trainingWarnings(experiment, rowsLeftOut, settings, forest.trees),
    engine: { features, forest },
  };
}

function forestSettings(options: FitOptions, featureCount: number): ForestSettings {
  const minSplit = options.minSplit === "auto" ? undefined : options.minSplit;
  const settings = withDefaults(defaultSettings(options.method ?? "ucts", featureCount), {
    ...options,
    minSplit,
  });
  checkValue("mtry", settings.mtry, wholeBetween(1, featureCount));
  if (settings.method === "ucts" && settings.leaves === "inherited") {
    throw new Error('leaves: "inherited" is for method "cts" only. With "ucts", leaves must be "mean".');
  }
  return settings;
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
}
