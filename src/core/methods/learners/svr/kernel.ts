import { type Matrix, squaredLengths } from "../vectors/matrix.ts";
import { Multiplier } from "../vectors/products.ts";

/** One prediction: `bias`, plus each centre's kernel value times its weight. */
export type Expansion = { weights: Float64Array; bias: number };

/** Gives each point's radial kernel with every centre. The array is reused from point to point. */
function eachKernelRow(
  points: Matrix,
  centres: Matrix,
  gamma: number,
  visit: (row: number, kernel: Float64Array) => void,
): void {
  const pointLengths = squaredLengths(points);
  const centreLengths = squaredLengths(centres);
  const kernel = new Float64Array(centres.rows);
  new Multiplier().aimAt(centres).each(points, (row, products) => {
    const own = pointLengths[row];
    for (let centre = 0; centre < kernel.length; centre++) {
      kernel[centre] = Math.exp(-gamma * Math.max(0, own + centreLengths[centre] - 2 * products[centre]));
    }
    visit(row, kernel);
  });
}

export function kernelMatrix(points: Matrix, centres: Matrix, gamma: number): Matrix {
  const values = new Float32Array(points.rows * centres.rows);
  eachKernelRow(points, centres, gamma, (row, kernel) => values.set(kernel, row * centres.rows));
  return { rows: points.rows, width: centres.rows, values };
}

/** The value of several expansions over the same centres, `[expansion][point]`. */
export function expansionValues(
  expansions: readonly Expansion[],
  centres: Matrix,
  gamma: number,
  points: Matrix,
): Float64Array[] {
  const values = expansions.map(() => new Float64Array(points.rows));
  eachKernelRow(points, centres, gamma, (row, kernel) => {
    for (let which = 0; which < expansions.length; which++) {
      const { weights, bias } = expansions[which];
      let sum = 0;
      for (let centre = 0; centre < kernel.length; centre++) sum += weights[centre] * kernel[centre];
      values[which][row] = sum + bias;
    }
  });
  return values;
}
