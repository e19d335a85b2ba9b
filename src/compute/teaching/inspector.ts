import { growerFor, type TreeGrower } from "../../core/forest/grower.ts";
import type { ForestSettings } from "../../core/forest/settings.ts";
import { expectedResponse } from "../../core/scenarios/sample.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import { experimentOf } from "../simulation/experiment-of.ts";
import { heldValues } from "../simulation/grid.ts";
import { type ForestSpec, keyOf, type SampleSpec, scenarioOf } from "../simulation/specs.ts";
import { type GainProfile, gainProfile } from "./gain-profile.ts";
import { branchAt, type InspectedTree, inspectTree } from "./inspected-tree.ts";
import { type Influence, OutlierForests, type Target } from "./outlier.ts";
import type { Slice } from "./regions.ts";
import { describeNode, outlineOf, type TreeNode, type TreeOutline } from "./tree-outline.ts";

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
  const scenario = scenarioOf(sample.population);
  return { features: scenario.features, x, y, held: heldValues(scenario) };
}

const prepared = latest(prepare);

const inspected = latest(({ sample, settings, index }: TreeSpec): InspectedTree => {
  const { grower, truth } = prepared(sample);
  return inspectTree(grower, settings, index, truth);
});

const regrower = latest(
  (sample: SampleSpec, settings: ForestSettings[], target: Target) =>
    new OutlierForests(scenarioOf(sample.population), prepared(sample).experiment, settings, target),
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
): Influence {
  return regrower(sample, settings, target).shifted(units);
}
