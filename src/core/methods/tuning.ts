import { largestAt } from "../arrays.ts";
import type { Forecast, Validation } from "../scoring/validation.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";

export type Tuning<Settings> = {
  /** All the training rows. */
  experiment: Experiment;
  seed: number;
  /** Settings that the caller fixed. */
  given: Partial<Settings>;
  /** Splits the rows when first called, which is never if nothing is left to tune. */
  validation: () => Validation;
};

type Search<Settings> = {
  start: Settings;
  axes: { [Name in keyof Settings]?: readonly Settings[Name][] };
  /** Trains on `training`, and predicts for `columns`. */
  trial: (training: Experiment, settings: Settings, columns: CodedColumns) => Forecast;
  /** Judge by the value of the advice alone, as UCTS and CTS are judged. */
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
