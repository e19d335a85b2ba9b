import {
  type BoostingSettings,
  boostingChecks,
  boostingOf,
  defaultBoosting,
} from "./learners/boosting-settings.ts";
import { CrossFitting } from "./learners/cross-fitting.ts";
import { type Ensemble, ensembleSchema, predictEnsemble, type Term } from "./learners/ensemble.ts";
import { type DefinedMethod, defineMethod, stages } from "./method.ts";
import { minus } from "./learners/effects.ts";

/**
 * The X-learner of Künzel, Sekhon, Bickel and Yu (2019). Each arm's model fills in the response that the other
 * arm's rows did not show, and the effects so imputed are learned in turn.
 */
export const xLearner: DefinedMethod<BoostingSettings> = defineMethod<BoostingSettings, Ensemble>({
  description: {
    label: "X-learner",
    title: "X-learner, on boosted trees",
    note: "Each treatment’s model fills in for the other",
  },
  takesWeights: true,
  checks: () => boostingChecks,
  tune: ({ experiment, given }) => ({ ...defaultBoosting(experiment), ...given }),
  train(experiment, settings, seed, { onProgress }) {
    const { arm, arms } = experiment;
    const fitting = new CrossFitting(experiment, seed);
    const { shares } = fitting;
    const target = fitting.levelled(fitting.data.target);
    const hearers = stages(onProgress, ...Array<number>(3 * arms.length - 2).fill(1));
    const learn = (
      values: Float64Array,
      from: number,
      loadings: Float64Array,
    ): { terms: Term[]; outOfFold: Float64Array } => {
      const weights = fitting.data.weights.map((weight, row) => (arm[row] === from ? weight : 0));
      const fit = fitting.boost(values, boostingOf(settings), {
        loadings,
        weights,
        onProgress: hearers.shift(),
      });
      return { terms: fit.terms, outOfFold: fitting.outOfFold(fit) };
    };

    const everyArm = shares.map(() => 1);
    const control = learn(target, 0, everyArm);
    const terms = [...control.terms];
    const residuals = minus(fitting.data.target, control.outOfFold);
    for (let own = 1; own < arms.length; own++) {
      const treated = learn(target, own, everyArm);
      // The larger arm's model imputes better, so the effects on the smaller arm's rows count for more.
      const chance = shares[own] / (shares[own] + shares[0]);
      const sides = [
        { from: own, imputed: minus(target, control.outOfFold), weight: 1 - chance },
        { from: 0, imputed: minus(treated.outOfFold, target), weight: chance },
      ];
      for (const { from, imputed, weight } of sides) {
        const effect = learn(
          imputed,
          from,
          shares.map((_, other) => (other === own ? weight : 0)),
        );
        terms.push(...effect.terms);
        for (let row = 0; row < arm.length; row++)
          if (arm[row] === own) residuals[row] -= weight * effect.outOfFold[row];
      }
    }
    return fitting.ensemble([{ terms, weight: 1, doubt: 0 }], residuals);
  },
  predict: predictEnsemble,
  schema: ensembleSchema,
});
