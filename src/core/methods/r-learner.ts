import {
  type BoostingSettings,
  boostingChecks,
  boostingOf,
  defaultBoosting,
} from "./learners/boosting-settings.ts";
import { CrossFitting } from "./learners/cross-fitting.ts";
import { boostedEffects, centre, minus } from "./learners/effects.ts";
import { type Ensemble, ensembleSchema, predictEnsemble } from "./learners/ensemble.ts";
import { type DefinedMethod, defineMethod, stages } from "./method.ts";

/** Nie and Wager's R-learner (2021): boosted trees of the effect, fitted to what the arms do not share. */
export const rLearner: DefinedMethod<BoostingSettings> = defineMethod<BoostingSettings, Ensemble>({
  description: {
    label: "R-learner",
    title: "R-learner, on boosted trees",
    note: "Boosted trees of the effect alone",
  },
  takesWeights: true,
  checks: () => boostingChecks,
  tune: ({ experiment, given }) => ({ ...defaultBoosting(experiment), ...given }),
  train(experiment, settings, seed, { onProgress }) {
    const [centring, boosting] = stages(onProgress, 1, 1);
    const fitting = new CrossFitting(experiment, seed);
    const { shared, remainder, residuals } = centre(fitting, centring);
    const { terms, outOfFold } = boostedEffects(fitting, residuals, boostingOf(settings), {
      onProgress: boosting,
    });
    return fitting.ensemble([shared, { terms, weight: 1, doubt: 0 }], minus(remainder, outOfFold));
  },
  predict: predictEnsemble,
  schema: ensembleSchema,
});
