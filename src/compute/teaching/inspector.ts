import { prepareNursery } from "../../core/forest/forest.ts";
import type { TreeGrower } from "../../core/forest/grower.ts";
import type { ForestSettings } from "../../core/forest/settings.ts";
import { expectedResponse } from "../../core/scenarios/sample.ts";
import { objectiveOf } from "../../core/scoring/objective.ts";
import { experimentOf } from "../simulation/experiment-of.ts";
import { heldValues } from "../simulation/grid.ts";
import { type ForestSpec, keyOf, modelOf, type SampleSpec } from "../simulation/specs.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import { type Anatomy, describeNode, dissect, type TreeNode } from "./anatomy.ts";
import { type Pulled, Puller, type Target } from "./pull.ts";
import type { Slice } from "./regions.ts";
import { type Scrub, scrub } from "./scrub.ts";
import { branchAt, type Specimen, specimenOf } from "./specimen.ts";

/** Tree number `index` of a forest, on the map of features `x` and `y`. */
export type TreeSpec = ForestSpec & { index: number; x: number; y: number };

export type NodeScrub = Scrub & { node: TreeNode };

export type Prepared = { experiment: Experiment; grower: TreeGrower; truth: Float64Array[] };

export function prepare(sample: SampleSpec): Prepared {
  const experiment = experimentOf(sample);
  const { grower } = prepareNursery(experiment, objectiveOf(experiment.arms), { centre: false, seed: 0 });
  return {
    experiment,
    grower,
    truth: expectedResponse(modelOf(sample.world), experiment.columns, sample.world),
  };
}

/** Remembers the answer to the latest question only, since a sample may be large. */
function latest<Args extends unknown[], T>(make: (...args: Args) => T): (...args: Args) => T {
  let kept: { key: string; value: T } | undefined;
  return (...args) => {
    const key = keyOf(args);
    if (kept?.key !== key) {
      kept = undefined;
      kept = { key, value: make(...args) };
    }
    return kept.value;
  };
}

function sliceOf({ sample, x, y }: TreeSpec): Slice {
  const model = modelOf(sample.world);
  return { features: model.features, x, y, held: heldValues(model) };
}

const prepared = latest(prepare);

const specimen = latest(({ sample, settings, index }: TreeSpec): Specimen => {
  const { grower, truth } = prepared(sample);
  return specimenOf(grower, settings, index, truth);
});

const puller = latest(
  (sample: SampleSpec, settings: ForestSettings[], target: Target) =>
    new Puller(modelOf(sample.world), prepared(sample).experiment, settings, target),
);

export function treeAnatomy(spec: TreeSpec, top: number): Anatomy {
  return dissect(specimen(spec), sliceOf(spec), top);
}

/** With no feature given, it takes the one that the node splits on, or for a leaf the map's first. */
export function nodeScrub(spec: TreeSpec, id: number, feature?: number): NodeScrub {
  const tree = specimen(spec);
  const node = describeNode(tree, branchAt(tree, id), sliceOf(spec));
  return { ...scrub(tree, id, feature ?? node.feature ?? spec.x), node };
}

export function pullRow(
  sample: SampleSpec,
  settings: ForestSettings[],
  target: Target,
  units: number,
): Pulled {
  return puller(sample, settings, target).pull(units);
}
