import * as v from "valibot";
import { indices, mean, pick, spread } from "../arrays.ts";
import { numberWhere, oneOf, POSITIVE } from "../checks.ts";
import { Random } from "../random.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import { largestArm, rowsByArm, valuesOfArms } from "../table/outcomes.ts";
import { type Expansion, expansionValues, kernelMatrix } from "./learners/svr/kernel.ts";
import { basisOn, leastSquares } from "./learners/svr/least-squares.ts";
import { solveEpsilon } from "./learners/svr/smo.ts";
import { type Matrix, pickRows } from "./learners/vectors/matrix.ts";
import { type Coordinate, coordinatesOf, pointsOf } from "./learners/vectors/scaling.ts";
import { type DefinedMethod, defineMethod } from "./method.ts";
import { coordinatesSchema, FINITE, finiteNumbers, MATRIX, NOT_NEGATIVE } from "./schemas.ts";

type Settings = {
  /** What the machine pays for a unit of error. */
  C: number;
  /** The kernel is exp(−gamma·distance²), on scaled features. */
  gamma: number;
  /** Errors up to this size are free, in the response's units. */
  epsilon: number;
  /** `"epsilon"` is the exact machine; `"squared"` is the least-squares machine on a sample of landmarks. */
  loss: "epsilon" | "squared";
};

/** Machines that share their centres: one arm's under the exact loss, every arm's on landmarks. */
type Group = { centres: Matrix; machines: Expansion[] };
type Fitted = { coordinates: Coordinate[]; gamma: number; groups: Group[] };

/** The exact machine is the default up to the first size of arm, and its kernel matrix too large beyond the second. */
const EXACT_ROWS = { byDefault: 2000, atMost: 10_000 };
const LANDMARKS = 512;
/** `gamma` is tried at these multiples of 1 / features, and `C` at these multiples of the response's spread. */
const GAMMAS = [1 / 16, 1 / 4, 1, 4];
const COSTS = [0.01, 0.1, 1, 10];

/** The machines are in the order `[arm][cost]`: several costs share most of the work. */
function trainEach(experiment: Experiment, settings: Settings, seed: number, costs: number[]): Fitted {
  const { gamma, epsilon, loss } = settings;
  const coordinates = coordinatesOf(experiment);
  const points = pointsOf(coordinates, experiment.columns);
  const armRows = rowsByArm(experiment);
  if (loss === "epsilon") {
    const groups = armRows.map((rows) => {
      const centres = pickRows(points, rows);
      const { values } = kernelMatrix(centres, centres, gamma);
      return {
        centres,
        machines: costs.map((C) => solveEpsilon(values, pick(experiment.response, rows), C, epsilon)),
      };
    });
    return { coordinates, gamma, groups };
  }
  const centres = pickRows(
    points,
    new Random(seed, "folds").shuffled(indices(points.rows)).subarray(0, LANDMARKS),
  );
  const basis = basisOn(centres, gamma);
  const solvers = armRows.map((rows) =>
    leastSquares(basis, pickRows(points, rows), pick(experiment.response, rows)),
  );
  // An error of one spread then costs as much at the margin as it does under the exact loss.
  const scale = spread(experiment.response) || 1;
  return {
    coordinates,
    gamma,
    groups: [{ centres, machines: solvers.flatMap((solve) => costs.map((C) => solve(scale / C))) }],
  };
}

function predict({ coordinates, gamma, groups }: Fitted, columns: CodedColumns): Float64Array[] {
  const points = pointsOf(coordinates, columns);
  return groups.flatMap(({ centres, machines }) => expansionValues(machines, centres, gamma, points));
}

/** The ε loss aims at the median, which says nothing where the response has two values or is mostly one. */
function defaultLoss(experiment: Experiment): Settings["loss"] {
  if (largestArm(experiment) > EXACT_ROWS.byDefault || valuesOfArms(experiment)) return "squared";
  const median = experiment.response.toSorted()[experiment.response.length >> 1];
  return mean(experiment.response.map((value) => +(value === median))) > 0.5 ? "squared" : "epsilon";
}

/** Support vector regression with a radial kernel, once for each arm, on scaled features. */
export const supportVectors: DefinedMethod<Settings> = defineMethod<Settings, Fitted>({
  description: {
    label: "SMA-SVR",
    title: "T-learner: separate support vectors",
    note: "One support vector machine for each treatment",
  },
  checks: () => ({
    C: POSITIVE,
    gamma: POSITIVE,
    epsilon: numberWhere("a number from 0 up", (value) => value >= 0),
    loss: oneOf("epsilon", "squared"),
  }),
  tune({ experiment, seed, given, validation }) {
    const scale = spread(experiment.response) || 1;
    const { loss = defaultLoss(experiment), epsilon = scale / 10 } = given;
    if (loss === "epsilon" && largestArm(experiment) > EXACT_ROWS.atMost) {
      throw new Error(
        `learner.loss "epsilon" takes at most ${EXACT_ROWS.atMost} rows an arm, but an arm has ${largestArm(experiment)}. Use "squared".`,
      );
    }
    const gammas = given.gamma ? [given.gamma] : GAMMAS.map((times) => times / experiment.features.length);
    const costs = given.C ? [given.C] : COSTS.map((times) => times * scale);
    const grid = gammas.flatMap((gamma) => costs.map((C) => ({ C, gamma, epsilon, loss })));
    if (grid.length === 1) return grid[0];
    const { training, heldOut, choose } = validation();
    const forecasts = gammas.flatMap((gamma) => {
      const responses = predict(trainEach(training, { ...grid[0], gamma }, seed, costs), heldOut.columns);
      return costs.map((_, which) => responses.filter((_, at) => at % costs.length === which));
    });
    return grid[choose(forecasts)];
  },
  train: (experiment, settings, seed) => trainEach(experiment, settings, seed, [settings.C]),
  predict,
  approximation: (_, { loss }) =>
    loss === "squared"
      ? `A least-squares support vector machine on up to ${LANDMARKS} landmarks stands in for the exact one, which is too slow on large arms and aims at the median of a response that is mostly one value.`
      : undefined,
  schema: (shape) =>
    v.pipe(
      v.object({
        coordinates: coordinatesSchema(shape),
        gamma: NOT_NEGATIVE,
        groups: v.array(
          v.object({
            centres: MATRIX,
            machines: v.array(v.object({ weights: finiteNumbers(), bias: FINITE })),
          }),
        ),
      }),
      v.check(({ coordinates: { length }, groups }) =>
        groups.every(
          ({ centres, machines }) =>
            centres.width === length && machines.every(({ weights }) => weights.length === centres.rows),
        ),
      ),
    ),
});
