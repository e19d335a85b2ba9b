import { growerFor, type TreeGrower } from "../../core/forest/grower.ts";
import type { ForestSettings } from "../../core/forest/settings.ts";
import { expectedResponse } from "../../core/scenarios/sample.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import { experimentOf } from "../simulation/sample.ts";
import { heldValues } from "../simulation/grid.ts";
import { type ForestSpec, type SampleSpec, scenarioOf } from "../simulation/specs.ts";
import { type GainProfile, gainProfile } from "./gain-profile.ts";
import { branchAt, type InspectedTree, inspectTree } from "./inspected-tree.ts";
import { type OutlierInfluence, influenceOf, type Target } from "./outlier.ts";
import type { Slice } from "./regions.ts";
import { describeNode, outlineOf, type TreeNode, type TreeOutline } from "./tree-outline.ts";
import { memoised } from "../simulation/cache.ts";

/** Tree number `index` of a forest, on the map of features `x` and `y`. */
export type TreeSpec = ForestSpec & { index: number; x: number; y: number };

export type NodeGains = GainProfile & { node: TreeNode };

export type Prepared = { experiment: Experiment; grower: TreeGrower; truth: Float64Array[] };

export function prepare(sample: SampleSpec): Prepared {
  const experiment = experimentOf(sample);
  const grower = growerFor(experiment);
  return {
    experiment,
    grower,
    truth: expectedResponse(scenarioOf(sample.population), experiment.columns, sample.population),
  };
}

function sliceOf({ sample, x, y }: TreeSpec): Slice {
  const scenario = scenarioOf(sample.population);
  return { features: scenario.features, x, y, held: heldValues(scenario) };
}

// Only the latest of each is kept, since a sample may be large.
const prepared = memoised(1, prepare);

const inspected = memoised(1, ({ sample, settings, index }: TreeSpec): InspectedTree => {
  const { grower, truth } = prepared(sample);
  return inspectTree(grower, settings, index, truth);
});

const regrower = memoised(1, (sample: SampleSpec, settings: ForestSettings[], target: Target) =>
  influenceOf(scenarioOf(sample.population), prepared(sample).experiment, settings, target),
);

export function treeOutline(spec: TreeSpec, top: number): TreeOutline {
  return outlineOf(inspected(spec), sliceOf(spec), top);
}

/** With no feature given, it takes the one that the node splits on, or for a leaf the map's first. */
export function nodeGains(spec: TreeSpec, id: number, feature?: number): NodeGains {
  const tree = inspected(spec);
  const node = describeNode(tree, branchAt(tree, id), sliceOf(spec));
  return { ...gainProfile(tree, id, feature ?? node.feature ?? spec.x), node };
}

export function outlierInfluence(
  sample: SampleSpec,
  settings: ForestSettings[],
  target: Target,
  units: number,
): OutlierInfluence {
  return regrower(sample, settings, target)(units);
}
