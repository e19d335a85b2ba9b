import { extent, mean } from "../../core/arrays.ts";
import { growTrees } from "../../core/forest/algorithm.ts";
import { sharedResponse } from "../../core/forest/centring/shared-term.ts";
import { growerFor, type TreeGrower } from "../../core/forest/grower.ts";
import type { ForestSettings } from "../../core/forest/settings.ts";
import { averageResponse, sumTrees } from "../../core/forest/sum-trees.ts";
import type { Tree } from "../../core/forest/tree.ts";
import type { Model } from "../../core/methods/model.ts";
import { roundingGap } from "../../core/scoring/objective.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import { bagEffects, type EffectMaps, marginsOf } from "./bags.ts";
import { boundaryLines, type MapLine } from "./boundary.ts";
import { Cache, keyOf, memoised } from "./cache.ts";
import { gridAt } from "./grid.ts";
import { packedBytes, type PackedTrees, packTrees, unpackTrees } from "./packed-trees.ts";
import { fillRectangles, leafCorners, paintTrees, type PartialSums } from "./paint.ts";
import { queryPoints, type QueryPoints, type RuleResults, scoreRule } from "./results.ts";
import { type Dots, experimentOf, sampleCsv, sampleDots } from "./sample.ts";
import {
  type ForestSpec,
  type MapQuery,
  type OtherSpec,
  type Point,
  pointsKey,
  type Query,
  sampleShape,
  type SampleSpec,
  scenarioOf,
  treesKey,
} from "./specs.ts";
import type { Responses } from "./true-value.ts";
import type { Votes } from "./votes.ts";

const MEGABYTE = 2 ** 20;
const TREE_CACHE_BYTES = 48 * MEGABYTE;
/** Samples are kept up to this many feature values. One that is larger is kept alone. */
const SAMPLE_CACHE_CELLS = 2_000_000;
const MOST_SAMPLES = 6;

/** Sums over some trees of a forest, one for each query. On a grid they are the corners of leaves. */
export type Batch = { sums: PartialSums[]; treesGrown: number };

/** The truth as the queries show it. */
export type Truth = RuleResults & { boundary: MapLine[]; armValues: number[] };

type PreparedSample = { experiment: Experiment; grower: (settings: ForestSettings) => TreeGrower };

/**
 * Trains and scores simulations, piece by piece. Every answer depends on the arguments alone;
 * what is kept between calls only saves work.
 */
export class Simulator {
  private readonly samples: Cache<PreparedSample> = new Cache(SAMPLE_CACHE_CELLS);
  private readonly points: typeof queryPoints = memoised(6, queryPoints, pointsKey);
  private modelOf?: (spec: OtherSpec) => Model;
  private readonly trees: Cache<PackedTrees> = new Cache(TREE_CACHE_BYTES);

  dots(sample: SampleSpec, x: number, y: number): Dots {
    return sampleDots(this.prepared(sample).experiment, sample.population, x, y);
  }

  csv(sample: SampleSpec): Blob {
    return new Blob([...sampleCsv(this.prepared(sample).experiment)], { type: "text/csv" });
  }

  truth(sample: SampleSpec, queries: Query[]): Truth {
    const truth: Truth = { boundary: [], armValues: [] };
    for (const query of queries) {
      const points = this.points(query, sample);
      const means = points.truth();
      Object.assign(truth, scoreRule(query.kind, points, means, roundingGap(means)));
      if (query.kind === "people") truth.armValues = means.map(mean);
      if (query.kind === "map") {
        const { features } = scenarioOf(sample.population);
        truth.boundary = boundaryLines(truth.map!, !!features[query.x].levels, !!features[query.y].levels);
      }
    }
    return truth;
  }

  /** Trees `from` up to `to`, summed on each query. */
  batch(forest: ForestSpec, from: number, to: number, queries: Query[]): Batch {
    const { trees, treesGrown } = this.grown(forest, from, to);
    const armCount = scenarioOf(forest.sample.population).arms.length;
    const sums = queries.map((query) => {
      const { grid, columns } = this.points(query, forest.sample);
      if (grid) return leafCorners(trees, grid, armCount);
      const amounts = sumTrees(trees, columns, armCount);
      return { length: amounts.length, amounts };
    });
    return { sums, treesGrown };
  }

  /** What each of trees `from` up to `to` expects at a point. */
  votes(forest: ForestSpec, from: number, to: number, point: Point): Votes {
    const { arms, offset } = this.grower(forest).data;
    const grid = gridAt(scenarioOf(forest.sample.population), point);
    return this.grown(forest, from, to).trees.map((tree) =>
      Array.from(paintTrees([tree], grid, arms.length), (value) => value + offset),
    );
  }

  /** What the queries show of a forest, given the totals of its batches. */
  average(forest: ForestSpec, treeCount: number, queries: Query[], totals: Float64Array[]): RuleResults {
    const { arms, offset, tieGap, shared } = this.grower(forest).data;
    return this.evaluate(forest.sample, queries, ({ grid, columns }, index) => {
      const sums = grid ? fillRectangles(totals[index], grid, arms.length) : totals[index];
      const addedBack = shared && sharedResponse(shared, columns);
      return { response: averageResponse(sums, treeCount, arms.length, offset, addedBack), tieGap };
    });
  }

  /** What the queries show of any other method. Its code is fetched only when one is switched on. */
  async trainOther(spec: OtherSpec, queries: Query[]): Promise<RuleResults> {
    const { predictColumns, trainModel } = await import("../../core/methods/model.ts");
    this.modelOf ??= memoised(5, ({ sample, settings }) =>
      trainModel(this.prepared(sample).experiment, settings),
    );
    const model = this.modelOf(spec);
    return this.evaluate(spec.sample, queries, ({ columns }) => predictColumns(model, columns));
  }

  bag({ sample, settings }: ForestSpec, bag: number, map: MapQuery): EffectMaps {
    return bagEffects(this.prepared(sample).experiment, settings, bag, this.points(map, sample).grid!);
  }

  bagMargins(bags: EffectMaps[]): EffectMaps {
    return marginsOf(bags);
  }

  /** The margins of a method's own intervals. It is null for a method that has none. */
  async ownMargins({ sample, settings }: OtherSpec, map: MapQuery): Promise<EffectMaps | null> {
    const { predictColumns, trainModel } = await import("../../core/methods/model.ts");
    const { METHODS } = await import("../../core/methods/catalogue.ts");
    if (!METHODS[settings.method].givesIntervals) return null;
    const model = trainModel(this.prepared(sample).experiment, { ...settings, intervals: true });
    const { low, high } = predictColumns(model, this.points(map, sample).columns).uplift!;
    return high
      .map((ends, arm) => Float32Array.from(ends, (end, cell) => (end - low[arm][cell]) / 2))
      .slice(1);
  }

  private evaluate(
    sample: SampleSpec,
    queries: Query[],
    predict: (points: QueryPoints, index: number) => { response: Responses; tieGap: number },
  ): RuleResults {
    const results = queries.map((query, index) => {
      const points = this.points(query, sample);
      const { response, tieGap } = predict(points, index);
      return scoreRule(query.kind, points, response, tieGap);
    });
    return Object.assign({}, ...results);
  }

  private grown(forest: ForestSpec, from: number, to: number): { trees: Tree[]; treesGrown: number } {
    const key = treesKey(forest) + from;
    const kept = this.trees.get(key);
    const trees = kept ? unpackTrees(kept).slice(0, to - from) : [];
    const treesGrown = to - from - trees.length;
    if (treesGrown > 0) {
      const grower = this.grower(forest);
      const step = exactStep(grower.data.outcome);
      for (const tree of growTrees(grower, forest.settings, from + trees.length, to))
        trees.push(rounded(tree, step));
      const pack = packTrees(trees);
      this.trees.set(key, pack, packedBytes(pack));
    }
    return { trees, treesGrown };
  }

  private prepared(sample: SampleSpec): PreparedSample {
    const { rows, features } = sampleShape(sample);
    // A small sample counts as a whole share of the cache, which limits their number.
    const share = Math.floor(SAMPLE_CACHE_CELLS / MOST_SAMPLES);
    const size = Math.min(Math.max(rows * features, share), SAMPLE_CACHE_CELLS);
    return this.samples.getOrMake(keyOf(sample), () => prepare(sample), size);
  }

  private grower({ sample, settings }: ForestSpec): TreeGrower {
    return this.prepared(sample).grower(settings);
  }
}

function prepare(sample: SampleSpec): PreparedSample {
  const experiment = experimentOf(sample);
  const grower = memoised(
    2,
    (settings: ForestSettings) => growerFor(experiment, settings),
    ({ centre, seed }) => keyOf(centre && seed),
  );
  return { experiment, grower };
}

/**
 * Leaf values are rounded to multiples of this step, about 4e-12 of the largest response. Sums of a few
 * thousand of them are then exact, so no order of batches and no number of workers can change a digit.
 */
function exactStep(outcome: Float64Array): number {
  const [low, high] = extent(outcome);
  return 2 ** (Math.ceil(Math.log2(Math.max(-low, high) || 1)) - 38);
}

function rounded(tree: Tree, step: number): Tree {
  for (let at = 0; at < tree.values.length; at++) tree.values[at] = Math.round(tree.values[at] / step) * step;
  return tree;
}
