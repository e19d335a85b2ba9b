import {
  type Check,
  checkOptions,
  COLUMN_NAME,
  COLUMN_NAMES,
  isRecord,
  numberWhere,
  oneOf,
  POSITIVE,
  SEED,
  show,
  showList,
} from "../checks.ts";
import type { MethodName } from "../methods/catalogue.ts";
import { METHOD_NAMES } from "../methods/descriptions.ts";
import { columnNamed, countRows } from "../table/columns.ts";
import { DESIGN_CHECKS, strataOf } from "../table/design.ts";
import { armIndex, ROLE_CHECKS } from "../table/outcomes.ts";
import type { Design, Progress, Roles, Table } from "../types.ts";
import { doJob } from "./jobs.ts";
import { DEFAULT_METHOD } from "./plan.ts";
import { type Outline, prepareReadings, type Readings } from "./readings.ts";
import { BLANK_ARM } from "./setup/people.ts";
import { profileTable } from "./setup/profile.ts";
import { type Review, reviewSetup } from "./setup/review.ts";
import type { Adjustments, Choices } from "./setup/setup.ts";
import { type Analysis, analysisSteps, batchProgress } from "./steps.ts";

export type AnalyseOptions = Roles &
  Design &
  Adjustments & {
    /** The reply to a question: these columns date from before the treatment, or from after it. */
    before?: string[];
    after?: string[];
    /** All count as before, and no other column is asked about. Clusters and dated strata are still sought in every column. */
    features?: string[];
    /** The method that advises. */
    method?: MethodName;
    /** Methods to score beside it, in `answer.methods`. They change no other number. */
    compare?: MethodName[];
    seed?: number;
    onProgress?: Progress;
  };

const METHOD: Check = oneOf(...METHOD_NAMES);

const OPTION_CHECKS: Record<keyof AnalyseOptions, Check> = {
  ...ROLE_CHECKS,
  ...DESIGN_CHECKS,
  before: COLUMN_NAMES,
  after: COLUMN_NAMES,
  features: COLUMN_NAMES,
  count: COLUMN_NAME,
  cap: numberWhere("a finite number", () => true),
  shares: {
    allowed: "an object with a number above 0 for each arm",
    accepts: (shares) => isRecord(shares) && Object.values(shares).every(POSITIVE.accepts),
  },
  method: METHOD,
  compare: {
    allowed: `a list, each ${METHOD.allowed}`,
    accepts: (names) => Array.isArray(names) && names.every(METHOD.accepts),
  },
  seed: SEED,
  onProgress: { allowed: "a function", accepts: (value) => typeof value === "function" },
};

/** Takes an experiment to a verdict. What the options do not say is guessed, and `warnings` tells how. */
export function analyse(table: Table, options: AnalyseOptions = {}): Analysis {
  const { readings, outline, methods } = startAnalysis(table, options);
  const steps = analysisSteps(outline, methods);
  let step = steps.next([]);
  for (let done = 0; !step.done;) {
    const batch = step.value;
    const reports = batchProgress(batch, done, options.onProgress ?? (() => {}));
    const outputs = batch.jobs.map((job, at) => {
      const output = doJob(readings, job, reports[at]);
      reports[at](1);
      return output;
    });
    step = steps.next(outputs);
    done += batch.share;
  }
  return step.value;
}

/** All that comes before the jobs: the checks, the guesses and the readings. */
export function startAnalysis(
  table: Table,
  options: AnalyseOptions,
): { readings: Readings; outline: Outline; methods: MethodName[] } {
  checkOptions("analyse", options, OPTION_CHECKS);
  countRows(table);
  checkColumns(table, options);
  const review = reviewSetup(table, profileTable(table), choicesOf(table, options));
  if (review.obstacle) throw new Error(review.obstacle);
  checkArmNames(review, options);
  const { method = DEFAULT_METHOD, compare = [], seed } = options;
  return { ...prepareReadings(table, review, seed), methods: [...new Set([method, ...compare])] };
}

function choicesOf(table: Table, options: AnalyseOptions): Choices {
  const {
    treatment,
    response,
    control,
    goal,
    costs,
    shares,
    features,
    before = [],
    after,
    cluster,
    strata,
    propensity,
    count,
    cap,
  } = options;
  const used = [...(features ?? []), ...before];
  return {
    treatment,
    response,
    goal,
    after,
    cluster,
    propensity,
    count,
    cap,
    control: control === undefined ? undefined : String(control) || BLANK_ARM,
    costs: costs && Object.entries(costs),
    shares: shares && Object.entries(shares),
    strata: strata === undefined ? undefined : strataOf({ strata }),
    features: (features ? Object.keys(table) : used).map((name) => [name, used.includes(name)]),
  };
}

/** Every named column exists, and has only roles that go together. */
function checkColumns(table: Table, options: AnalyseOptions): void {
  const exclusive = ["treatment", "response", "cluster", "propensity", "count", "after"] as const;
  const roles = new Map<string, string>();
  for (const option of [...exclusive, "strata", "before", "features"] as const) {
    for (const name of [options[option] ?? []].flat()) {
      columnNamed(table, name, option);
      const other = roles.get(name);
      if (other && other !== option)
        throw new Error(`${other} and ${option} both name ${show(name)}. Take it out of one.`);
      if (exclusive.some((each) => each === option)) roles.set(name, option);
    }
  }
}

/** The page drops a choice that no longer fits the file. A program is told. */
function checkArmNames({ setup: { arms } }: Review, { control, costs = {}, shares }: AnalyseOptions): void {
  if (control !== undefined) armIndex(arms, String(control) || BLANK_ARM, "control");
  for (const arm of Object.keys(costs)) armIndex(arms, arm, "costs");
  for (const arm of Object.keys(shares ?? {})) armIndex(arms, arm, "shares");
  const unplanned = shares && arms.find((arm) => !Object.hasOwn(shares, arm));
  if (unplanned !== undefined)
    throw new Error(`shares lacks ${show(unplanned)}. Give one for each of ${showList(arms)}.`);
}
