import { type ForestSpec, sampleShape, type SampleSpec } from "../compute/simulation/specs.ts";
import { FEWEST_SCREENED_VALUES } from "../core/forest/search/numeric-search.ts";

/** A newer setting waits for the batch in hand, so batches are short. The first, for a rough picture, is shorter. */
const BATCH_MS = 14;
const FIRST_BATCH_MS = 4;
const MOST_TREES = 100;
/** Each batch costs the page a message to add up, so slow trees go this many at a time, up to a longer wait. */
const FEWEST_TREES = 12;
const LONGEST_BATCH_MS = 50;

/** A rough cost of one tree on a laptop. It only sizes batches, and changes no result. */
function treeMilliseconds({ sample, settings }: ForestSpec): number {
  const { rows, features } = sampleShape(sample);
  const exactPerFeature = rows * features >= FEWEST_SCREENED_VALUES ? 5e-6 : 2.5e-5;
  const perFeature = settings.splits === "exact" ? exactPerFeature : 3e-6;
  return 0.04 + rows * (7e-5 + features * perFeature) * (settings.method === "cts" ? 1.5 : 1);
}

/** The forest's trees in ranges. The ranges do not depend on `ntree`, so more trees reuse the earlier ones. */
export function batchRanges(forest: ForestSpec): [from: number, to: number][] {
  const treesIn = (ms: number): number => Math.min(MOST_TREES, Math.ceil(ms / treeMilliseconds(forest)));
  const size = Math.max(treesIn(BATCH_MS), Math.min(FEWEST_TREES, treesIn(LONGEST_BATCH_MS)));
  const ranges: [number, number][] = [];
  for (let from = 0, to = treesIn(FIRST_BATCH_MS); from < forest.settings.ntree; from = to, to += size) {
    ranges.push([from, Math.min(to, forest.settings.ntree)]);
  }
  return ranges;
}

/** About what one worker holds for a sample: its values, their order or bins, and the sample before it. */
export function workerBytes(sample: SampleSpec): number {
  const { rows, features } = sampleShape(sample);
  return rows * (features * 24 + 200);
}
