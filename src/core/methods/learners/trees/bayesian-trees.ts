/**
 * Chipman, George and McCulloch's Bayesian backfitting (2010), with three changes that suit a short chain.
 * A step weighs every cut of one feature at once, and not one cut at random. Features that other splits use are
 * likelier, as in Linero (2018). And the leaves' variance is learned, so that a small effect is shrunk harder.
 */

import { sum } from "../../../arrays.ts";
import type { Tree } from "../../../forest/tree.ts";
import type { Random } from "../../../random.ts";
import { BIN_COUNT, type BinnedFeature, GAP_BIN } from "./binned.ts";
import { type Cut, flatten, type Split } from "./draft.ts";
import { LeafCells, NODES } from "./leaf-cells.ts";

/** The rows of a chain. Each one's noise has a variance of `designEffect` × σ² over its weight. */
export type ChainData = {
  features: BinnedFeature[];
  arm: Uint8Array;
  target: Float64Array;
  weights: Float64Array;
  designEffect: number;
};

/** Trees whose sum an arm gets times its loading, which is never 0. `spread` is the prior guess at that sum's. */
export type TreeGroup = { loadings: Float64Array; treeCount: number; spread: number };

/** The prior guesses at the noise and at the leaves' variance count for this many observations. */
const PRIOR_NOISE_ROWS = 3;
const PRIOR_LEAVES = 6;
/** Each feature is taken to have this many splits already, so that one with none still gets its turn. */
const PRIOR_SPLITS = 0.5;

function chanceOfSplit(node: number): number {
  return 2 * node >= NODES ? 0 : 0.95 / (32 - Math.clz32(node)) ** 2;
}

/** For each node, the odds that it has two leaves against that it is one. */
const PRIOR_ODDS = Float64Array.from(
  { length: NODES },
  (_, node) => (chanceOfSplit(node) * (1 - chanceOfSplit(2 * node)) ** 2) / (1 - chanceOfSplit(node)),
);

/** Wilson and Hilferty's approximation, which is close from three degrees of freedom up. */
function chiSquared(freedom: number, random: Random): number {
  const variance = 2 / (9 * freedom);
  return freedom * Math.max(0.1, 1 - variance + Math.sqrt(variance) * random.normal()) ** 3;
}

/** A number's bins up to `bin` go left, with its gaps if `gapsLeft`. Of a category's, `bin` alone goes left. */
type Rule = { feature: number; bin: number; gapsLeft: boolean };

type SampledTree = {
  leaves: number[];
  rules: (Rule | undefined)[];
  values: Float64Array;
  leafOf: Uint8Array;
};

type Group = TreeGroup & {
  trees: SampledTree[];
  leafVariance: number;
  splitsOn: Int32Array;
  splitCount: number;
};

export class Chain {
  private readonly data: ChainData;
  private readonly random: Random;
  private readonly groups: Group[];
  private readonly residuals: Float64Array;
  /** While a group is swept, a row's weight there is times its loading², and its residual is over its loading. */
  private readonly cells: LeafCells;
  /** The sums, by bin, of the node that is being drawn again. */
  private readonly merged: Float64Array = new Float64Array(2 * BIN_COUNT);
  private readonly sides: Uint8Array = new Uint8Array(BIN_COUNT);
  private readonly exponents: Float64Array = new Float64Array(BIN_COUNT);
  private readonly odds: Float64Array = new Float64Array(BIN_COUNT);
  private readonly firstNoise: number;
  private noise: number;

  constructor(data: ChainData, groups: TreeGroup[], random: Random) {
    const { features, target } = data;
    this.data = data;
    this.random = random;
    this.residuals = target.slice();
    this.cells = new LeafCells(features, sum(groups.map(({ treeCount }) => treeCount)));
    const unused = [...this.cells.leavesOf];
    this.groups = groups.map((group) => ({
      ...group,
      trees: Array.from({ length: group.treeCount }, () => ({
        leaves: [1],
        rules: Array<Rule | undefined>(NODES).fill(undefined),
        values: new Float64Array(NODES),
        leafOf: unused.pop()!,
      })),
      leafVariance: group.spread ** 2 / group.treeCount,
      splitsOn: new Int32Array(features.length),
      splitCount: 0,
    }));
    this.firstNoise = this.squaredResiduals() / target.length || 1;
    this.noise = this.firstNoise * data.designEffect;
  }

  /** Draws every tree again, and then the noise. */
  sweep(): void {
    const { residuals, random } = this;
    const { pairs } = this.cells;
    const { arm, weights, designEffect } = this.data;
    for (const group of this.groups) {
      const { loadings, trees } = group;
      for (let row = 0; row < arm.length; row++) {
        const weighted = weights[row] * loadings[arm[row]];
        pairs[2 * row] = weighted * loadings[arm[row]];
        pairs[2 * row + 1] = weighted * residuals[row];
      }
      let squares = (PRIOR_LEAVES * group.spread ** 2) / trees.length;
      for (const tree of trees) {
        this.redraw(tree, group);
        for (const leaf of tree.leaves) squares += tree.values[leaf] ** 2;
      }
      for (let row = 0; row < arm.length; row++)
        residuals[row] = pairs[2 * row + 1] / (weights[row] * loadings[arm[row]]);
      group.leafVariance = squares / chiSquared(PRIOR_LEAVES + trees.length + group.splitCount, random);
    }
    const squares = PRIOR_NOISE_ROWS * this.firstNoise + this.squaredResiduals();
    this.noise = (designEffect * squares) / chiSquared(PRIOR_NOISE_ROWS + arm.length, random);
  }

  /** Each group's trees as they now stand. */
  draw(): Tree[][] {
    type Node = { value: number[]; split?: Split<Node> };
    const linked = (tree: SampledTree, node: number): Node => {
      const rule = tree.rules[node];
      return {
        value: [rule ? 0 : tree.values[node]],
        split: rule && {
          cut: this.cutOf(rule),
          left: linked(tree, 2 * node),
          right: linked(tree, 2 * node + 1),
        },
      };
    };
    return this.groups.map(({ trees }) =>
      trees.map((tree) => flatten(linked(tree, 1), this.data.features, ({ value }) => value)),
    );
  }

  /**
   * Picks a leaf, or a split whose children are leaves, and draws afresh whether and where it splits on its feature.
   * A leaf's feature comes from the prior. Then it draws the values of all the leaves.
   */
  private redraw(tree: SampledTree, group: Group): void {
    const { random, merged } = this;
    const { sums } = this.cells;
    const { leaves, rules } = tree;
    const twigs = leaves.filter((leaf) => leaf % 2 === 0 && !rules[leaf + 1]);
    const picked = random.below(leaves.length + twigs.length);
    const node = picked < leaves.length ? leaves[picked] : twigs[picked - leaves.length] >> 1;
    const old = rules[node];
    const feature = old ? old.feature : this.drawFeature(group);
    const gapsLeft = old ? old.gapsLeft : random.uniform() < 0.5;
    const width = this.data.features[feature].lows.length + 1;
    this.tally(tree, feature, width);

    const before = old ? [2 * node, 2 * node + 1] : [node];
    merged.fill(0, 0, 2 * width);
    for (const leaf of before)
      for (let at = 0; at < 2 * width; at++) merged[at] += sums[2 * leaf * width + at];

    // A state is picked from less often the more nodes it has to pick among, and the odds must make up for that.
    const parentIsTwig = +(node > 1 && !rules[node ^ 1]);
    const picksUnsplit = leaves.length + twigs.length + (old ? parentIsTwig - 2 : 0);
    const odds = (PRIOR_ODDS[node] * picksUnsplit) / (picksUnsplit + 2 - parentIsTwig);
    const rule = (rules[node] = this.drawRule(feature, gapsLeft, odds, group));
    const after = rule ? [2 * node, 2 * node + 1] : [node];
    group.splitsOn[feature] += after.length - before.length;
    group.splitCount += after.length - before.length;

    const others = leaves.filter((leaf) => !before.includes(leaf));
    for (const leaf of others) this.redrawValue(tree, leaf, width, group);
    this.redrawNode(tree, before, after, rule, width, group);
    tree.leaves = others.concat(after);
    this.cells.apply(tree.leafOf, feature, width);
  }

  private redrawValue({ values }: SampledTree, leaf: number, width: number, group: Group): void {
    const { sums, changes, moves } = this.cells;
    let weight = 0;
    let total = 0;
    for (let cell = leaf * width; cell < (leaf + 1) * width; cell++) {
      weight += sums[2 * cell];
      total += sums[2 * cell + 1];
    }
    const change = this.drawValue(weight, total, group) - values[leaf];
    values[leaf] += change;
    changes.fill(change, leaf * width, (leaf + 1) * width);
    moves.fill(leaf, leaf * width, (leaf + 1) * width);
  }

  /** Draws the values of the leaves that the `merged` node now has, and sends its cells to them. */
  private redrawNode(
    { values }: SampledTree,
    before: number[],
    after: number[],
    rule: Rule | undefined,
    width: number,
    group: Group,
  ): void {
    const { merged, sides } = this;
    const { changes, moves } = this.cells;
    const totals = [0, 0, 0, 0];
    for (let bin = 0; bin < width; bin++) {
      const side = (sides[bin] = rule ? +!this.goesLeft(rule, bin) : 0);
      totals[2 * side] += merged[2 * bin];
      totals[2 * side + 1] += merged[2 * bin + 1];
    }
    const drawn = after.map((_, side) => this.drawValue(totals[2 * side], totals[2 * side + 1], group));
    for (const leaf of before) {
      for (let bin = 0; bin < width; bin++) {
        changes[leaf * width + bin] = drawn[sides[bin]] - values[leaf];
        moves[leaf * width + bin] = after[sides[bin]];
      }
    }
    after.forEach((leaf, side) => (values[leaf] = drawn[side]));
  }

  private drawValue(weight: number, total: number, { leafVariance }: Group): number {
    const precision = weight + this.noise / leafVariance;
    return total / precision + Math.sqrt(this.noise / precision) * this.random.normal();
  }

  /** A Pólya urn, which is what a Dirichlet prior on the features' chances comes to. */
  private drawFeature({ splitsOn, splitCount }: Group): number {
    let ball = this.random.uniform() * (splitCount + PRIOR_SPLITS * splitsOn.length);
    if (ball >= splitCount) return this.random.below(splitsOn.length);
    let feature = 0;
    while ((ball -= splitsOn[feature]) >= 0) feature++;
    return feature;
  }

  /** Draws among no split and each cut of the `merged` bins, by prior odds times marginal likelihood. */
  private drawRule(feature: number, gapsLeft: boolean, priorOdds: number, group: Group): Rule | undefined {
    const { merged, exponents, odds, noise } = this;
    const { lows, categorical, hasMissing } = this.data.features[feature];
    const cutCount = categorical ? lows.length + +hasMissing : lows.length - +(!hasMissing || gapsLeft);
    if (cutCount < 1 || priorOdds === 0) return undefined;
    const prior = noise / group.leafVariance;
    let weight = 0;
    let total = 0;
    for (let bin = 0; bin <= lows.length; bin++) {
      weight += merged[2 * bin];
      total += merged[2 * bin + 1];
    }
    const unsplit = (total * total) / (weight + prior);
    let leftWeight = gapsLeft ? merged[2 * lows.length] : 0;
    let leftTotal = gapsLeft ? merged[2 * lows.length + 1] : 0;
    let highest = 0;
    for (let bin = 0; bin < cutCount; bin++) {
      leftWeight = (categorical ? 0 : leftWeight) + merged[2 * bin];
      leftTotal = (categorical ? 0 : leftTotal) + merged[2 * bin + 1];
      const left = leftWeight + prior;
      const right = Math.max(0, weight - leftWeight) + prior;
      const rightTotal = total - leftTotal;
      exponents[bin] =
        ((leftTotal * leftTotal) / left + (rightTotal * rightTotal) / right - unsplit) / (2 * noise);
      odds[bin] = Math.sqrt((prior * (weight + prior)) / (left * right));
      if (exponents[bin] > highest) highest = exponents[bin];
    }
    let allOdds = 0;
    for (let bin = 0; bin < cutCount; bin++)
      odds[bin] = allOdds += odds[bin] * Math.exp(exponents[bin] - highest);
    const drawn = this.random.uniform() * (allOdds + (Math.exp(-highest) * cutCount) / priorOdds);
    for (let bin = 0; bin < cutCount; bin++) if (drawn < odds[bin]) return { feature, bin, gapsLeft };
    return undefined;
  }

  private goesLeft({ feature, bin, gapsLeft }: Rule, code: number): boolean {
    const { categorical, lows } = this.data.features[feature];
    return categorical ? code === bin : code === lows.length ? gapsLeft : code <= bin;
  }

  /** Sums the residuals by leaf and bin, as they would be without this tree. */
  private tally({ leaves, leafOf, values }: SampledTree, feature: number, width: number): void {
    const { sums } = this.cells;
    for (const leaf of leaves) sums.fill(0, 2 * leaf * width, 2 * (leaf + 1) * width);
    this.cells.tally(leafOf, feature, width);
    for (const leaf of leaves)
      for (let cell = leaf * width; cell < (leaf + 1) * width; cell++)
        sums[2 * cell + 1] += sums[2 * cell] * values[leaf];
  }

  private cutOf(rule: Rule): Cut {
    const { lows, hasMissing } = this.data.features[rule.feature];
    const bins = new Uint8Array(lows.length + +hasMissing);
    let leftCount = 0;
    // Gaps that go left come first, and those that go right come last.
    if (hasMissing && this.goesLeft(rule, lows.length)) bins[leftCount++] = GAP_BIN;
    for (let bin = 0; bin < lows.length; bin++) if (this.goesLeft(rule, bin)) bins[leftCount++] = bin;
    bins.fill(GAP_BIN, leftCount);
    for (let bin = 0, at = leftCount; bin < lows.length; bin++)
      if (!this.goesLeft(rule, bin)) bins[at++] = bin;
    return { feature: rule.feature, bins, leftCount, leftIsLarger: 2 * leftCount > bins.length };
  }

  private squaredResiduals(): number {
    const { residuals } = this;
    const { weights } = this.data;
    let squares = 0;
    for (let row = 0; row < residuals.length; row++)
      squares += weights[row] * residuals[row] * residuals[row];
    return squares;
  }
}
