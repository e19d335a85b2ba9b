/** The lasso, with its penalty chosen by the folds' error. */

import { innerProduct, spread, sum, weightedMean } from "../../arrays.ts";
import type { CodedColumns } from "../../table/features.ts";
import type { Regression } from "./regression.ts";
import type { Matrix } from "./vectors/matrix.ts";
import { type Coordinate, coordinatesOf, pointsOf } from "./vectors/scaling.ts";

export type LinearLearner = { coordinates: Coordinate[]; slopes: Float64Array; intercept: number };

/** Time grows with the square of the coordinates, so beyond this many, those least tied to the target are dropped. */
const MOST_COORDINATES = 128;
const PENALTIES = 24;
const PENALTY_STEP = 0.75;
/** The path ends once this many smaller penalties have done no better. */
const PATIENCE = 4;
const MOST_SWEEPS = 50;
const SETTLED = 1e-7;

export function linearResponse(
  { coordinates, slopes, intercept }: LinearLearner,
  columns: CodedColumns,
): Float64Array {
  const response = new Float64Array(columns[0].length).fill(intercept);
  for (const [place, coordinate] of coordinates.entries()) {
    const { values } = pointsOf([coordinate], columns);
    for (let row = 0; row < response.length; row++) response[row] += slopes[place] * values[row];
  }
  return response;
}

export function lassoByFold(data: Regression): LinearLearner[] {
  const coordinates = likelyCoordinates(data);
  const width = coordinates.length;
  const centre = weightedMean(data.target, data.weights);
  const own = momentsByFold(data, pointsOf(coordinates, data.columns), centre);
  const all = own.reduce((total, moments) => total.map((value, at) => value + moments[at]));
  const fits = own.map(
    (moments) =>
      new LassoPath(
        all.map((value, at) => value - moments[at]),
        width,
      ),
  );

  let best = fits.map((fit) => fit.coefficients());
  const errorOf = (byFold: Float64Array[]): number =>
    sum(byFold.map((coefficients, fold) => squaredResiduals(own[fold], coefficients)));
  let lowest = errorOf(best);
  const largest = Math.max(...fits.map((fit) => fit.largestPenalty));
  for (let step = 1, idle = 0; step <= PENALTIES && idle < PATIENCE; step++, idle++) {
    const tried = fits.map((fit) => fit.solve(largest * PENALTY_STEP ** step));
    const error = errorOf(tried);
    if (error < lowest) [best, lowest, idle] = [tried, error, -1];
  }
  return best.map((coefficients) => ({
    coordinates: coordinates.filter((_, place) => coefficients[place] !== 0),
    slopes: coefficients.slice(0, width).filter((slope) => slope !== 0),
    intercept: centre + coefficients[width],
  }));
}

function likelyCoordinates(data: Regression): Coordinate[] {
  const coordinates = coordinatesOf(data);
  if (coordinates.length <= MOST_COORDINATES) return coordinates;
  const centre = weightedMean(data.target, data.weights);
  const surplus = data.target.map((value, row) => data.weights[row] * (value - centre));
  return coordinates
    .map((coordinate) => {
      const values = Float64Array.from(pointsOf([coordinate], data.columns).values);
      return { coordinate, tie: Math.abs(innerProduct(values, surplus)) / spread(values) || 0 };
    })
    .toSorted((a, b) => b.tie - a.tie)
    .slice(0, MOST_COORDINATES)
    .map(({ coordinate }) => coordinate);
}

/** For each fold, the weighted products of every pair among the coordinates, 1 and the centred target. */
function momentsByFold(
  { target, weights, foldOf, foldCount }: Regression,
  { width, values }: Matrix,
  centre: number,
): Float64Array[] {
  const size = width + 2;
  const moments = Array.from({ length: foldCount }, () => new Float64Array(size * size));
  const x = new Float64Array(size).fill(1);
  for (let row = 0; row < target.length; row++) {
    if (weights[row] === 0) continue;
    const cells = moments[foldOf[row]];
    for (let j = 0; j < width; j++) x[j] = values[row * width + j];
    x[width + 1] = target[row] - centre;
    for (let i = 0; i < size; i++) {
      const weighted = weights[row] * x[i];
      if (weighted !== 0) for (let j = 0; j <= i; j++) cells[i * size + j] += weighted * x[j];
    }
  }
  for (const cells of moments)
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) cells[j * size + i] = cells[i * size + j];
  return moments;
}

function squaredResiduals(moments: Float64Array, coefficients: Float64Array): number {
  const size = coefficients.length + 1;
  const signed = Float64Array.of(...coefficients, -1);
  return sum(
    signed.map((own, i) =>
      own === 0 ? 0 : own * innerProduct(signed, moments.subarray(i * size, (i + 1) * size)),
    ),
  );
}

/** Coordinate descent on the covariances, each solution starting from the last. */
class LassoPath {
  /** From this penalty up, every slope is 0. */
  readonly largestPenalty: number;
  private readonly means: Float64Array;
  private readonly covariances: Float64Array[];
  private readonly slopes: Float64Array;
  /** Each coordinate's covariance with the residuals. */
  private readonly gradient: Float64Array;

  constructor(moments: Float64Array, width: number) {
    const size = width + 2;
    const weight = moments[width * size + width] || 1;
    const means = (this.means = moments
      .slice(width * size, (width + 1) * size)
      .map((total) => total / weight));
    this.covariances = Array.from(means, (own, i) =>
      means.map((other, j) => moments[i * size + j] / weight - own * other),
    );
    this.slopes = new Float64Array(width);
    this.gradient = this.covariances[width + 1].slice(0, width);
    this.largestPenalty = Math.max(
      0,
      ...this.gradient.map((tie, j) =>
        this.varies(j) ? Math.abs(tie) / Math.sqrt(this.covariances[j][j]) : 0,
      ),
    );
  }

  /** The slopes, then the intercept. */
  coefficients(): Float64Array {
    return Float64Array.of(...this.slopes, this.means.at(-1)! - innerProduct(this.slopes, this.means));
  }

  solve(penalty: number): Float64Array {
    const { slopes, gradient, covariances } = this;
    const settled = SETTLED * covariances.at(-1)!.at(-1)!;
    for (let sweep = 0, moved = Infinity; sweep < MOST_SWEEPS && moved > settled; sweep++) {
      moved = 0;
      for (let j = 0; j < slopes.length; j++) {
        if (!this.varies(j)) continue;
        const variance = covariances[j][j];
        const free = gradient[j] + variance * slopes[j];
        const change =
          (Math.sign(free) * Math.max(0, Math.abs(free) - penalty * Math.sqrt(variance))) / variance -
          slopes[j];
        if (change === 0) continue;
        slopes[j] += change;
        for (let k = 0; k < slopes.length; k++) gradient[k] -= change * covariances[j][k];
        moved = Math.max(moved, variance * change ** 2);
      }
    }
    return this.coefficients();
  }

  private varies(coordinate: number): boolean {
    return this.covariances[coordinate][coordinate] > 1e-9;
  }
}
