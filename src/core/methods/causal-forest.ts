import { CrossFitting } from "./learners/cross-fitting.ts";
import { centre, minus } from "./learners/effects.ts";
import { type Ensemble, ensembleSchema, predictEnsemble, predictIntervals } from "./learners/ensemble.ts";
import { forestSettingsFor, honestForest } from "./learners/honest-forest.ts";
import { baggingChecks, type BaggingSettings } from "./learners/trees/bagging.ts";
import { type DefinedMethod, defineMethod, stages } from "./method.ts";

/**
 * Athey, Tibshirani and Wager's causal forest (2019): honest, locally centred, and split on the effect.
 * Its intervals come from how its bags differ. grf takes the trees' own noise out of that. Here it stays in,
 * and stands for some of the bias, which neither can measure.
 */
export const causalForest: DefinedMethod<BaggingSettings> = defineMethod<BaggingSettings, Ensemble>({
  description: {
    label: "Causal forest",
    title: "Causal forest",
    note: "An honest forest that splits on the effect",
  },
  takesWeights: true,
  checks: baggingChecks,
  tune: ({ experiment: { arm, features }, given }) => ({
    ...forestSettingsFor(arm.length, features.length),
    ...given,
  }),
  train(experiment, settings, seed, { onProgress }) {
    const [centring, growing] = stages(onProgress, 1, 1);
    const fitting = new CrossFitting(experiment, seed);
    const { shared, remainder, residuals } = centre(fitting, centring);
    const { bags, outOfFold } = honestForest(fitting, residuals, settings, growing);
    const parts = bags.map((bag) => ({ terms: [bag], weight: 1 / bags.length, doubt: 1 / bags.length }));
    return fitting.ensemble([shared, ...parts], minus(remainder, outOfFold));
  },
  predict: predictEnsemble,
  predictIntervals,
  schema: ensembleSchema,
});
