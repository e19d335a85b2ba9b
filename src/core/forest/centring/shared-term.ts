import { addInto, extent, indices, innerProduct, mean, pick, spread } from "../../arrays.ts";
import { Random } from "../../random.ts";
import type { Experiment } from "../../table/experiment.ts";
import type { CodedColumns } from "../../table/features.ts";
import {
  type AdditiveModel,
  additiveScores,
  fitAdditive,
  type Grouping,
  groupingOf,
  groupsOf,
} from "./additive.ts";

const FOLDS = 10;
/** Removing less of the response's variance than this gains less than the term's own errors cost. */
const LEAST_EXPLAINED = 0.05;

/** An additive model whose sum is bent by a parabola, so that it can follow features that multiply. */
type BentModel = AdditiveModel & { bend: number; tilt: number; lift: number; range: [number, number] };

/** What the features say of the response whatever the arm: one model for each fold. */
export type SharedTerm = { groupings: Grouping[]; models: BentModel[] };

type Centring = { term: SharedTerm; residuals: Float64Array };

/** Learns the shared term, and what is left of each row's response under a model that never saw that row. */
export function fitSharedTerm(experiment: Experiment, seed: number): Centring {
  const { features, columns, response } = experiment;
  const groupings = features.map((feature, index) => groupingOf(feature, columns[index]));
  const groups = groupings.map((grouping, index) => groupsOf(grouping, columns[index]));
  const unitOf = experiment.cluster ?? indices(response.length);
  const places = new Random(seed, "folds").shuffled(indices(extent(unitOf)[1] + 1));
  const foldCount = Math.min(FOLDS, places.length);
  const foldOf = unitOf.map((unit) => places[unit] % foldCount);
  const residuals = new Float64Array(response.length);
  const models = Array.from({ length: foldCount }, (_, fold) => {
    const rows = indices(response.length).filter((row) => foldOf[row] !== fold);
    const additive = fitAdditive(groupings, groups, response, rows);
    const scores = additiveScores(additive, groups);
    const model = withBend(additive, pick(scores, rows), pick(response, rows));
    for (let row = 0; row < response.length; row++) {
      if (foldOf[row] === fold) residuals[row] = response[row] - bent(model, scores[row]);
    }
    return model;
  });
  return { term: { groupings, models }, residuals };
}

/** The shared term, unless the features say too little of the response for it to help. */
export function usefulSharedTerm(experiment: Experiment, seed: number): Centring | undefined {
  const centring = fitSharedTerm(experiment, seed);
  const explained = 1 - (spread(centring.residuals) / spread(experiment.response)) ** 2;
  return explained >= LEAST_EXPLAINED ? centring : undefined;
}

export function sharedResponse({ groupings, models }: SharedTerm, columns: CodedColumns): Float64Array {
  const groups = groupings.map((grouping, index) => groupsOf(grouping, columns[index]));
  const total = new Float64Array(columns[0].length);
  for (const model of models) {
    const predicted = additiveScores(model, groups).map((score) => bent(model, score));
    addInto(total, predicted);
  }
  return total.map((sum) => sum / models.length);
}

function bent({ constant, bend, tilt, lift, range }: BentModel, score: number): number {
  const within = Math.min(range[1], Math.max(range[0], score));
  return constant + score + bend * (within ** 2 - tilt * within - lift);
}

/** Regresses the residuals on the part of the squared score that the score itself does not explain. */
function withBend(additive: AdditiveModel, scores: Float64Array, response: Float64Array): BentModel {
  const residuals = response.map((value, at) => value - additive.constant - scores[at]);
  const squares = scores.map((score) => score ** 2);
  const lift = mean(squares);
  const tilt = lift > 0 ? innerProduct(squares, scores) / innerProduct(scores, scores) : 0;
  const parabola = squares.map((square, at) => square - tilt * scores[at] - lift);
  const length = innerProduct(parabola, parabola);
  const overlap = innerProduct(parabola, residuals);
  const explained = overlap ** 2 / length;
  const noise = spread(residuals) ** 2;
  const curved = length > 1e-9 * innerProduct(squares, squares) && explained > noise;
  return {
    ...additive,
    bend: curved ? (overlap / length) * (1 - noise / explained) : 0,
    tilt,
    lift,
    range: extent(scores),
  };
}
