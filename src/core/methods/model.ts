import { extent } from "../arrays.ts";
import { show, showList } from "../checks.ts";
import type { ForestSettings } from "../forest/settings.ts";
import { objectiveOf } from "../scoring/objective.ts";
import { designOf } from "../table/design.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns, Feature } from "../table/features.ts";
import { type OutcomesRead, roleColumns, rowsByArm } from "../table/outcomes.ts";
import type { Design, Progress, Roles } from "../types.ts";
import { type LearnerSettings, type MethodName, METHODS, type OtherMethod } from "./catalogue.ts";
import type { Member, Method, MethodOptions } from "./method.ts";

export type OtherSettings = { method: OtherMethod; seed: number; learner: LearnerSettings; intervals?: true };

/** What a method learned. It is plain data, so it can pass between workers. */
export type Model<Settings = ForestSettings | OtherSettings> = {
  /** The control first. */
  arms: string[];
  /** Every setting as it was used, with defaults filled in and tuned settings resolved. */
  settings: Settings & Required<Roles> & Design & { features: string[] };
  /** Rows that lack an arm or a response, or that could not have got every arm. */
  rowsLeftOut: number;
  warnings: string[];
  /** What went into a blend. */
  members?: Member[];
  /** @internal */
  engine: { features: Feature[] };
};

export type TrainOptions = Roles &
  Design &
  MethodOptions<LearnerSettings> & {
    /** Default `"ucts"`. */
    method?: MethodName;
  };

const SMALL_ARM_ROWS = 10;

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
  return METHODS[settings.method].predict(engine, columns, skipsIntervals);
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
