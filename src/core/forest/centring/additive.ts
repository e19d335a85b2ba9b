import { innerProduct, mean, pick, spread } from "../../arrays.ts";
import { binNumbers, binOf, BINS, MISSING_BIN } from "../../table/bins.ts";
import type { Feature } from "../../table/features.ts";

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

/** A feature's values in groups: its levels, or quantile bins. The last group is for missing and unseen values. */
export type Grouping = {
  size: number;
  /** For a numeric feature, the highest value of each bin. */
  highs?: Float64Array;
};

export function groupingOf({ levels }: Feature, column: Float64Array): Grouping {
  if (levels) return { size: levels.length + 1 };

  return { size: BINS, highs: binNumbers(column).highs };
}

export function groupsOf({ size, highs }: Grouping, column: Float64Array): Int32Array {
  const groups = new Int32Array(column.length);
  for (let row = 0; row < column.length; row++) {
    const value = column[row];
    if (!highs) groups[row] = value >= 0 ? value : size - 1;
    else
      groups[row] = Number.isNaN(value)
        ? MISSING_BIN
        : Math.max(0, Math.min(highs.length - 1, binOf(highs, value)));
  }
  return groups;
}

const HIGHEST_POWER = 4;
/** What is left of a shape that earlier shapes already span. */
const NEGLIGIBLE = 1e-9;

/** A height for each bin of a numeric feature. */
type Shape = Float64Array;

/**
 * The curves that a numeric feature may add to the response: a step for missing values, then rising
 * powers of its rank. They are orthonormal over the rows, so each is fitted alone; a redundant one is zero.
 */
function shapesOf(counts: Float64Array): Shape[] {
  const rows = counts.reduce((sum, count) => sum + count);
  let before = 0;
  const ranks = counts.map((count) => {
    before += count;
    return (2 * before - count) / rows - 1;
  });
  const shapes = [
    counts.map(() => 1),
    counts.map((_, bin) => +(bin === MISSING_BIN)),
    ...Array.from({ length: HIGHEST_POWER }, (_, power) => ranks.map((rank) => rank ** (power + 1))),
  ];
  for (const [index, shape] of shapes.entries()) {
    for (const earlier of shapes.slice(0, index)) {
      const overlap = innerProduct(shape, earlier, counts);
      for (let bin = 0; bin < shape.length; bin++) shape[bin] -= overlap * earlier[bin];
    }
    const squaredLength = innerProduct(shape, shape, counts);
    const scale = squaredLength > NEGLIGIBLE * rows ? 1 / Math.sqrt(squaredLength) : 0;
    for (let bin = 0; bin < shape.length; bin++) shape[bin] *= scale;
  }
  return shapes.slice(1);
}
