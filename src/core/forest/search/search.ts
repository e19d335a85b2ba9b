import type { ForestSettings } from "../settings.ts";
import { BestSplit, type GrowingNode } from "../split-rule.ts";
import type { TrainingSet } from "../training-set.ts";
import type { TreeSample } from "../tree-sample.ts";
import { HistogramSearch } from "./histogram/histogram-search.ts";
import { LevelSearch } from "./level-search.ts";
import type { NumericSearch } from "./numeric-search.ts";
import { PresortedSearch } from "./presorted-search.ts";
import { ScreenedSearch } from "./screen/screened-search.ts";

/** Finds a node's best split: on a category by sets of levels, and on a number by one of the three in numeric-search.ts. */
export class SplitSearch {
  numeric!: NumericSearch;
  private readonly data: TrainingSet;
  private readonly sample: TreeSample;
  private readonly best: BestSplit = new BestSplit();
  private readonly levels: LevelSearch;
  private readonly started: Partial<Record<ForestSettings["splits"], NumericSearch>> = {};

  constructor(data: TrainingSet, sample: TreeSample) {
    this.data = data;
    this.sample = sample;
    this.levels = new LevelSearch(data, sample, this.best);
  }

  use(splits: ForestSettings["splits"]): void {
    this.numeric = this.started[splits] ??= this.start(splits);
  }

  /** The best allowed split on the features from `start` to `end`, where those before them allowed none. */
  bestAmong(node: GrowingNode, features: Int32Array, start: number, end: number): BestSplit | undefined {
    const { best, numeric, data } = this;
    best.reset(node);
    numeric.prepare?.(node, features, start, end);
    for (let at = start; at < end; at++) {
      if (data.features[features[at]].levels) this.levels.scan(node, features[at]);
      else numeric.scan(node, features[at]);
    }
    for (let at = 0; end === features.length && at < end && best.feature < 0; at++) {
      if (!data.features[features[at]].levels) numeric.scanClosely?.(node, features[at]);
    }
    return best.feature < 0 ? undefined : best;
  }

  private start(splits: ForestSettings["splits"]): NumericSearch {
    const { data, sample, best } = this;
    if (splits === "fast") return new HistogramSearch(data, sample, best);
    const screened = ScreenedSearch.suits(data) ? ScreenedSearch.start(data, sample, best) : undefined;
    return screened ?? new PresortedSearch(data, sample, best);
  }
}
