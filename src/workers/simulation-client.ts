import type { EffectMaps } from "../compute/simulation/bags.ts";
import type { Votes } from "../compute/simulation/votes.ts";
import type { Simulator, Truth } from "../compute/simulation/simulator.ts";
import { addSums } from "../compute/simulation/paint.ts";
import type { RuleResults } from "../compute/simulation/results.ts";
import type { Dots } from "../compute/simulation/sample.ts";
import {
  type ForestSpec,
  isForestSettings,
  type MapQuery,
  type OtherSpec,
  type Point,
  pointsKey,
  type Query,
  type RuleSpec,
  sampleShape,
  type SampleSpec,
  treesKey,
} from "../compute/simulation/specs.ts";
import { Cache, keyOf } from "../compute/simulation/cache.ts";
import { FEWEST_SCREENED_VALUES } from "../core/forest/search/numeric-search.ts";
import type { JobOptions, Pool } from "./pool.ts";

const RESULT_CACHE_BYTES = 128 * 2 ** 20;
const MARGIN_CACHE_BYTES = 32 * 2 ** 20;
/** As many as the causal forest has. */
const BAGS = 20;
const PREVIEW_GAP_MS = 120;
/** A picture changes little until its forest has grown by this factor, and drawing it takes a core from the workers. */
const PREVIEW_GROWTH = 4;
const URGENT = -1;
/** A newer setting waits for the batch in hand, so batches are short. The first, for a rough picture, is shorter. */
const BATCH_MS = 14;
const FIRST_BATCH_MS = 4;
const MOST_TREES = 100;
/** Each batch costs the page a message to add up, so slow trees go this many at a time, up to a longer wait. */
const FEWEST_TREES = 12;
const LONGEST_BATCH_MS = 50;

export type RequestOptions = {
  signal: AbortSignal;
  /** Forests of a lower whole number go first; those of the same number advance together. */
  priority?: number;
  /** Told the share of the forest that each batch completes. */
  onProgress?: (share: number) => void;
  /** Given rough results, and the share of the trees that is in, while a forest grows. */
  onPreview?: (results: RuleResults, grown: number) => void;
};

/** Asks the workers about simulations, and remembers recent answers. */
export class SimulationClient {
  readonly pool: Pool<Simulator>;
  private readonly results: Cache<RuleResults> = new Cache(RESULT_CACHE_BYTES);
  private readonly truths: Cache<Truth> = new Cache(24);
  private readonly knownMargins: Cache<EffectMaps> = new Cache(MARGIN_CACHE_BYTES);

  constructor(pool: Pool<Simulator>) {
    this.pool = pool;
  }

  async truth(sample: SampleSpec, queries: Query[], signal: AbortSignal): Promise<Truth> {
    const key = queries.map((query) => pointsKey(query, sample)).join();
    const truth =
      this.truths.get(key) ??
      (await this.pool.run((api) => api.truth(sample, queries), { signal, priority: URGENT }));
    return this.truths.set(key, truth);
  }

  dots(sample: SampleSpec, x: number, y: number, signal: AbortSignal): Promise<Dots> {
    return this.pool.run((api) => api.dots(sample, x, y), { signal, priority: URGENT });
  }

  csv(sample: SampleSpec): Promise<Blob> {
    return this.pool.run((api) => api.csv(sample), {
      signal: new AbortController().signal,
      priority: URGENT,
    });
  }

  /** Asks the workers that hold the forest's trees, after the large maps and before the repeats. */
  async votes(forest: ForestSpec, point: Point, signal: AbortSignal): Promise<Votes> {
    const batches = batchRanges(forest).map(([from, to]) =>
      this.pool.run((api) => api.votes(forest, from, to, point), {
        signal,
        affinity: treesKey(forest) + from,
        priority: 1,
      }),
    );
    return (await Promise.all(batches)).flat();
  }

  /** Works out only the results that are not at hand. */
  async evaluate(spec: RuleSpec, queries: Query[], options: RequestOptions): Promise<RuleResults> {
    const known: RuleResults = Object.assign(
      {},
      ...queries.map((query) => this.results.get(keyOf(spec, query))),
    );
    const missing = queries.filter(({ kind }) => !known[kind]);
    if (missing.length === 0) {
      options.onProgress?.(1);
      return known;
    }
    const { sample, settings } = spec;
    // A rough picture is only worth showing when there is no finished one.
    const preview = known.map ? undefined : options.onPreview;
    const onPreview: RequestOptions["onPreview"] =
      preview && ((rough, grown) => preview({ ...rough, ...known }, grown));
    const fresh = isForestSettings(settings)
      ? await this.train({ sample, settings }, missing, { ...options, onPreview })
      : await this.trainOther({ sample, settings }, missing, options);
    for (const query of missing) {
      const part = { [query.kind]: fresh[query.kind] };
      this.results.set(keyOf(spec, query), part, resultBytes(part));
    }
    return { ...known, ...fresh };
  }

  /** The 95% margins that a rule's one sample gives its effects on a map. It is null for a method that has none. */
  async margins(spec: RuleSpec, map: MapQuery, options: JobOptions): Promise<EffectMaps | null> {
    const { sample, settings } = spec;
    const fromBags = async (forest: ForestSpec): Promise<EffectMaps> => {
      const bags = await Promise.all(
        Array.from({ length: BAGS }, (_, bag) => this.pool.run((api) => api.bag(forest, bag, map), options)),
      );
      return this.pool.run((api) => api.bagMargins(bags), options);
    };
    const key = keyOf(spec, map);
    const margins =
      this.knownMargins.get(key) ??
      (isForestSettings(settings)
        ? await fromBags({ sample, settings })
        : await this.pool.run((api) => api.ownMargins({ sample, settings }, map), options));
    return margins && this.knownMargins.set(key, margins, margins.length * margins[0].byteLength);
  }

  /** Any other method is one long job, so it waits behind the forests of its own priority. */
  private async trainOther(spec: OtherSpec, queries: Query[], options: RequestOptions): Promise<RuleResults> {
    const { signal, priority = 0, onProgress } = options;
    const results = await this.pool.run((api) => api.trainOther(spec, queries), {
      signal,
      affinity: keyOf(spec),
      priority: priority + 1,
    });
    onProgress?.(1);
    return results;
  }

  private async train(forest: ForestSpec, queries: Query[], options: RequestOptions): Promise<RuleResults> {
    const { signal, priority = 0, onProgress, onPreview } = options;
    const { ntree } = forest.settings;
    const key = treesKey(forest);
    let totals: Float64Array[] = [];
    let treeCount = 0;
    let nextPreview = 0;
    let treesPreviewed = 0;

    const average = (affinity: string): Promise<RuleResults> => {
      const trees = treeCount;
      const sums = totals.map((total) => total.slice());
      return this.pool.run((api) => api.average(forest, trees, queries, sums), {
        signal,
        affinity,
        priority: URGENT,
      });
    };
    const preview = async (affinity: string): Promise<void> => {
      const grown = treeCount / ntree;
      nextPreview = Infinity;
      treesPreviewed = treeCount;
      onPreview?.(await average(affinity), grown);
      nextPreview = performance.now() + PREVIEW_GAP_MS;
    };

    let lastAffinity = "";
    await Promise.all(
      batchRanges(forest).map(async ([from, to]) => {
        const affinity = key + from;
        const job = { signal, affinity, priority: priority + from / ntree };
        const { sums } = await this.pool.run((api) => api.batch(forest, from, to, queries), job);
        totals = sums.map((part, index) => addSums(part, totals[index]));
        treeCount += to - from;
        lastAffinity = affinity;
        onProgress?.((to - from) / ntree);
        const due = performance.now() >= nextPreview && treeCount >= PREVIEW_GROWTH * treesPreviewed;
        if (onPreview && treeCount < ntree && due) await preview(affinity);
      }),
    );
    return average(lastAffinity);
  }
}

/** A rough cost of one tree on a laptop. It only sizes batches, and changes no result. */
function treeMilliseconds({ sample, settings }: ForestSpec): number {
  const { rows, features } = sampleShape(sample);
  const exactPerFeature = rows * features >= FEWEST_SCREENED_VALUES ? 5e-6 : 2.5e-5;
  const perFeature = settings.splits === "exact" ? exactPerFeature : 3e-6;
  return 0.04 + rows * (7e-5 + features * perFeature) * (settings.method === "cts" ? 1.5 : 1);
}

/** The forest's trees in ranges. The ranges do not depend on `ntree`, so more trees reuse the earlier ones. */
function batchRanges(forest: ForestSpec): [from: number, to: number][] {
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

function resultBytes({ map }: RuleResults): number {
  const curveBytes = 10_000;
  return map ? map.best.length * (1 + 4 * map.response.length) : curveBytes;
}
