import { BY_LEVELS, goesLeft, type Tree } from "../../core/forest/tree.ts";
import type { UniformFeature } from "../../core/scenarios/scenario.ts";

/** A map of two features, with the others held at one value each. */
export type Slice = { features: readonly UniformFeature[]; x: number; y: number; held: Float64Array };

/** A stretch along one side of a map, whose sides run from 0 to 1. */
export type Span = [from: number, to: number];

/** A node's part of a map: every span across, with every span upwards. It is empty off the slice. */
export type Region = { across: Span[]; up: Span[] };

export const WHOLE_MAP: Region = { across: [[0, 1]], up: [[0, 1]] };

export function childRegion(tree: Tree, node: number, left: boolean, region: Region, slice: Slice): Region {
  const feature = tree.feature[node];
  if (feature !== slice.x && feature !== slice.y)
    return goesLeft(tree, node, slice.held[feature]) === left ? region : { across: [], up: [] };
  const allowed = spansOfSide(tree, node, left, slice.features[feature]);
  return narrowed(region, feature === slice.x ? "across" : "up", allowed);
}

export function narrowed(region: Region, side: keyof Region, allowed: Span[]): Region {
  const spans = region[side].flatMap(([from, to]) =>
    allowed.map(([low, high]): Span => [Math.max(from, low), Math.min(to, high)]),
  );
  return { ...region, [side]: spans.filter(([from, to]) => from < to) };
}

function spansOfSide(tree: Tree, node: number, left: boolean, { low, high, levels }: UniformFeature): Span[] {
  if (tree.flags[node] & BY_LEVELS) {
    const { length } = levels!;
    return levels!.flatMap((_, level): Span[] =>
      goesLeft(tree, node, level) === left ? [[level / length, (level + 1) / length]] : [],
    );
  }
  const cut = (tree.threshold[node] - low) / (high - low);
  return [left ? [0, cut] : [cut, 1]];
}

export function regionHolds({ across, up }: Region, u: number, v: number): boolean {
  const within = (spans: Span[], at: number): boolean => spans.some(([from, to]) => from <= at && at <= to);
  return within(across, u) && within(up, v);
}
