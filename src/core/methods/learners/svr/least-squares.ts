import { mean } from "../../../arrays.ts";
import { emptyMatrix, type Matrix } from "../vectors/matrix.ts";
import { Multiplier } from "../vectors/products.ts";
import { cholesky, solveLower, solveUpper } from "./cholesky.ts";
import { type Expansion, kernelMatrix } from "./kernel.ts";

const BLOCK_ROWS = 512;
/** Keeps the landmarks' kernel invertible in single precision. */
const JITTER = 1e-4;

/** Nyström's features: a point's kernel with the landmarks, turned so that inner products approximate the kernel. */
export type Basis = { landmarks: Matrix; gamma: number; lower: Float64Array; turn: Multiplier };

export function basisOn(landmarks: Matrix, gamma: number): Basis {
  const size = landmarks.rows;
  const lower = cholesky(Float64Array.from(kernelMatrix(landmarks, landmarks, gamma).values), size, JITTER);
  const inverse = emptyMatrix(size, size);
  for (let j = 0; j < size; j++) {
    const column = solveLower(lower, new Float64Array(size).with(j, 1));
    for (let i = j; i < size; i++) inverse.values[i * size + j] = column[i];
  }
  return { landmarks, gamma, lower, turn: new Multiplier().aimAt(inverse) };
}

/**
 * The least-squares machine: ridge regression on Nyström's features, with a free intercept.
 * The rows are read once; the returned function then solves for any ridge.
 */
export function leastSquares(
  basis: Basis,
  points: Matrix,
  responses: Float64Array,
): (ridge: number) => Expansion {
  const size = basis.landmarks.rows;
  const level = mean(responses);
  const gram = new Float64Array(size * size);
  const sums = new Float64Array(size);
  const moments = new Float64Array(size);
  const multiplier = new Multiplier();
  // Features are measured from the first row's, or their large common part would swamp single precision.
  let origin: Float32Array | undefined;

  for (let first = 0; first < points.rows; first += BLOCK_ROWS) {
    const rows = Math.min(BLOCK_ROWS, points.rows - first);
    const block = { rows, width: points.width, values: points.values.subarray(first * points.width) };
    const byFeature = emptyMatrix(size, rows);
    basis.turn.each(kernelMatrix(block, basis.landmarks, basis.gamma), (row, features) => {
      const from = (origin ??= features.slice());
      const response = responses[first + row] - level;
      for (let j = 0; j < size; j++) {
        const feature = features[j] - from[j];
        byFeature.values[j * rows + row] = feature;
        sums[j] += feature;
        moments[j] += feature * response;
      }
    });
    multiplier.aimAt(byFeature).each(byFeature, (i, products) => {
      for (let j = 0; j <= i; j++) gram[i * size + j] += products[j];
    });
  }
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) gram[i * size + j] -= (sums[i] * sums[j]) / points.rows;

  return (ridge) => {
    const lower = cholesky(gram, size, ridge);
    const slopes = solveUpper(lower, solveLower(lower, moments));
    const bias = slopes.reduce(
      (rest, slope, j) => rest - slope * (origin![j] + sums[j] / points.rows),
      level,
    );
    return { weights: solveUpper(basis.lower, slopes), bias };
  };
}
