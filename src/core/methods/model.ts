import { extent, pick } from "../arrays.ts";
import { isRecord, show, showList } from "../checks.ts";
import type { ForestSettings } from "../forest/settings.ts";
import { objectiveOf } from "../scoring/objective.ts";
import { designOf } from "../table/design.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import { type OutcomesRead, roleColumns, rowsByArm } from "../table/outcomes.ts";
import { sampleRows } from "../table/resampling.ts";
import type { Design, Estimate, Progress, Roles } from "../types.ts";
import { type LearnerSettings, type MethodName, METHODS, type OtherMethod } from "./catalogue.ts";
import { distilled, imitate } from "./distilled.ts";
import type { ModelFeature } from "./forms.ts";
import type { Member, Method, MethodOptions, Predicting } from "./method.ts";
import type { SimpleRule } from "./simple-rule.ts";

export type OtherSettings = { method: OtherMethod; seed: number; learner: LearnerSettings; intervals?: true };

/** Those of a small model, which `distil` makes. */
export type DistilledSettings = {
  method: "distilled";
  seed: number;
  learner: LearnerSettings & { leaves: number };
};

/** How a simpler way of advising did beside the full model, on held-out people. */
export type Kept = {
  /** The share of the people to whom both give the same advice. */
  agreement: number;
  /** Its share of the full model's gain over the best single arm. Absent where that gain is within noise. */
  share?: Estimate;
};

/** What a method learned. It is plain data, so it can pass between workers. */
export type Model<Settings = ForestSettings | OtherSettings | DistilledSettings> = {
  /** The control first. */
  arms: string[];
  /** Every setting as it was used, with defaults filled in and tuned settings resolved. */
  settings: Settings & Required<Roles> & Design & { features: string[] };
  /** Rows that lack an arm or a response, or that could not have got every arm. */
  rowsLeftOut: number;
  warnings: string[];
  /** What went into a blend. */
  members?: Member[];
  /** From `analyse`: a model small enough for `toSql`, and a rule that can be followed by hand. */
  small?: Model;
  rule?: SimpleRule;
  /** Absent where the analysis could compare nothing. */
  kept?: { small: Kept; rule: Kept };
  /** @internal */
  engine: { features: ModelFeature[] };
};

export type TrainOptions = Roles &
  Design &
  MethodOptions<LearnerSettings> & {
    /** Default `"ucts"`. */
    method?: MethodName;
  };

const SMALL_ARM_ROWS = 10;
const DEFAULT_LEAVES = 500;
/** A small model is shown at most this many rows for each of its leaves, and may always be shown the least. */
const IMITATED_ROWS = { perLeaf: 20, least: 10_000 };

/** `call` shows the order of the arguments, since swapping them is the likely slip. */
export function checkModel(model: Model, call: string): void {
  if (!isRecord(model) || !isRecord(model.engine) || !isRecord(model.settings))
    throw new Error(`model must be a result of fit. The order of arguments is ${call}.`);
}

export function predictingOf(method: Model["settings"]["method"]): Predicting {
  return method === "distilled" ? distilled : METHODS[method];
}

/** `fit`, on an experiment that is already coded and checked. */
export function trainModel(
  experiment: Experiment,
  options: TrainOptions,
  leftOut: Pick<OutcomesRead, "rowsLeftOut" | "incomparable"> = { rowsLeftOut: 0, incomparable: 0 },
  onProgress?: Progress,
): Model {
  const { arms, features } = experiment;
  const { method = "ucts", goal = "max", costs = {} } = options;
  const task = { experiment, objective: objectiveOf(arms, goal, costs), onProgress };
  if (options.intervals && !METHODS[method].givesIntervals) {
    const able = Object.entries(METHODS).flatMap(([name, { givesIntervals }]) =>
      givesIntervals ? name : [],
    );
    throw new Error(`intervals is for the methods ${showList(able)}, but method is ${show(method)}.`);
  }
  const { settings, warnings, members, engine } = METHODS[method].fit(task, { ...options, method });
  const roles = {
    ...roleColumns(options),
    control: arms[0],
    goal,
    costs: { ...costs },
    ...designOf(options),
  };
  return {
    arms,
    settings: { ...settings, ...roles, features: features.map(({ name }) => name) } as Model["settings"],
    rowsLeftOut: leftOut.rowsLeftOut,
    warnings: [
      ...dataWarnings(experiment, leftOut.rowsLeftOut - leftOut.incomparable, leftOut.incomparable),
      ...warnings,
    ],
    ...(members && { members }),
    engine: { features, ...engine },
  };
}

/** `predict`, on columns that are already coded. */
export function predictColumns(
  { settings, engine }: Model,
  columns: CodedColumns,
  skipsIntervals?: boolean,
): ReturnType<Method["predict"]> {
  return predictingOf(settings.method).predict(engine, columns, skipsIntervals);
}

/** `distil`, on columns that are already coded. */
export function distilColumns(
  model: Model,
  allColumns: CodedColumns,
  leaves: number = DEFAULT_LEAVES,
): Model {
  const { arms, settings, rowsLeftOut, warnings } = model;
  const { seed, treatment, response, control, goal, costs } = settings;
  const { features } = model.engine;
  const rows = sampleRows(
    allColumns[0].length,
    Math.max(IMITATED_ROWS.least, IMITATED_ROWS.perLeaf * leaves),
  );
  const columns = allColumns.map((column) => pick(column, rows));
  const { response: predicted, tieGap } = predictColumns(model, columns, true);
  const objective = objectiveOf(arms, goal, costs);
  const fitted = imitate({ features, columns }, predicted, objective, leaves);
  const made = { method: "distilled", learner: { leaves } } as const;
  const engine = { features, rival: { ...made, objective, tieGap, fitted } };
  const roles = { treatment, response, control, goal, costs: { ...costs }, ...designOf(settings) };
  return {
    arms: [...arms],
    settings: { ...made, seed, ...roles, features: [...settings.features] },
    rowsLeftOut,
    warnings: [...warnings],
    engine,
  };
}

/** What any method should say of its rows. */
function dataWarnings(experiment: Experiment, rowsLeftOut: number, incomparable: number): string[] {
  const warnings: string[] = [];
  if (rowsLeftOut > 0) {
    const rows = rowsLeftOut === 1 ? "1 row was" : `${rowsLeftOut} rows were`;
    warnings.push(`${rows} left out for lack of an arm or a response.`);
  }
  if (incomparable > 0) {
    warnings.push(
      `${incomparable} of the rows could not have got every arm, by their stratum or their propensity of 1, and so were left out.`,
    );
  }
  const sizes = rowsByArm(experiment).map((rows) => rows.length);
  for (const [arm, size] of sizes.entries()) {
    if (size >= SMALL_ARM_ROWS) continue;
    warnings.push(
      `Arm ${show(experiment.arms[arm])} has only ${size} rows, so its estimates are mostly noise.`,
    );
  }
  const [low, high] = extent(experiment.response);
  if (low === high) warnings.push(`Every response is ${low}, so there is nothing to learn.`);
  return warnings;
}
