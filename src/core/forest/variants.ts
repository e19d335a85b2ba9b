/** The parts of algorithm.ts that make a forest UCTS or CTS. */

import type { Random } from "../random.ts";
import { shareOfRows } from "../table/resampling.ts";
import type { LeafRule, TreeGrower } from "./grower.ts";
import { honestMeans, inheritedEstimates, inSampleMeans } from "./leaves.ts";
import type { ForestMethod, ForestSettings } from "./settings.ts";
import type { BestSplit, GrowingNode } from "./split-rule.ts";
import type { TreeSample } from "./tree-sample.ts";

type Variant = {
  defaults: Pick<ForestSettings, "alpha" | "pi">;
  /** Step 1: which rows grow the tree, and how many of an arm's rows that is. */
  drawRows: (sample: TreeSample, settings: ForestSettings, random: Random) => void;
  growingRows: (armSize: number, settings: ForestSettings) => number;
  /** Step 2: which nodes are not searched, and whether a node's best split is made. */
  isLeaf: LeafRule;
  accepts: (split: BestSplit, node: GrowingNode) => boolean;
  /** Step 3: each node's estimate for each arm. */
  estimate: (grower: TreeGrower, settings: ForestSettings) => Float64Array;
};

/** Unbiased Contextual Treatment Selection: one part of the rows chooses the splits, and the other fills the leaves. */
const UCTS: Variant = {
  defaults: { alpha: 0.1, pi: 0.05 },
  drawRows: (sample, { rho }, random) => sample.divide(rho, random),
  growingRows: (armSize, { rho }) => shareOfRows(armSize, rho),
  isLeaf: (node) => !node.hasFullArm(),
  // Even at a loss: the proof of consistency needs the leaves to keep shrinking.
  accepts: () => true,
  estimate: honestMeans,
};

/** Contextual Treatment Selection, its forerunner: one bootstrap sample does both. */
const CTS: Variant = {
  defaults: { alpha: 0, pi: 0 },
  drawRows: (sample, _, random) => sample.bootstrap(random),
  growingRows: (armSize) => armSize,
  isLeaf: (node, sample) => !node.hasFullArm() || sample.isConstant(node),
  accepts: (split, node) => split.ceiling >= node.unsplitScore(),
  estimate: (grower, { leaves }) => (leaves === "mean" ? inSampleMeans(grower) : inheritedEstimates(grower)),
};

const VARIANTS: Record<ForestMethod, Variant> = { ucts: UCTS, cts: CTS };

/** The parts that CTS can take from UCTS, one at a time. With them all, and UCTS's settings, it is UCTS. */
const PARTS = {
  rows: { drawRows: UCTS.drawRows, growingRows: UCTS.growingRows },
  /** Needs `rows`, as a bootstrap holds nobody back. */
  leaves: { estimate: UCTS.estimate },
  stopping: { isLeaf: UCTS.isLeaf, accepts: UCTS.accepts },
} satisfies Record<string, Partial<Variant>>;

/** A forest between the two, for teaching. It is no option of `fit`. */
export type MixedSettings = ForestSettings & { fromUcts?: (keyof typeof PARTS)[] };

export function variantOf({ method, fromUcts }: MixedSettings): Variant {
  return fromUcts
    ? Object.assign({}, VARIANTS[method], ...fromUcts.map((part) => PARTS[part]))
    : VARIANTS[method];
}

export function isForestMethod(method: string): method is ForestMethod {
  return Object.hasOwn(VARIANTS, method);
}

/** A tree can split only if this reaches `minSplit` for some arm. */
export function growingRows(armSize: number, settings: ForestSettings): number {
  return variantOf(settings).growingRows(armSize, settings);
}

export function defaultMtry(featureCount: number): number {
  return Math.ceil(featureCount / 2);
}

export function defaultSettings(method: ForestMethod, featureCount: number): ForestSettings {
  const { alpha, pi } = VARIANTS[method].defaults;
  return {
    method,
    seed: 1,
    ntree: 400,
    mtry: defaultMtry(featureCount),
    pi,
    rho: 0.5,
    minSplit: 80,
    nReg: 0,
    alpha,
    leaves: "mean",
    splits: "exact",
    centre: false,
  };
}
