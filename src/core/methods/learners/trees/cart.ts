import { indices } from "../../../arrays.ts";
import type { Tree } from "../../../forest/tree.ts";
import type { Random } from "../../../random.ts";
import { partitionByBin } from "../../../table/bins.ts";
import { BIN_COUNT, type BinnedFeature } from "./binned.ts";
import type { Criterion, Tally } from "./criteria.ts";
import { CutFinder, type WeightedRows } from "./cut-finder.ts";
import { emptyDraft, recordCut, recordLeaf, treeOf } from "./draft.ts";
import type { Screen } from "./screen.ts";

/** Rows to grow trees on. A node's value for each group is the weighted mean of its rows' targets. */
export type CartData = {
  features: BinnedFeature[];
  targets: Float64Array;
  group: Uint8Array;
  screen?: Screen;
};

export type CartShape = { criterion: Criterion; mtry: number; depth: number };

/** Grows one greedy tree on the rows with a positive weight, in the format of our own forests. */
export function growCart(data: CartData, weights: Float64Array, shape: CartShape, random: Random): Tree {
  const { criterion } = shape;
  const { groupCount } = criterion;
  const sample = weightedRows(data, weights);
  const finder = new CutFinder(criterion, sample);
  const { best } = finder;
  const order = indices(data.features.length);
  const spare = new Int32Array(sample.rows.length);
  const goesLeft = new Uint8Array(BIN_COUNT);
  const total = new Float64Array(4);
  const draft = emptyDraft();

  // Nodes are grown in the order of their ids, so children always come after their parent.
  const nodes = [{ start: 0, end: sample.rows.length, depth: 0 }];
  for (const { start, end, depth } of nodes) {
    const varies = tallyNode(data, sample, start, end, total);
    for (let group = 0; group < groupCount; group++)
      draft.values.push(total[2 * group + 1] / total[2 * group]);
    best.gain = 0;
    best.feature = -1;
    if (varies && depth < shape.depth && criterion.canSplit(total)) {
      findCut(data, finder, shape, order, start, end, total, random);
    }
    if (best.feature < 0) {
      recordLeaf(draft);
      continue;
    }
    const binned = data.features[best.feature];
    for (let at = 0; at < best.binCount; at++) goesLeft[best.bins[at]] = +(at < best.leftCount);
    const middle = partitionByBin(sample.rows, start, end, binned.codes, goesLeft, spare);
    const cut = {
      feature: best.feature,
      leftCount: best.leftCount,
      bins: best.bins.subarray(0, best.binCount),
      leftIsLarger: middle - start > end - middle,
    };
    recordCut(draft, cut, binned, nodes.length);
    nodes.push({ start, end: middle, depth: depth + 1 }, { start: middle, end, depth: depth + 1 });
  }
  return treeOf(draft);
}

function findCut(
  { features, screen }: CartData,
  finder: CutFinder,
  { criterion, mtry }: CartShape,
  order: Int32Array,
  start: number,
  end: number,
  total: Tally,
  random: Random,
): void {
  const { best } = finder;
  screen?.startNode(start, end);
  // A feature that is constant in the node does not use up one of its tries.
  for (let drawn = 0, tried = 0; drawn < order.length && tried < mtry; drawn++) {
    const feature = random.drawInto(order, drawn);
    if (!screen?.codesAt[feature]) {
      tried += +finder.scan(feature, features[feature], start, end, total);
      continue;
    }
    const gain = screen.gain(feature, total, criterion.minLeaf, best.gain);
    tried += +(gain >= 0);
    if (gain <= best.gain) continue;
    best.gain = gain;
    best.feature = feature;
  }
  if (!screen?.codesAt[best.feature]) return;
  best.gain = 0;
  finder.scan(best.feature, features[best.feature], start, end, total);
}

function weightedRows({ targets, group, screen }: CartData, weights: Float64Array): WeightedRows {
  const rows = screen?.rows ?? new Int32Array(weights.length);
  const pairs = screen?.pairs ?? new Float64Array(2 * weights.length);
  let count = 0;
  for (let row = 0; row < weights.length; row++) {
    pairs[2 * row] = weights[row];
    pairs[2 * row + 1] = weights[row] * targets[row];
    rows[count] = row;
    count += +(weights[row] > 0);
  }
  return { rows: rows.subarray(0, count), pairs, group };
}

/** Fills `total`, and returns whether the rows' targets differ. */
function tallyNode(
  { targets }: CartData,
  sample: WeightedRows,
  start: number,
  end: number,
  total: Tally,
): boolean {
  const { rows, pairs, group } = sample;
  const first = targets[rows[start]];
  let differing = 0;
  total.fill(0);
  for (let at = start; at < end; at++) {
    const row = rows[at];
    total[2 * group[row]] += pairs[2 * row];
    total[2 * group[row] + 1] += pairs[2 * row + 1];
    differing |= +(targets[row] !== first);
  }
  return differing === 1;
}
