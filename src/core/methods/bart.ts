import { wholeBetween } from "../checks.ts";
import { sampleRows } from "../table/resampling.ts";
import { CrossFitting } from "./learners/cross-fitting.ts";
import { type Ensemble, ensembleSchema, predictEnsemble, predictIntervals } from "./learners/ensemble.ts";
import { drawPosterior, effectGroups, MOST_CHAIN_ROWS } from "./learners/posterior.ts";
import { type DefinedMethod, defineMethod, stages } from "./method.ts";

type BartSettings = {
  /** Trees for what the arms share. Their differences get half as many again. */
  ntree: number;
  /** How often each chain draws every tree. */
  sweeps: number;
};

const CHAINS = 3;
const DRAWS_A_CHAIN = 20;

/**
 * Bayesian additive regression trees. As in Hahn, Murray and Carvalho (2020), what the arms share and how they
 * differ have trees of their own, where dbarts takes the treatment as one more feature.
 */
export const bart: DefinedMethod<BartSettings> = defineMethod<BartSettings, Ensemble>({
  description: {
    label: "BART",
    title: "Bayesian additive regression trees",
    note: "The mean of many likely sums of trees",
  },
  takesWeights: true,
  checks: () => ({ ntree: wholeBetween(1, 1000), sweeps: wholeBetween(3, 100_000) }),
  tune: ({ given }) => ({ ntree: 60, sweeps: 240, ...given }),
  approximation: ({ arm }) =>
    arm.length > MOST_CHAIN_ROWS
      ? `BART learned from a random ${MOST_CHAIN_ROWS.toLocaleString("en")} of the rows. "blend" uses them all.`
      : undefined,
  train(experiment, { ntree, sweeps }, seed, { onProgress }) {
    const fitting = new CrossFitting(experiment, seed);
    const { shares, data } = fitting;
    const groups = [
      { loadings: shares.map(() => 1), treeCount: ntree, spread: 1 },
      ...effectGroups(shares, ntree / 2, 1),
    ];
    const [target, rows] = [fitting.levelled(data.target), sampleRows(data.target.length, MOST_CHAIN_ROWS)];
    const draws = stages(onProgress, ...Array<number>(CHAINS).fill(1)).flatMap((hear) =>
      drawPosterior(fitting, target, rows, { groups, sweeps, draws: DRAWS_A_CHAIN }, hear),
    );
    const parts = draws.map((terms) => ({ terms, weight: 1 / draws.length, doubt: 1 / (draws.length - 1) }));
    // The draws already differ in their levels.
    return { ...fitting.ensemble(parts, data.target), variances: shares.map(() => 0) };
  },
  predict: predictEnsemble,
  predictIntervals,
  schema: ensembleSchema,
});
