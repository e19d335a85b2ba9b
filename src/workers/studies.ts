import { LRUCache } from "lru-cache";
import type { Votes } from "../compute/simulation/votes.ts";
import type { Stage } from "../compute/simulation/laboratory.ts";
import { addSums } from "../compute/simulation/partial-sums.ts";
import { readingBytes, type Readings } from "../compute/simulation/readings.ts";
import type { Dots } from "../compute/simulation/sample-views.ts";
import {
  type ForestSpec,
  isForest,
  keyOf,
  type Point,
  type Probe,
  type RivalSpec,
  type RuleSpec,
  type SampleSpec,
  treesKey,
} from "../compute/simulation/specs.ts";
import { batchRanges } from "./batches.ts";
import type { Pool } from "./pool.ts";
import type { StudyApi } from "./study-api.ts";

const READING_CACHE_BYTES = 128 * 2 ** 20;
const PREVIEW_GAP_MS = 120;
/** A picture changes little until its forest has grown by this factor, and drawing it takes a core from the workers. */
const PREVIEW_GROWTH = 4;
const URGENT = -1;

export type ReadOptions = {
  signal: AbortSignal;
  /** Forests of a lower whole number go first; those of the same number advance together. */
  priority?: number;
  /** Told the share of the forest that each batch completes. */
  onProgress?: (share: number) => void;
  /** Given rough readings, and the share of the trees that is in, while a forest grows. */
  onPreview?: (readings: Readings, grown: number) => void;
};

/** Asks the workers about simulated studies, and remembers recent answers. */
export class Studies {
  /** Trees that had to be grown, as opposed to reused. */
  treesGrown: number = 0;
  readonly pool: Pool<StudyApi>;
  private readonly readings: LRUCache<string, Readings> = new LRUCache({
    maxSize: READING_CACHE_BYTES,
    sizeCalculation: readingBytes,
  });
  private readonly stages: LRUCache<string, Stage> = new LRUCache({ max: 24 });

  constructor(pool: Pool<StudyApi>) {
    this.pool = pool;
  }

  async stage(sample: SampleSpec, probes: Probe[], signal: AbortSignal): Promise<Stage> {
    const key = keyOf(probes, probes.some(({ kind }) => kind === "test") ? sample : sample.world);
    const stage =
      this.stages.get(key) ??
      (await this.pool.run((api) => api.stage(sample, probes), { signal, priority: URGENT }));
    this.stages.set(key, stage);
    return stage;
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
        home: treesKey(forest) + from,
        priority: 1,
      }),
    );
    return (await Promise.all(batches)).flat();
  }

  /** Works out only the readings that are not at hand. */
  async read(spec: RuleSpec, probes: Probe[], options: ReadOptions): Promise<Readings> {
    const known: Readings = Object.assign(
      {},
      ...probes.map((probe) => this.readings.get(keyOf(spec, probe))),
    );
    const missing = probes.filter(({ kind }) => !known[kind]);
    if (missing.length === 0) {
      options.onProgress?.(1);
      return known;
    }
    const { sample, settings } = spec;
    // A rough picture is only worth showing when there is no finished one.
    const preview = known.map ? undefined : options.onPreview;
    const onPreview: ReadOptions["onPreview"] =
      preview && ((rough, grown) => preview({ ...rough, ...known }, grown));
    const fresh = isForest(settings)
      ? await this.train({ sample, settings }, missing, { ...options, onPreview })
      : await this.trainRival({ sample, settings }, missing, options);
    for (const probe of missing) this.readings.set(keyOf(spec, probe), { [probe.kind]: fresh[probe.kind] });
    return { ...known, ...fresh };
  }

  /** A rival is one long task, so it waits behind the forests of its own priority. */
  private async trainRival(spec: RivalSpec, probes: Probe[], options: ReadOptions): Promise<Readings> {
    const { signal, priority = 0, onProgress } = options;
    const readings = await this.pool.run((api) => api.rival(spec, probes), {
      signal,
      home: keyOf(spec),
      priority: priority + 1,
    });
    onProgress?.(1);
    return readings;
  }

  private async train(forest: ForestSpec, probes: Probe[], options: ReadOptions): Promise<Readings> {
    const { signal, priority = 0, onProgress, onPreview } = options;
    const { ntree } = forest.settings;
    const key = treesKey(forest);
    let totals: Float64Array[] = [];
    let treeCount = 0;
    let nextPreview = 0;
    let treesPreviewed = 0;

    const conclude = (home: string): Promise<Readings> => {
      const trees = treeCount;
      const sums = totals.map((total) => total.slice());
      return this.pool.run((api) => api.conclude(forest, trees, probes, sums), {
        signal,
        home,
        priority: URGENT,
      });
    };
    const preview = async (home: string): Promise<void> => {
      const grown = treeCount / ntree;
      nextPreview = Infinity;
      treesPreviewed = treeCount;
      onPreview?.(await conclude(home), grown);
      nextPreview = performance.now() + PREVIEW_GAP_MS;
    };

    let lastHome = "";
    await Promise.all(
      batchRanges(forest).map(async ([from, to]) => {
        const home = key + from;
        const task = { signal, home, priority: priority + from / ntree };
        const { sums, treesGrown } = await this.pool.run((api) => api.batch(forest, from, to, probes), task);
        totals = sums.map((part, index) => addSums(part, totals[index]));
        treeCount += to - from;
        lastHome = home;
        this.treesGrown += treesGrown;
        onProgress?.((to - from) / ntree);
        const due = performance.now() >= nextPreview && treeCount >= PREVIEW_GROWTH * treesPreviewed;
        if (onPreview && treeCount < ntree && due) await preview(home);
      }),
    );
    return conclude(lastHome);
  }
}
