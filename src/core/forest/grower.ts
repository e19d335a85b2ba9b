import { Random } from "../random.ts";
import { GrowingNode } from "./growing-node.ts";
import { nodeValues } from "./leaves.ts";
import { BestSplit } from "./search/best-split.ts";
import { HistogramSearch } from "./search/histogram-search.ts";
import { LevelSearch } from "./search/level-search.ts";
import type { NumericSearch } from "./search/numeric-search.ts";
import { PresortedSearch } from "./search/presorted-search.ts";
import { ScreenedSearch } from "./search/screened-search.ts";
import type { ForestSettings } from "./settings.ts";
import type { TrainingSet } from "./training-set.ts";
import { TreeBuilder } from "./tree-builder.ts";
import { TreeSample } from "./tree-sample.ts";
import type { Tree } from "./tree.ts";

/** Grows UCTS and CTS trees on one training set, which it sorts or bins only once. */
export class TreeGrower {
  readonly data: TrainingSet;
  /** The rows of the latest tree. */
  readonly sample: TreeSample;
  private readonly best: BestSplit = new BestSplit();
  private readonly builder: TreeBuilder;
  private readonly levelSearch: LevelSearch;
  private readonly searches: Partial<Record<ForestSettings["splits"], NumericSearch>> = {};
  private readonly features: Int32Array;
  private readonly unusedNodes: GrowingNode[] = [];

  constructor(data: TrainingSet) {
    this.data = data;
    this.sample = new TreeSample(data);
    this.builder = new TreeBuilder(data.arms.length);
    this.levelSearch = new LevelSearch(data, this.sample, this.best);
    this.features = new Int32Array(data.features.length);
  }

  /** Tree number `index` of the forest. It depends on nothing but the data, the settings and the index. */
  grow(settings: ForestSettings, index: number): Tree {
    const { data, sample, builder } = this;
    const random = new Random(settings.seed, "tree", index);
    const search = (this.searches[settings.splits] ??= this.startSearch(settings.splits));
    for (let feature = 0; feature < this.features.length; feature++) this.features[feature] = feature;
    sample.draw(settings, random);
    builder.startTree();

    const root = this.emptyNode();
    sample.tally(sample.rows, 0, sample.rowCount, root.totals);
    root.settle(0, 0, sample.rowCount, settings);
    builder.record(root);
    const stack: GrowingNode[] = [];
    if (this.isOpen(root, settings)) {
      search.startTree(root);
      stack.push(root);
    }
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (this.findSplit(node, stack.length, settings, search, random))
        this.split(node, stack, settings, search);
      this.unusedNodes.push(node);
    }
    return {
      ...builder.copySplits(),
      values: nodeValues(builder, data, sample, settings, search.router),
    };
  }

  private startSearch(splits: ForestSettings["splits"]): NumericSearch {
    const { data, sample, best } = this;
    if (splits === "fast") return new HistogramSearch(data, sample, best);
    const screened = ScreenedSearch.suits(data) ? ScreenedSearch.start(data, sample, best) : undefined;
    return screened ?? new PresortedSearch(data, sample, best);
  }

  private findSplit(
    node: GrowingNode,
    depth: number,
    settings: ForestSettings,
    search: NumericSearch,
    random: Random,
  ): boolean {
    const { best, features } = this;
    best.reset(node);
    const wanted = random.uniform() < settings.pi ? 1 : settings.mtry;
    // Drawing goes on until some feature allows a split, or a constant feature would end the branch.
    for (let drawn = 0; drawn < features.length && best.feature < 0;) {
      const end = Math.min(features.length, Math.max(wanted, drawn + 1));
      for (let at = drawn; at < end; at++) random.drawInto(features, at);
      search.prepare?.(node, features, drawn, end);
      for (; drawn < end; drawn++) {
        const feature = features[drawn];
        if (this.data.features[feature].levels) this.levelSearch.scan(node, feature);
        else search.scan(node, depth, feature);
      }
    }
    for (let drawn = 0; drawn < features.length && best.feature < 0; drawn++) {
      if (!this.data.features[features[drawn]].levels) search.scanClosely?.(node, features[drawn]);
    }
    // UCTS splits even at a loss: the proof of consistency needs its leaves to keep shrinking.
    return best.feature >= 0 && (settings.method === "ucts" || best.ceiling >= node.unsplitScore());
  }

  private split(
    node: GrowingNode,
    stack: GrowingNode[],
    settings: ForestSettings,
    search: NumericSearch,
  ): void {
    const { builder } = this;
    const { id, start, end } = node;
    const leftId = builder.split(id, this.best);
    const middle = search.router.partition(builder, node);

    const smaller = this.emptyNode();
    const larger = this.emptyNode();
    const leftIsSmaller = middle - start <= end - middle;
    search.router.tally(leftIsSmaller ? start : middle, leftIsSmaller ? middle : end, smaller.totals);
    for (let at = 0; at < node.totals.length; at++) larger.totals[at] = node.totals[at] - smaller.totals[at];
    (leftIsSmaller ? smaller : larger).settle(leftId, start, middle, settings, node);
    (leftIsSmaller ? larger : smaller).settle(leftId + 1, middle, end, settings, node);
    builder.record(smaller);
    builder.record(larger);

    const smallerOpen = this.isOpen(smaller, settings);
    const largerOpen = this.isOpen(larger, settings);
    if (smallerOpen || largerOpen)
      search.divide({ feature: this.best.feature, smaller, larger, smallerOpen, largerOpen }, stack.length);
    (largerOpen ? stack : this.unusedNodes).push(larger);
    (smallerOpen ? stack : this.unusedNodes).push(smaller);
  }

  private isOpen(node: GrowingNode, settings: ForestSettings): boolean {
    return node.hasFullArm() && (settings.method === "ucts" || !this.isConstant(node));
  }

  private isConstant({ start, end }: GrowingNode): boolean {
    const { rows } = this.sample;
    const { utility } = this.data;
    for (let at = start + 1; at < end; at++) if (utility[rows[at]] !== utility[rows[start]]) return false;
    return true;
  }

  private emptyNode(): GrowingNode {
    const node = this.unusedNodes.pop() ?? new GrowingNode(this.data.arms.length);
    node.totals.fill(0);
    return node;
  }
}
