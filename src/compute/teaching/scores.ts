import { LRUCache } from "lru-cache";
import { mean } from "../../core/arrays.ts";
import { type Forest, forestOf, growTrees, predictForest } from "../../core/forest/algorithm.ts";
import { growerFor } from "../../core/forest/grower.ts";
import { averageResponse } from "../../core/forest/sum-trees.ts";
import { type Estimator, HeldOutScorer } from "../../core/scoring/held-out.ts";
import { meanOfRows } from "../../core/scoring/intervals.ts";
import { advise } from "../../core/scoring/objective.ts";
import type { Estimate } from "../../core/types.ts";
import { underAdvice } from "../paper/true-scores.ts";
import { experimentOf } from "../simulation/experiment-of.ts";
import { paintTrees } from "../simulation/paint.ts";
import { pointsOf, type QueryPoints } from "../simulation/query-points.ts";
import { type ForestSpec, keyOf, type SampleSpec } from "../simulation/specs.ts";
import { rowsFromEachArm } from "./customers.ts";

const ROWS_SHOWN_PER_ARM = 4;

const forests = new LRUCache<string, Forest>({ max: 2 });
const populations = new LRUCache<string, QueryPoints>({ max: 2 });

function grownForest(spec: ForestSpec): Forest {
  const key = keyOf(spec);
  if (!forests.has(key)) {
    const experiment = experimentOf(spec.sample);
    const grower = growerFor(experiment, spec.settings);
    forests.set(key, forestOf(grower, [...growTrees(grower, spec.settings)]));
  }
  return forests.get(key)!;
}

function populationOf(sample: SampleSpec): QueryPoints {
  const key = keyOf(sample.population);
  if (!populations.has(key)) populations.set(key, pointsOf({ kind: "people" }, sample));
  return populations.get(key)!;
}

/** The true value of a forest's advice in a scenario of two features. It skips the curves that a simulation also draws. */
export function forestValue(spec: ForestSpec): number {
  const { trees, offset, objective, tieGap } = grownForest(spec);
  const { grid, truth } = populationOf(spec.sample);
  const means = truth();
  const response = averageResponse(
    paintTrees(trees, grid!, means.length),
    trees.length,
    means.length,
    offset,
  );
  const best = advise(response, objective, tieGap);
  return mean(underAdvice(means, best));
}

export type TestedRow = { advised: number; arm: number; response: number; score: number };

/** A forest's advice, scored on a new experiment drawn with `seed`. */
export function testScore(
  spec: ForestSpec,
  perArm: number,
  seed: number,
  estimator: Estimator,
): { score: Estimate; rows: TestedRow[] } {
  const forest = grownForest(spec);
  const { columns, outcomes } = pointsOf({ kind: "test", perArm }, { ...spec.sample, seed });
  const { arm, response } = outcomes!;
  const { best } = predictForest(forest, columns);
  const scores = new HeldOutScorer(outcomes!, forest.objective, estimator).ofRule(best);
  const rows = rowsFromEachArm(arm, ROWS_SHOWN_PER_ARM, seed).map((row) => ({
    advised: best[row],
    arm: arm[row],
    response: response[row],
    score: scores[row],
  }));
  return { score: meanOfRows(scores), rows };
}
