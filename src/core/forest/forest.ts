import { type SharedTerm, sharedResponse, usefulSharedTerm } from "./centring/shared-term.ts";
import { advise, type Objective } from "../scoring/objective.ts";
import type { Rule } from "../scoring/ranking.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import { TreeGrower } from "./grower.ts";
import type { ForestSettings } from "./settings.ts";
import { averageResponse, sumTrees } from "./sum-trees.ts";
import { trainingSet } from "./training-set.ts";
import type { Tree } from "./tree.ts";

export type Forest = {
  trees: Tree[];
  objective: Objective;
  offset: number;
  tieGap: number;
  /** What centring took out of the response. */
  shared?: SharedTerm;
};

/** Everything that forests on one experiment have in common. */
export type Nursery = { grower: TreeGrower; objective: Objective; shared?: SharedTerm };

export function prepareNursery(
  experiment: Experiment,
  objective: Objective,
  { centre, seed }: Pick<ForestSettings, "centre" | "seed">,
): Nursery {
  const centring = centre ? usefulSharedTerm(experiment, seed) : undefined;
  const response = centring?.residuals ?? experiment.response;
  const grower = new TreeGrower(trainingSet({ ...experiment, response }, objective));
  return { grower, objective, shared: centring?.term };
}

export function growForest({ grower, objective, shared }: Nursery, settings: ForestSettings): Forest {
  const trees = Array.from({ length: settings.ntree }, (_, index) => grower.grow(settings, index));
  return { trees, objective, shared, offset: grower.data.offset, tieGap: grower.data.tieGap };
}

export function forestRule(
  { trees, objective, offset, tieGap, shared }: Forest,
  columns: CodedColumns,
): Rule {
  const armCount = objective.costs.length;
  const sums = sumTrees(trees, columns, armCount);
  const response = averageResponse(
    sums,
    trees.length,
    armCount,
    offset,
    shared && sharedResponse(shared, columns),
  );
  return { response, best: advise(response, objective, tieGap) };
}
