import { mean, pick, spread } from "../../arrays.ts";
import type { Grouping } from "./groups.ts";
import { innerProduct, type Shape, shapesOf } from "./shapes.ts";

const SWEEPS = 4;
/** A level's mean is shrunk as if it had this many more rows at zero. */
const LEVEL_PRIOR_ROWS = 20;

/** A constant, plus a height for each feature's group. */
export type AdditiveModel = { constant: number; heights: Float64Array[] };

type Term = { groups: Int32Array; counts: Float64Array; heights: Float64Array; shapes?: Shape[] };

/**
 * Fits one smooth curve for each numeric feature and one mean for each level, by backfitting on `rows`.
 * Each kind of shape is shrunk by how much more than noise it explains across all the features.
 */
export function fitAdditive(
  groupings: readonly Grouping[],
  groups: readonly Int32Array[],
  response: Float64Array,
  rows: Int32Array,
): AdditiveModel {
  const residuals = pick(response, rows);
  const constant = mean(residuals);
  for (let at = 0; at < rows.length; at++) residuals[at] -= constant;
  const terms = groupings.map((grouping, feature) => termOn(grouping, groups[feature], rows));

  let shrinkage: number[] = [];
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const sizes = terms.map((term) => refit(term, residuals, shrinkage));
    const curves = sizes.filter((curve) => curve.length > 0);
    shrinkage = (curves[0] ?? []).map((_, kind) => {
      const explained = mean(curves.map((curve) => curve[kind] ** 2));
      return explained > 0 ? Math.max(0, 1 - spread(residuals) ** 2 / explained) : 0;
    });
  }
  return { constant, heights: terms.map(({ heights }) => heights) };
}

function termOn({ size, highs }: Grouping, allGroups: Int32Array, rows: Int32Array): Term {
  const groups = new Int32Array(rows.length);
  const counts = new Float64Array(size);
  for (let at = 0; at < rows.length; at++) {
    groups[at] = allGroups[rows[at]];
    counts[groups[at]]++;
  }
  return { groups, counts, heights: new Float64Array(size), shapes: highs && shapesOf(counts) };
}

/** Fits a term to what the others leave, and returns the unshrunk size of each of its shapes. */
function refit(term: Term, residuals: Float64Array, shrinkage: readonly number[]): number[] {
  const { groups, counts, heights: old, shapes } = term;
  const sums = old.map((height, group) => height * counts[group]);
  for (let at = 0; at < groups.length; at++) sums[groups[at]] += residuals[at];

  const sizes = shapes?.map((shape) => innerProduct(shape, sums)) ?? [];
  const heights = sums.map((sum, group) =>
    shapes
      ? shapes.reduce(
          (height, shape, kind) => height + (shrinkage[kind] ?? 1) * sizes[kind] * shape[group],
          0,
        )
      : sum / (counts[group] + LEVEL_PRIOR_ROWS),
  );
  const changes = heights.map((height, group) => height - old[group]);
  for (let at = 0; at < groups.length; at++) residuals[at] -= changes[groups[at]];
  term.heights = heights;
  return sizes;
}

/** The sum of the heights for every row, without the constant. */
export function additiveScores({ heights }: AdditiveModel, groups: readonly Int32Array[]): Float64Array {
  const scores = new Float64Array(groups[0].length);
  for (const [feature, ofRow] of groups.entries()) {
    const ofGroup = heights[feature];
    for (let row = 0; row < scores.length; row++) scores[row] += ofGroup[ofRow[row]];
  }
  return scores;
}
