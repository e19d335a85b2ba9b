import { MISSING_BIN } from "../../table/bins.ts";

const HIGHEST_POWER = 4;
/** What is left of a shape that earlier shapes already span. */
const NEGLIGIBLE = 1e-9;

/** A height for each bin of a numeric feature. */
export type Shape = Float64Array;

export function innerProduct(a: Float64Array, b: Float64Array, weights?: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at] * (weights ? weights[at] : 1);
  return sum;
}

/**
 * The curves that a numeric feature may add to the response: a step for missing values, then rising
 * powers of its rank. They are orthonormal over the rows, so each is fitted alone; a redundant one is zero.
 */
export function shapesOf(counts: Float64Array): Shape[] {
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
