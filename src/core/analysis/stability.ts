import { indices, mean, spread } from "../arrays.ts";
import { around, rowMargin } from "../scoring/intervals.ts";
import { sampleRows } from "../table/resampling.ts";
import type { Estimate } from "../types.ts";
import type { PreparedExperiment } from "./prepare.ts";

const COMMON_ROWS = 2000;

/** Rows on which every fold's model is tried, to see how far they disagree. One fold needs none. */
export function commonRows({ plan, partOf }: PreparedExperiment): Int32Array {
  return plan.folds > 1 ? sampleRows(partOf.length, COMMON_ROWS) : indices(0);
}

/**
 * Widens a cross-fitted interval for the dependence between folds.
 *
 * Each fold's rows help to train the other folds' rules, so the folds' errors are correlated, and the
 * row-by-row interval is too narrow: with no effect it covers only about 83% of the time. Two folds' training sets differ
 * by one swapped part, so the Efron–Stein inequality bounds the added variance by how much their rules'
 * scores differ. The bound is loose for rules that flip, so it is capped at the doubling that pairs of rows
 * can cause. Rules that agree add nothing.
 *
 * `byFold` has each fold's row scores on the common rows.
 */
export function widened(estimate: Estimate, byFold: readonly Float64Array[], heldOutCount: number): Estimate {
  if (byFold.length < 2) return estimate;
  const disagreements = byFold.flatMap((one, fold) =>
    byFold.slice(0, fold).map((other) => spread(one.map((score, row) => score - other[row])) ** 2),
  );
  const added = rowMargin(((byFold.length - 1) / 2) * mean(disagreements), heldOutCount);
  const margin = estimate.high - estimate.value;
  return around(estimate.value, Math.hypot(margin, Math.min(margin, added)));
}
