import * as v from "valibot";
import { pick } from "../arrays.ts";
import { wholeBetween } from "../checks.ts";
import { Random } from "../random.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import { largestArm, rowsByArm, smallestArm } from "../table/outcomes.ts";
import { clusterCentres, clustersByDistance, membersOf } from "./learners/neighbours/clusters.ts";
import { nearestMeans } from "./learners/neighbours/nearest-means.ts";
import { type Matrix, pickRows } from "./learners/vectors/matrix.ts";
import { Multiplier } from "./learners/vectors/products.ts";
import { type Coordinate, coordinatesOf, pointsOf } from "./learners/vectors/scaling.ts";
import { type DefinedMethod, defineMethod } from "./method.ts";
import { coordinatesSchema, finiteNumbers, MATRIX, whole } from "./schemas.ts";

/** Up to this many rows an arm, every row is a candidate. Beyond it, this many from the nearest clusters are. */
const CANDIDATES = 32_768;
/** The largest k that tuning tries is an eighth of the candidates. */
const MOST_NEIGHBOURS = CANDIDATES / 8;

type Settings = {
  /** Neighbours that are averaged. */
  k: number;
};

type Arm = { points: Matrix; responses: Float64Array };
type Fitted = { k: number; coordinates: Coordinate[]; arms: Arm[]; centres?: Matrix };

function train(experiment: Experiment, { k }: Settings, seed: number): Fitted {
  const coordinates = coordinatesOf(experiment);
  const points = pointsOf(coordinates, experiment.columns);
  const arms = rowsByArm(experiment).map((rows) => ({
    points: pickRows(points, rows),
    responses: pick(experiment.response, rows),
  }));
  if (largestArm(experiment) <= CANDIDATES) return { k, coordinates, arms };
  return { k, coordinates, arms, centres: clusterCentres(points, new Random(seed, "folds")) };
}

/** An inverted file: the queries in a cluster are compared with the rows of the clusters nearest to it. */
function meansByCluster(
  { points, responses }: Arm,
  centres: Matrix,
  queries: Matrix,
  ks: number[],
): Float64Array[] {
  const members = membersOf(centres, points);
  const nearby = clustersByDistance(centres);
  const wanted = Math.max(CANDIDATES, ...ks);
  const multiplier = new Multiplier();
  const means = ks.map(() => new Float64Array(queries.rows));
  for (const [cluster, asking] of membersOf(centres, queries).entries()) {
    if (asking.length === 0) continue;
    const rows: number[] = [];
    for (const other of nearby[cluster])
      if (rows.length < wanted) for (const row of members[other]) rows.push(row);
    const found = nearestMeans(
      pickRows(points, rows),
      pick(responses, rows),
      pickRows(queries, asking),
      ks,
      multiplier,
    );
    for (const [which, values] of found.entries())
      asking.forEach((query, at) => (means[which][query] = values[at]));
  }
  return means;
}

/** Predictions for several k at the price of one, `[k][arm][row]`. */
function predictEach(
  { coordinates, arms, centres }: Fitted,
  columns: CodedColumns,
  ks: number[],
): Float64Array[][] {
  const queries = pointsOf(coordinates, columns);
  const multiplier = new Multiplier();
  const byArm = arms.map((arm) =>
    centres && arm.points.rows > CANDIDATES
      ? meansByCluster(arm, centres, queries, ks)
      : nearestMeans(arm.points, arm.responses, queries, ks, multiplier),
  );
  return ks.map((_, which) => byArm.map((means) => means[which]));
}

/** The mean response of the k nearest rows of each arm, on scaled features. */
export const nearestNeighbours: DefinedMethod<Settings> = defineMethod<Settings, Fitted>({
  description: {
    label: "SMA-KNN",
    title: "T-learner: separate nearest neighbours",
    note: "Nearest neighbours within each treatment",
  },
  checks: () => ({ k: wholeBetween(1, 1_000_000_000) }),
  tune({ experiment, seed, given, validation }) {
    if (given.k !== undefined) return { k: given.k };
    const { training, heldOut, choose } = validation();
    const ks = [1];
    for (let k = 2; k <= Math.min(MOST_NEIGHBOURS, smallestArm(experiment) / 3); k *= 2) ks.push(k);
    return { k: ks[choose(predictEach(train(training, { k: 1 }, seed), heldOut.columns, ks))] };
  },
  train,
  predict: (fitted, columns) => predictEach(fitted, columns, [fitted.k])[0],
  approximation: (experiment) =>
    largestArm(experiment) > CANDIDATES
      ? `Neighbours are sought among the ${CANDIDATES.toLocaleString("en")} or so rows of an arm in the nearest clusters, not among all.`
      : undefined,
  schema: (shape) =>
    v.pipe(
      v.object({
        k: whole(1),
        coordinates: coordinatesSchema(shape),
        arms: v.array(v.object({ points: MATRIX, responses: finiteNumbers() })),
        centres: v.optional(MATRIX),
      }),
      v.check(({ coordinates: { length }, arms, centres }) =>
        arms.every(
          ({ points, responses }) =>
            points.rows === responses.length &&
            points.width === length &&
            (centres ?? points).width === length,
        ),
      ),
    ),
});
