import type { LearnerSettings } from "./methods/learner.ts";
import { isRival, RIVAL_METHODS, type RivalMethod } from "./methods/methods.ts";
import { learnerSettingNames, trainRival } from "./methods/rivals.ts";
import {
  between,
  type Check,
  checkOptions,
  checkValue,
  isRecord,
  numberWhere,
  oneOf,
  PROPER_SHARE,
  SEED,
  show,
  wholeBetween,
  withDefaults,
} from "./checks.ts";
import { growForest, prepareNursery } from "./forest/forest.ts";
import { defaultSettings, type ForestMethod, type ForestSettings } from "./forest/settings.ts";
import { tuneMinSplit } from "./forest/tune.ts";
import type { ForestModel, Model, RivalModel } from "./model.ts";
import { type Objective, objectiveOf } from "./scoring/objective.ts";
import { type Experiment, readExperiment } from "./table/experiment.ts";
import { ROLE_CHECKS, roleColumns, rowsByArm } from "./table/outcomes.ts";
import type { Roles, Table } from "./types.ts";
import { dataWarnings, trainingWarnings } from "./warnings.ts";

export type FitOptions = Roles &
  Partial<Omit<ForestSettings, "method" | "minSplit">> & {
    /** Default `"ucts"`. */
    method?: ForestMethod | RivalMethod;
    /** Default: every other column. Numbers are numeric, and text is categorical. */
    features?: string[];
    /** The fewest rows of an arm that give a node its own estimate. `"auto"` chooses it by validation. */
    minSplit?: number | "auto";
    /** A rival's own settings. Its main ones are chosen by validation unless they are given here. */
    learner?: LearnerSettings;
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
  method: oneOf("ucts", "cts", ...RIVAL_METHODS),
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
  learner: { allowed: "an object of settings, such as { k: 50 }", accepts: isRecord },
};

/** What depends on the method. `fit` adds the rest. */
type Training<Settings, Engine> = { settings: Settings; warnings: string[]; engine: Engine };

/** Trains UCTS, CTS or one of their rivals on a randomised experiment. */
export function fit(table: Table, options?: FitOptions & { method?: ForestMethod }): ForestModel;
export function fit(table: Table, options: FitOptions & { method: RivalMethod }): RivalModel;
export function fit(table: Table, options?: FitOptions): Model;
export function fit(table: Table, options: FitOptions = {}): Model {
  checkOptions("fit", options, OPTION_CHECKS);
  const { experiment, rowsLeftOut } = readExperiment(table, options);
  const { arms, features } = experiment;
  checkArms(experiment);
  const { method = "ucts", goal = "max", costs = {} } = options;
  const objective = objectiveOf(arms, goal, costs);

  const { settings, warnings, engine } = isRival(method)
    ? fitRival(method, experiment, objective, options, rowsLeftOut)
    : fitForest(method, experiment, objective, options, rowsLeftOut);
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
    warnings,
    engine: { features, ...engine },
  } as Model;
}

function fitForest(
  method: ForestMethod,
  experiment: Experiment,
  objective: Objective,
  options: FitOptions,
  rowsLeftOut: number,
): Training<ForestSettings, Omit<ForestModel["engine"], "features">> {
  if (Object.keys(options.learner ?? {}).length > 0) {
    throw new Error(
      `learner is for the rivals (${RIVAL_METHODS.join(", ")}). Give ${show(method)} its settings as options of fit.`,
    );
  }
  const settings = forestSettings(method, options, experiment.features.length);
  if (options.minSplit === "auto") settings.minSplit = tuneMinSplit(experiment, objective, settings);
  const forest = growForest(prepareNursery(experiment, objective, settings), settings);
  return {
    settings,
    warnings: trainingWarnings(experiment, rowsLeftOut, settings, forest),
    engine: { forest },
  };
}

/** One set of options can serve a whole comparison: a rival takes `ntree` and `mtry` if it has them, and names the rest. */
function fitRival(
  method: RivalMethod,
  experiment: Experiment,
  objective: Objective,
  options: FitOptions,
  rowsLeftOut: number,
): Training<object, Omit<RivalModel["engine"], "features">> {
  const { seed: defaultSeed, method: _, ...forestDefaults } = defaultSettings("ucts", 1);
  const given = (Object.keys(forestDefaults) as (keyof FitOptions)[]).filter(
    (name) => options[name] !== undefined,
  );
  const own = learnerSettingNames(method);
  const shared = Object.fromEntries(
    given.filter((name) => own.includes(name)).map((name) => [name, options[name]]),
  );
  const unused = given.filter((name) => !own.includes(name));

  const { seed = defaultSeed } = options;
  const rival = trainRival(experiment, objective, {
    method,
    seed,
    learner: { ...shared, ...options.learner },
  });
  const warnings = dataWarnings(experiment, rowsLeftOut);
  if (unused.length > 0) {
    warnings.push(
      `${show(method)} does not use ${unused.join(", ")}. Its own settings go in learner: ${own.join(", ")}.`,
    );
  }
  if (rival.approximation) warnings.push(rival.approximation);
  return { settings: { method, seed, learner: { ...rival.learner } }, warnings, engine: { rival } };
}

function forestSettings(method: ForestMethod, options: FitOptions, featureCount: number): ForestSettings {
  const minSplit = options.minSplit === "auto" ? undefined : options.minSplit;
  const settings = withDefaults(defaultSettings(method, featureCount), { ...options, method, minSplit });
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
