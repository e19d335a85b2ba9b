import { largestAt } from "../arrays.ts";
import { type Check, numberWhere } from "../checks.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import type { Forecast, Validation } from "./validation.ts";

/** A rival's own settings. Each rival takes some of them, and tunes its main ones where they are not given. */
export type LearnerSettings = {
  /** Trees in a forest, or rounds of boosting. */
  ntree?: number;
  /** Features that a node tries. */
  mtry?: number;
  /** The fewest rows of an arm in a leaf. */
  minLeaf?: number;
  /** The most splits between a tree's root and a leaf. */
  depth?: number;
  /** How far each round of boosting moves the rows' weights. */
  learningRate?: number;
  /** How `uplift-rf` measures the gap between the arms. */
  divergence?: "euclidean" | "kl";
  /** Neighbours that are averaged. */
  k?: number;
  /** What the support vector machine pays for a unit of error. */
  C?: number;
  /** The kernel is exp(−gamma·distance²), on scaled features. */
  gamma?: number;
  /** Errors up to this size are free, in the response's units. */
  epsilon?: number;
  /** `"epsilon"` is the exact machine; `"squared"` is the least-squares machine on a sample of landmarks. */
  loss?: "epsilon" | "squared";
};

export type Settled<Name extends keyof LearnerSettings> = Required<Pick<LearnerSettings, Name>>;

export type Tuning<Settings> = {
  /** All the training rows. */
  experiment: Experiment;
  seed: number;
  /** Settings that the caller fixed. */
  given: Partial<Settings>;
  /** Splits the rows when first called, which is never if nothing is left to tune. */
  validation: () => Validation;
};

/** One rival. `Fitted` is plain data, and predictions are `[arm][row]`. */
export type Learner<Settings, Fitted> = {
  checks(featureCount: number): Record<keyof Settings, Check>;
  /** Why it cannot learn from these rows, if it cannot. */
  refusal?(experiment: Experiment): string | undefined;
  tune(tuning: Tuning<Settings>): Settings;
  train(experiment: Experiment, settings: Settings, seed: number): Fitted;
  predict(fitted: Fitted, columns: CodedColumns): Float64Array[];
  /** The same as training and then predicting, without ever holding the whole model. */
  forecast?(experiment: Experiment, settings: Settings, seed: number, columns: CodedColumns): Float64Array[];
  /** What stands in for the exact learner on these rows, if anything does. */
  approximation?(experiment: Experiment, settings: Settings): string | undefined;
};

export const POSITIVE: Check = numberWhere("a number above 0", (value) => value > 0);

type Search<Settings> = {
  start: Settings;
  axes: { [Name in keyof Settings]?: readonly Settings[Name][] };
  /** Trains on `training`, and predicts for `columns`. */
  trial: (training: Experiment, settings: Settings, columns: CodedColumns) => Forecast;
  /** Judge by the value of the advice alone, as our own forests are judged. */
  byValue?: boolean;
};

/** Tries each setting's values in turn, holding the others at their best so far. Earlier values win ties. */
export function searchAxes<Settings extends object>(
  { given, validation }: Tuning<Settings>,
  { start, axes, trial, byValue }: Search<Settings>,
): Settings {
  let best = { ...start, ...given };
  let bestForecast: Forecast | undefined;
  for (const name of Object.keys(axes) as (keyof Settings)[]) {
    const entrants = [...new Set(axes[name])].map((value) => ({ ...best, [name]: value }));
    if (name in given || entrants.length < 2) continue;
    const { training, heldOut, worth, choose } = validation();
    const forecasts = entrants.map(
      (entrant) =>
        (entrant[name] === best[name] && bestForecast) || trial(training, entrant, heldOut.columns),
    );
    const winner = byValue ? largestAt(forecasts.map(worth)) : choose(forecasts);
    best = entrants[winner];
    bestForecast = forecasts[winner];
  }
  return best;
}
