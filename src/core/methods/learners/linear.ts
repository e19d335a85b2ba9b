/** The lasso, with its penalty chosen by the folds' error. */

import { innerProduct, spread, sum, weightedMean } from "../../arrays.ts";
import type { CodedColumns } from "../../table/features.ts";
import type { Regression } from "./regression.ts";
import { type Coordinate, coordinatesOf, pointsOf } from "./vectors/scaling.ts";

/** The inputs are coordinates, and products of two of them, which are given by their places in `coordinates`. */
type Inputs = { coordinates: Coordinate[]; products: [number, number][] };

/** `slopes` are the coordinates', then the products'. */
export type LinearLearner = Inputs & { slopes: Float64Array; intercept: number };

/** Time grows with the square of the inputs, so beyond this many, those least tied to the target are dropped. */
const MOST_INPUTS = 128;
/** Products are offered while the rows times the square of the inputs stay below this. */
const MOST_WORK = 1e8;
/** In a product, a coordinate is held within this many standard deviations, so that no curve runs away. */
export const PRODUCT_REACH = 3;
const BLOCK_ROWS = 1024;
const PENALTIES = 24;
const PENALTY_STEP = 0.75;
/** The path ends once this many smaller penalties have done no better. */
const PATIENCE = 4;
const MOST_SWEEPS = 50;
const SETTLED = 1e-7;

export function linearResponse(learner: LinearLearner, columns: CodedColumns): Float64Array {
  const { slopes, intercept } = learner;
  const response = new Float64Array(columns[0].length).fill(intercept);
  if (slopes.length === 0) return response;
  const x = new Float64Array(slopes.length);
  forEachRow(learner, columns, x, (row) => {
    let total = 0;
    for (let at = 0; at < x.length; at++) total += slopes[at] * x[at];
    response[row] += total;
  });
  return response;
}

/** One learner for each fold, all on the same inputs. If `curved`, squares and products are on offer too. */
export function lassoByFold(
  data: Regression,
  curved: boolean = false,
  mostSlopes: number = Infinity,
): LinearLearner[] {
  const coordinates = likelyCoordinates(data);
  const products = curved ? affordableProducts(coordinates, data.target.length) : [];
  const width = coordinates.length + products.length;
  const centre = weightedMean(data.target, data.weights) || 0;
  const own = momentsByFold(data, { coordinates, products }, centre);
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
    if (
      tried[0].filter((_, input) => input < width && tried.some((own) => own[input] !== 0)).length >
      mostSlopes
    )
      break;
    const error = errorOf(tried);
    if (error < lowest) [best, lowest, idle] = [tried, error, -1];
  }

  const isUsed = (input: number): boolean => best.some((coefficients) => coefficients[input] !== 0);
  const usedProducts = products.filter((_, at) => isUsed(coordinates.length + at));
  const places = [...coordinates.keys()].filter(
    (place) => isUsed(place) || usedProducts.flat().includes(place),
  );
  const inputs: Inputs = {
    coordinates: places.map((place) => coordinates[place]),
    products: usedProducts.map(([first, second]) => [places.indexOf(first), places.indexOf(second)]),
  };
  return best.map((coefficients) => ({
    ...inputs,
    slopes: coefficients
      .slice(0, width)
      .filter((_, input) => (input < coordinates.length ? places.includes(input) : isUsed(input))),
    intercept: centre + coefficients[width],
  }));
}

/** The sum of learners that have the same inputs. */
export function sumOfLines(learners: LinearLearner[]): LinearLearner {
  return {
    ...learners[0],
    slopes: learners[0].slopes.map((_, input) => sum(learners.map(({ slopes }) => slopes[input]))),
    intercept: sum(learners.map(({ intercept }) => intercept)),
  };
}

function likelyCoordinates(data: Regression): Coordinate[] {
  const coordinates = coordinatesOf(data);
  if (coordinates.length <= MOST_INPUTS) return coordinates;
  const centre = weightedMean(data.target, data.weights);
  const surplus = data.target.map((value, row) => data.weights[row] * (value - centre));
  return coordinates
    .map((coordinate) => {
      const values = Float64Array.from(pointsOf([coordinate], data.columns).values);
      return { coordinate, tie: Math.abs(innerProduct(values, surplus)) / spread(values) || 0 };
    })
    .toSorted((a, b) => b.tie - a.tie)
    .slice(0, MOST_INPUTS)
    .map(({ coordinate }) => coordinate);
}

/** Every product, or else the numbers' squares. Picking among them by the target would flatter the folds' error. */
function affordableProducts(coordinates: Coordinate[], rowCount: number): Inputs["products"] {
  const squares = coordinates.flatMap((own, place): Inputs["products"] =>
    "scale" in own ? [[place, place]] : [],
  );
  const pairs = coordinates.flatMap((own, place) =>
    coordinates
      .slice(0, place)
      .flatMap((other, before): Inputs["products"] =>
        other.feature === own.feature ? [] : [[before, place]],
      ),
  );
  const room = Math.min(MOST_INPUTS, Math.sqrt(MOST_WORK / rowCount)) - coordinates.length;
  if (squares.length + pairs.length <= room) return [...squares, ...pairs];
  return coordinates.length + squares.length <= MOST_INPUTS ? squares : [];
}

/** Writes each row's inputs at the start of `x`, and calls `visit`. */
function forEachRow(
  { coordinates, products }: Inputs,
  columns: CodedColumns,
  x: Float64Array,
  visit: (row: number) => void,
): void {
  const factors = Int32Array.from(products.flat());
  const held = new Float64Array(coordinates.length);
  for (let first = 0; first < columns[0].length; first += BLOCK_ROWS) {
    const block = columns.map((column) => column.subarray(first, first + BLOCK_ROWS));
    const { rows, width, values } = pointsOf(coordinates, block);
    for (let row = 0; row < rows; row++) {
      for (let place = 0; place < width; place++) {
        const value = (x[place] = values[row * width + place]);
        held[place] = value > PRODUCT_REACH ? PRODUCT_REACH : value < -PRODUCT_REACH ? -PRODUCT_REACH : value;
      }
      for (let at = 0; at < products.length; at++)
        x[width + at] = held[factors[2 * at]] * held[factors[2 * at + 1]];
      visit(first + row);
    }
  }
}

/** For each fold, the weighted products of every pair among the inputs, 1 and the centred target. */
function momentsByFold(
  { columns, target, weights, foldOf, foldCount }: Regression,
  inputs: Inputs,
  centre: number,
): Float64Array[] {
  const size = inputs.coordinates.length + inputs.products.length + 2;
  const moments = Array.from({ length: foldCount }, () => new Float64Array(size * size));
  // A fold's rows wait until there are four, which then share each read and write of its moments.
  const waiting = moments.map(() => new Float64Array(4 * size));
  const counts = new Uint8Array(foldCount);
  const x = new Float64Array(size).fill(1);
  forEachRow(inputs, columns, x, (row) => {
    if (weights[row] === 0) return;
    const fold = foldOf[row];
    const four = waiting[fold];
    const root = Math.sqrt(weights[row]);
    x[size - 1] = target[row] - centre;
    for (let i = 0, place = counts[fold]; i < size; i++) four[4 * i + place] = root * x[i];
    counts[fold] = (counts[fold] + 1) % 4;
    if (counts[fold] === 0) addProducts(moments[fold], four);
  });
  for (const [fold, cells] of moments.entries()) {
    addProducts(
      cells,
      waiting[fold].map((value, at) => (at % 4 < counts[fold] ? value : 0)),
    );
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) cells[j * size + i] = cells[i * size + j];
  }
  return moments;
}

function addProducts(cells: Float64Array, four: Float64Array): void {
  const size = four.length >> 2;
  for (let i = 0; i < size; i++) {
    const a = four[4 * i];
    const b = four[4 * i + 1];
    const c = four[4 * i + 2];
    const d = four[4 * i + 3];
    if (a === 0 && b === 0 && c === 0 && d === 0) continue;
    for (let cell = i * size, at = 0; at <= 4 * i; cell++, at += 4)
      cells[cell] += a * four[at] + b * four[at + 1] + c * four[at + 2] + d * four[at + 3];
  }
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
        const own = covariances[j];
        for (let k = 0; k < slopes.length; k++) gradient[k] -= change * own[k];
        moved = Math.max(moved, variance * change ** 2);
      }
    }
    return this.coefficients();
  }

  private varies(coordinate: number): boolean {
    return this.covariances[coordinate][coordinate] > 1e-9;
  }
}
