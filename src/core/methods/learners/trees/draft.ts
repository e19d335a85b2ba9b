/** Writes a tree that was grown on bins in the format of our own forests, which is in the features' units. */

import { BY_LEVELS, LISTED_LEFT, MISSING_LEFT, type Tree } from "../../../forest/tree.ts";
import { type BinnedFeature, GAP_BIN } from "./binned.ts";

/** A feature's bins in scanning order. The first `leftCount` go left. */
export type Cut = { feature: number; bins: Uint8Array; leftCount: number; leftIsLarger: boolean };

export type Split<Node> = { cut: Cut; left: Node; right: Node };

type Draft = Record<keyof Tree, number[]>;

/** A tree of linked nodes. `valuesOf` is asked of each node once, and of a parent before its children. */
export function flatten<Node extends { split?: Split<Node> }>(
  root: Node,
  features: BinnedFeature[],
  valuesOf: (node: Node) => ArrayLike<number>,
): Tree {
  const draft = emptyDraft();
  const nodes = [root];
  for (const node of nodes) {
    const values = valuesOf(node);
    for (let at = 0; at < values.length; at++) draft.values.push(values[at]);
    if (node.split) {
      const { cut, left, right } = node.split;
      recordCut(draft, cut, features[cut.feature], nodes.length);
      nodes.push(left, right);
    } else recordLeaf(draft);
  }
  return treeOf(draft);
}

export function emptyDraft(): Draft {
  return { left: [], feature: [], threshold: [], flags: [], levels: [], values: [] };
}

export function treeOf(draft: Draft): Tree {
  return {
    left: new Int32Array(draft.left),
    feature: new Int32Array(draft.feature),
    threshold: new Float64Array(draft.threshold),
    flags: new Uint8Array(draft.flags),
    levels: new Int32Array(draft.levels),
    values: new Float64Array(draft.values),
  };
}

export function recordLeaf(draft: Draft): void {
  draft.feature.push(-1);
  draft.left.push(0);
  draft.threshold.push(0);
  draft.flags.push(0);
}

/** What the node never saw follows its missing values, or without those its larger child. */
export function gapsGoLeft({ bins, leftCount, leftIsLarger }: Cut): boolean {
  const gapAt = bins.indexOf(GAP_BIN);
  return gapAt < 0 ? leftIsLarger : gapAt < leftCount;
}

export function recordCut(
  draft: Draft,
  cut: Cut,
  { lows, highs, categorical }: BinnedFeature,
  leftChild: number,
): void {
  const { feature, bins, leftCount } = cut;
  draft.feature.push(feature);
  draft.left.push(leftChild);
  const missingLeft = gapsGoLeft(cut);
  if (categorical) {
    const listed = missingLeft ? bins.subarray(leftCount) : bins.subarray(0, leftCount);
    draft.flags.push(BY_LEVELS | (missingLeft ? MISSING_LEFT : LISTED_LEFT));
    draft.threshold.push(draft.levels.length);
    draft.levels.push(listed.length, ...Array.from(listed, (bin) => lows[bin]).toSorted((a, b) => a - b));
    return;
  }
  const below = highs[bins[leftCount - 1]] ?? -Infinity;
  const above = lows[bins[leftCount]] ?? Infinity;
  const midway = below / 2 + above / 2;
  draft.flags.push(missingLeft ? MISSING_LEFT : 0);
  draft.threshold.push(
    above === Infinity ? Number.MAX_VALUE : midway < above ? Math.max(midway, -Number.MAX_VALUE) : below,
  );
}
