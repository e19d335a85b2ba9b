import { type Objective, objectiveOf } from "../scoring/objective.ts";
import type { Experiment } from "../table/experiment.ts";
import { usefulSharedTerm } from "./centring/shared-term.ts";
import { SplitSearch } from "./search/search.ts";
import type { ForestSettings } from "./settings.ts";
import { type BestSplit, GrowingNode } from "./split-rule.ts";
import { trainingSet, type TrainingSet } from "./training-set.ts";
import { TreeBuilder } from "./tree-builder.ts";
import { TreeSample } from "./tree-sample.ts";

export type LeafRule = (node: GrowingNode, sample: TreeSample) => boolean;

/**
 * The bookkeeping behind algorithm.ts: the rows of each node, and the nodes that wait to be split.
 * One grower serves every tree on an experiment, so the data is sorted or binned once and memory is reused.
 */
export class TreeGrower {
  readonly data: TrainingSet;
  /** The latest tree, and its rows. */
  readonly tree: TreeBuilder;
  readonly sample: TreeSample;
  readonly search: SplitSearch;
  /** The features' numbers, from which a node draws. */
  readonly features: Int32Array;
  private readonly waiting: GrowingNode[] = [];
  private readonly unused: GrowingNode[] = [];
  private current?: GrowingNode;
  private settings!: ForestSettings;
  private isLeaf!: LeafRule;

  constructor(data: TrainingSet) {
    this.data = data;
    this.tree = new TreeBuilder(data.arms.length);
    this.sample = new TreeSample(data);
    this.search = new SplitSearch(data, this.sample);
    this.features = new Int32Array(data.features.length);
  }

  /** Starts a tree whose root has the rows that the sample has drawn. */
  startTree(settings: ForestSettings, isLeaf: LeafRule): void {
    const { sample, tree, features } = this;
    this.settings = settings;
    this.isLeaf = isLeaf;
    for (let feature = 0; feature < features.length; feature++) features[feature] = feature;

    const root = this.emptyNode();
    sample.tally(sample.rows, 0, sample.rowCount, root.totals);
    root.settle(0, 0, sample.rowCount, settings);
    tree.startTree();
    this.search.use(settings.splits);
    if (this.add(root)) this.search.numeric.startTree(root);
  }

  /** The next node that is not known to be a leaf. It stays a leaf unless it is split. */
  nextNode(): GrowingNode | undefined {
    if (this.current) this.unused.push(this.current);
    this.current = this.waiting.pop();
    if (this.current) this.current.stackPlace = this.waiting.length;
    return this.current;
  }

  split(node: GrowingNode, split: BestSplit): void {
    const { tree, settings } = this;
    const { numeric } = this.search;
    const { id, start, end } = node;
    const leftId = tree.split(id, split);
    const middle = numeric.router.partition(tree, node);

    // Only the smaller child's rows are added up. The larger child has what remains.
    const smaller = this.emptyNode();
    const larger = this.emptyNode();
    const leftIsSmaller = middle - start <= end - middle;
    numeric.router.tally(leftIsSmaller ? start : middle, leftIsSmaller ? middle : end, smaller.totals);
    for (let at = 0; at < node.totals.length; at++) larger.totals[at] = node.totals[at] - smaller.totals[at];
    (leftIsSmaller ? smaller : larger).settle(leftId, start, middle, settings, node);
    (leftIsSmaller ? larger : smaller).settle(leftId + 1, middle, end, settings, node);

    const largerOpen = this.add(larger);
    const smallerOpen = this.add(smaller);
    if (smallerOpen || largerOpen)
      numeric.divide(node, { feature: split.feature, smaller, larger, smallerOpen, largerOpen });
  }

  /** Writes a node to the tree, and returns whether it is to be searched. */
  private add(node: GrowingNode): boolean {
    const isOpen = !this.isLeaf(node, this.sample);
    this.tree.record(node);
    (isOpen ? this.waiting : this.unused).push(node);
    return isOpen;
  }

  private emptyNode(): GrowingNode {
    const node = this.unused.pop() ?? new GrowingNode(this.data.arms.length);
    node.totals.fill(0);
    return node;
  }
}

/** A grower for the paper's objective, the highest response, unless another is given. */
export function growerFor(
  experiment: Experiment,
  settings?: Pick<ForestSettings, "centre" | "seed">,
  objective: Objective = objectiveOf(experiment.arms),
): TreeGrower {
  const centring = settings?.centre ? usefulSharedTerm(experiment, settings.seed) : undefined;
  const response = centring?.residuals ?? experiment.response;
  return new TreeGrower({ ...trainingSet({ ...experiment, response }, objective), shared: centring?.term });
}
