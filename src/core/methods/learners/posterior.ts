import { indices, pick, spread } from "../../arrays.ts";
import { sampleRows } from "../../table/resampling.ts";
import type { Progress } from "../../types.ts";
import type { CrossFitting } from "./cross-fitting.ts";
import { contrastsOf, type Effects } from "./effects.ts";
import { sumTerms, type Term } from "./ensemble.ts";
import { Chain, type TreeGroup } from "./trees/bayesian-trees.ts";

/** A chain keeps a byte for each row and tree, and reads them all in every sweep. */
export const MOST_CHAIN_ROWS = 100_000;
const EFFECT_TREES = 20;
/** The prior guess at the effects' spread, over the target's. */
const EFFECT_SPREAD = 0.7;

/** The first third of the sweeps is dropped, and the draws are spread over the rest. */
export type SamplerRun = { groups: TreeGroup[]; sweeps: number; draws: number };

/** Trees for each way in which the arms can differ, for a target with this spread. */
export function effectGroups(shares: Float64Array, treeCount: number, targetSpread: number): TreeGroup[] {
  return contrastsOf(shares).map((loadings, _, { length }) => ({
    loadings,
    treeCount: Math.ceil(treeCount / Math.sqrt(length)),
    spread: EFFECT_SPREAD * targetSpread || 1,
  }));
}

/** Draws from the posterior of a sum of trees, given some of the rows. */
export function drawPosterior(
  fitting: CrossFitting,
  target: Float64Array,
  rows: Int32Array,
  { groups, sweeps, draws }: SamplerRun,
  onProgress?: Progress,
): Term[][] {
  const bytes = (values: Uint8Array): Uint8Array => new Uint8Array(pick(values, rows));
  const data = {
    features: fitting.binned.map((feature) => ({ ...feature, codes: bytes(feature.codes) })),
    arm: bytes(fitting.experiment.arm),
    target: pick(target, rows),
    weights: pick(fitting.data.weights, rows),
    designEffect: fitting.noiseOf(target).designEffect,
  };
  const chain = new Chain(data, groups, fitting.random);
  const gap = Math.max(1, Math.floor((2 * sweeps) / (3 * draws)));
  const drawn: Term[][] = [];
  for (let left = sweeps - 1; left >= 0; left--) {
    chain.sweep();
    if (left % gap === 0 && left < gap * draws)
      drawn.push(chain.draw().map((trees, at) => ({ trees, width: 1, loadings: groups[at].loadings })));
    onProgress?.(1 - left / sweeps);
  }
  return drawn;
}

/** BART on residuals that are already centred, with a short chain for each fold. The terms are the draws' mean. */
export function bayesianEffects(
  fitting: CrossFitting,
  residuals: Float64Array,
  onProgress?: Progress,
): Effects & { draws: Term[][] } {
  const { foldOf, foldCount, columns } = fitting.data;
  const { arm, arms } = fitting.experiment;
  const run = { groups: effectGroups(fitting.shares, EFFECT_TREES, spread(residuals)), sweeps: 60, draws: 8 };
  const outOfFold = new Float64Array(arm.length);
  const draws = Array.from({ length: foldCount }, (_, fold) => {
    const [training, heldOut] = [false, true].map((isHeld) =>
      indices(arm.length).filter((row) => (foldOf[row] === fold) === isHeld),
    );
    const own = drawPosterior(fitting, residuals, training, run, (share) =>
      onProgress?.((fold + share) / foldCount),
    );
    const sums = sumTerms(
      own.flat(),
      columns.map((column) => pick(column, heldOut)),
      arms.length,
    );
    heldOut.forEach((row, at) => (outOfFold[row] = sums[arm[row]][at] / own.length));
    return own;
  }).flat();
  const terms = draws
    .flat()
    .map((term) => ({ ...term, loadings: term.loadings.map((loading) => loading / draws.length) }));
  return { draws, terms, outOfFold };
}

/** The draws of `bayesianEffects` from one chain, where there are too many rows for a chain a fold. */
export function effectDraws(fitting: CrossFitting, residuals: Float64Array, onProgress?: Progress): Term[][] {
  const run = {
    groups: effectGroups(fitting.shares, EFFECT_TREES, spread(residuals)),
    sweeps: 90,
    draws: 30,
  };
  return drawPosterior(fitting, residuals, sampleRows(residuals.length, MOST_CHAIN_ROWS), run, onProgress);
}
