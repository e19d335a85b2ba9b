import * as v from "valibot";
import { spread, sum } from "../arrays.ts";
import { type Check, checkValue, show } from "../checks.ts";
import type { ForestSettings } from "../forest/settings.ts";
import { defaultSettings } from "../forest/variants.ts";
import { advise, type Objective, type Task, TIE_TOLERANCE } from "../scoring/objective.ts";
import type { Rule } from "../scoring/ranking.ts";
import { type Validation, validationOf } from "../scoring/validation.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import type { Outcomes } from "../table/outcomes.ts";
import { resampleByWeight } from "../table/resampling.ts";
import type { Progress, UpliftIntervals } from "../types.ts";
import { type ModelSize, NOT_NEGATIVE, objectiveSchema, type Schema } from "./schemas.ts";
import type { Tuning } from "./tuning.ts";

/** How the pages present a method. It is plain data, so that they can list methods without loading them. */
export type Description = {
  /** On a chart. */
  label: string;
  /** On a switch. */
  title: string;
  /** Under its map. */
  note: string;
  needsPurchases?: boolean;
};

/** The options of `fit` that a method reads. */
export type MethodOptions<Own = object> = Partial<Omit<ForestSettings, "method" | "minSplit">> & {
  /** The fewest rows of an arm that give a node its own estimate. `"auto"` chooses it by validation. */
  minSplit?: number | "auto";
  /** The settings of a method other than UCTS and CTS. Its main ones are chosen by validation unless they are given here. */
  learner?: Own;
  /** Has `predict` give each row a 95% interval for its uplift. For `"blend"`, `"bart"` and `"causal-forest"`. */
  intervals?: boolean;
};

/** One of the methods that a blend draws on. The weights add up to 1, or are all 0 if none of them helped. */
export type Member = { method: string; label: string; weight: number };

type Named = MethodOptions & { method: string };

/** A way to learn, as `fit`, `predict` and the model file see it. An engine is the plain data that it learned. */
export type Method<Own = object, Engine = object> = {
  description: Description;
  /** What it takes in the `learner` option. */
  checks(featureCount: number): Record<keyof Own, Check>;
  /** Why it cannot learn from these rows, if it cannot. */
  refusal?(outcomes: Outcomes): string | undefined;
  givesIntervals?: boolean;
  fit(
    task: Task,
    options: Named,
  ): { settings: object; warnings: string[]; members?: Member[]; engine: Engine };
  predict(
    engine: Engine,
    columns: CodedColumns,
    skipsIntervals?: boolean,
  ): Rule & { tieGap: number; uplift?: UpliftIntervals };
  /** What a stored engine must be like. */
  schema(shape: ModelSize, method: string): Schema;
};

/** What one file in this folder gives to `defineMethod`. `Fitted` is plain data, and predictions are `[arm][row]`. */
type Definition<Own, Fitted> = Pick<Method<Own>, "description" | "checks" | "refusal"> & {
  /** Whether it weighs rows by `rowWeights` itself. If not, it gets rows drawn by weight. */
  takesWeights?: boolean;
  /** Completes the settings that were given. */
  tune(tuning: Tuning<Own>): Own;
  train(
    experiment: Experiment,
    settings: Own,
    seed: number,
    asked: { intervals?: boolean; onProgress?: Progress },
  ): Fitted;
  predict(fitted: Fitted, columns: CodedColumns): Float64Array[];
  /** The responses of `predict`, with an interval for each uplift. */
  predictIntervals?(
    fitted: Fitted,
    columns: CodedColumns,
  ): { response: Float64Array[]; uplift: UpliftIntervals };
  members?(fitted: Fitted): Member[];
  schema(shape: ModelSize): Schema;
  /** The same as training and then predicting, without ever holding the whole model. */
  forecast?(experiment: Experiment, settings: Own, seed: number, columns: CodedColumns): Float64Array[];
  /** What stands in for the exact learner on these rows, if anything does. */
  approximation?(experiment: Experiment, settings: Own): string | undefined;
};

/** `rival` is the model file's key for every method but UCTS and CTS. */
export type Stored = { rival: { objective: Objective; tieGap: number; fitted: unknown; intervals?: true } };

export type Predicting = Pick<Method, "predict" | "schema">;

export type DefinedMethod<Own> = Method<Own> & {
  /** The tuned settings, and what `fit` and then `predict` would give. */
  forecast(task: Task, options: Named, columns: CodedColumns): { learner: Own; response: Float64Array[] };
};

/** Makes a method of a way to predict each arm's response. It adds the checks, the advice and the stored form. */
export function defineMethod<Own extends object, Fitted>(
  definition: Definition<Own, Fitted>,
): DefinedMethod<Own> {
  const { description, checks, refusal, train, predict, predictIntervals, members, forecast } = definition;
  return {
    ...defineEngine(definition),
    description,
    checks,
    refusal,
    givesIntervals: predictIntervals !== undefined,
    fit(task, options) {
      const { experiment, objective, onProgress } = task;
      const { method, seed = 1, intervals } = options;
      const { learner, warnings } = settle(definition, task, options);
      const approximation = definition.approximation?.(experiment, learner);
      const tieGap =
        TIE_TOLERANCE * spread(experiment.response) + 64 * Number.EPSILON * Math.abs(experiment.response[0]);
      const fitted = train(rowsFor(definition, experiment, seed), learner, seed, { intervals, onProgress });
      const asked = intervals && { intervals };
      return {
        settings: { method, seed, learner: { ...learner }, ...asked },
        members: members?.(fitted),
        warnings: approximation ? [...warnings, approximation] : warnings,
        engine: {
          rival: {
            method,
            learner,
            ...(approximation && { approximation }),
            objective,
            tieGap,
            fitted,
            ...asked,
          },
        },
      };
    },
    forecast(task, options, columns) {
      const { learner } = settle(definition, task, options);
      const training = [
        rowsFor(definition, task.experiment, options.seed ?? 1),
        learner,
        options.seed ?? 1,
      ] as const;
      return {
        learner,
        response: forecast?.(...training, columns) ?? predict(train(...training, {}), columns),
      };
    },
  };
}

/** The half of a method that a trained model needs. */
export function defineEngine<Fitted>(
  definition: Pick<Definition<object, Fitted>, "predict" | "predictIntervals" | "schema">,
): Predicting {
  const { predict, predictIntervals } = definition;
  return {
    predict({ rival: { fitted, objective, tieGap, intervals } }: Stored, columns, skipsIntervals) {
      const found =
        intervals && predictIntervals && !skipsIntervals
          ? predictIntervals(fitted as Fitted, columns)
          : { response: predict(fitted as Fitted, columns) };
      return { ...found, best: advise(found.response, objective, tieGap), tieGap };
    },
    schema: (shape, method) =>
      v.object({
        rival: v.object({
          method: v.literal(method),
          objective: objectiveSchema(shape),
          tieGap: NOT_NEGATIVE,
          fitted: definition.schema(shape),
          intervals: v.optional(v.literal(true)),
        }),
      }),
  };
}

/** Parts some work into stages of these relative lengths, each of which reports its own share done. */
export function stages(onProgress: Progress | undefined, ...lengths: number[]): Progress[] {
  return lengths.map((length, stage) => {
    const before = sum(lengths.slice(0, stage));
    return (share) => onProgress?.((before + share * length) / sum(lengths));
  });
}

function rowsFor(
  { takesWeights }: { takesWeights?: boolean },
  experiment: Experiment,
  seed: number,
): Experiment {
  return takesWeights ? experiment : resampleByWeight(experiment, seed);
}

/** Checks the settings that were given, and tunes the rest. */
function settle<Own extends object, Fitted>(
  definition: Definition<Own, Fitted>,
  { experiment, objective }: Task,
  options: Named,
): { learner: Own; warnings: string[] } {
  const { method, seed = 1 } = options;
  const checks: Record<string, Check> = definition.checks(experiment.features.length);
  const own = Object.keys(checks).join(", ") || "none";

  // One set of options can serve a whole comparison: a method takes `ntree` and `mtry` if it has them, and names the rest.
  const { method: _method, seed: _seed, ...ofForests } = defaultSettings("ucts", 1);
  const names = (Object.keys(ofForests) as (keyof Named)[]).filter((name) => options[name] !== undefined);
  const shared = Object.fromEntries(
    names.filter((name) => name in checks).map((name) => [name, options[name]]),
  );
  const unused = names.filter((name) => !(name in checks)).join(", ");

  const given = Object.entries({ ...shared, ...options.learner }).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(checks, name))
      throw new Error(`learner has no setting ${show(name)} for ${show(method)}. Its settings are ${own}.`);
    checkValue(`learner.${name}`, value, checks[name]);
  }
  const refusal = definition.refusal?.(experiment);
  if (refusal) throw new Error(refusal);
  if (!Number.isFinite(spread(experiment.response))) {
    throw new Error("The responses are too large to square. Divide them by a power of ten.");
  }

  let split: Validation | undefined;
  const validation = (): Validation => {
    split ??= validationOf(experiment, objective, seed);
    return (split = { ...split, training: rowsFor(definition, split.training, seed) });
  };
  return {
    learner: definition.tune({
      experiment,
      seed,
      given: Object.fromEntries(given) as Partial<Own>,
      validation,
    }),
    warnings: unused
      ? [`${show(method)} does not use ${unused}. Its own settings go in learner: ${own}.`]
      : [],
  };
}
