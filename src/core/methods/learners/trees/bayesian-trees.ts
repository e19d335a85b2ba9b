/**
 * Chipman, George and McCulloch's Bayesian backfitting (2010), with three changes that suit a short chain.
 * A step weighs every cut of one feature at once, and not one cut at random. Features that other splits use are
 * likelier, as in Linero (2018). And the leaves' variance is learned, so that a small effect is shrunk harder.
 */

import type { Tree } from "../../../forest/tree.ts";
import type { Random } from "../../../random.ts";
import { BIN_COUNT, type BinnedFeature, GAP_BIN } from "./binned.ts";
import { type Cut, flatten, type Split } from "./draft.ts";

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

/** The root is node 1, and node n has the children 2n and 2n + 1. */
const NODES = 64;
/** The prior guesses at the noise and at the leaves' variance count for this many observations. */
const PRIOR_NOISE_ROWS = 3;
const PRIOR_LEAVES = 6;
/** A feature that no split uses is as likely as one with this many splits, over the number of features. */
const CONCENTRATION = 5;

function chanceOfSplit(node: number): number {
  return 2 * node >= NODES ? 0 : 0.95 / (32 - Math.clz32(node)) ** 2;
}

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
  /** Each feature's bins, with its gaps after the last. */
  private readonly codes: Uint8Array[];
  private readonly residuals: Float64Array;
  /** While a group is swept: each row's weight × loading², then its weight × loading × residual. */
  private readonly pairs: Float64Array;
  /** Those two, summed for each leaf and bin, and then the change in value and the new leaf there. */
  private readonly cells: Float64Array = new Float64Array(2 * NODES * BIN_COUNT);
  private readonly changes: Float64Array = new Float64Array(NODES * BIN_COUNT);
  private readonly moves: Uint8Array = new Uint8Array(NODES * BIN_COUNT);
  private readonly merged: Float64Array = new Float64Array(2 * BIN_COUNT);
  private readonly exponents: Float64Array = new Float64Array(BIN_COUNT);
  private readonly odds: Float64Array = new Float64Array(BIN_COUNT);
  private readonly firstNoise: number;
  private noise: number;

  constructor(data: ChainData, groups: TreeGroup[], random: Random) {
    const { features, target } = data;
    this.data = data;
    this.random = random;
    this.codes = features.map(({ codes, lows, hasMissing }) =>
      hasMissing ? codes.map((code) => Math.min(code, lows.length)) : codes,
    );
    this.residuals = target.slice();
    this.pairs = new Float64Array(2 * target.length);
    this.groups = groups.map((group) => ({
      ...group,
      trees: Array.from({ length: group.treeCount }, () => ({
        leaves: [1],
        rules: Array<Rule | undefined>(NODES).fill(undefined),
        values: new Float64Array(NODES),
        leafOf: new Uint8Array(target.length).fill(1),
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
    const { residuals, pairs, random } = this;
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
    const { random, cells, merged, changes, moves } = this;
    const { leaves, rules, values } = tree;
    const twigs = leaves.filter((leaf) => leaf % 2 === 0 && !rules[leaf + 1]);
    const picked = random.below(leaves.length + twigs.length);
    const node = picked < leaves.length ? leaves[picked] : twigs[picked - leaves.length] >> 1;
    const old = rules[node];
    const { feature, gapsLeft } = old ?? {
      feature: this.drawFeature(group),
      gapsLeft: random.uniform() < 0.5,
    };
    const width = this.data.features[feature].lows.length + 1;
    this.tally(tree, feature, width);

    const inNode = old ? [2 * node, 2 * node + 1] : [node];
    merged.fill(0, 0, 2 * width);
    for (const leaf of inNode)
      for (let at = 0; at < 2 * width; at++) merged[at] += cells[2 * leaf * width + at];

    // A state is picked from less often the more nodes it has to pick among, and the odds must make up for that.
    const parentIsTwig = +(node > 1 && !rules[node ^ 1]);
    const picksUnsplit = leaves.length + twigs.length + (old ? parentIsTwig - 2 : 0);
    const chance = chanceOfSplit(node);
    const prior = (chance * (1 - chanceOfSplit(2 * node)) ** 2) / (1 - chance);
    const rule = this.drawRule(
      feature,
      gapsLeft,
      (prior * picksUnsplit) / (picksUnsplit + 2 - parentIsTwig),
      group,
    );

    const drawValue = (weight: number, total: number): number => {
      const precision = weight + this.noise / group.leafVariance;
      return total / precision + Math.sqrt(this.noise / precision) * random.normal();
    };
    const others = leaves.filter((leaf) => !inNode.includes(leaf));
    for (const leaf of others) {
      let weight = 0;
      let total = 0;
      for (let cell = leaf * width; cell < (leaf + 1) * width; cell++) {
        weight += cells[2 * cell];
        total += cells[2 * cell + 1];
      }
      const change = drawValue(weight, total) - values[leaf];
      values[leaf] += change;
      for (let cell = leaf * width; cell < (leaf + 1) * width; cell++) {
        changes[cell] = change;
        moves[cell] = leaf;
      }
    }

    const sides = [0, 0, 0, 0];
    for (let bin = 0; bin < width; bin++) {
      const side = rule ? 1 - +this.goesLeft(rule, bin) : 0;
      sides[2 * side] += merged[2 * bin];
      sides[2 * side + 1] += merged[2 * bin + 1];
      for (const leaf of inNode) moves[leaf * width + bin] = rule ? 2 * node + side : node;
    }
    const before = inNode.map((leaf) => values[leaf]);
    const fresh = rule ? [2 * node, 2 * node + 1] : [node];
    for (const [side, leaf] of fresh.entries())
      values[leaf] = drawValue(sides[2 * side], sides[2 * side + 1]);
    for (const [at, leaf] of inNode.entries())
      for (let cell = leaf * width; cell < (leaf + 1) * width; cell++)
        changes[cell] = values[moves[cell]] - before[at];

    rules[node] = rule;
    tree.leaves = [...others, ...fresh];
    group.splitsOn[feature] += fresh.length - inNode.length;
    group.splitCount += fresh.length - inNode.length;
    this.apply(tree, feature, width);
  }

  /** A Pólya urn, which is what a Dirichlet prior on the features' chances comes to. */
  private drawFeature({ splitsOn, splitCount }: Group): number {
    let ball = this.random.uniform() * (splitCount + CONCENTRATION);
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
    const { cells, pairs } = this;
    const codes = this.codes[feature];
    for (const leaf of leaves) cells.fill(0, 2 * leaf * width, 2 * (leaf + 1) * width);
    for (let row = 0; row < codes.length; row++) {
      const at = 2 * (leafOf[row] * width + codes[row]);
      cells[at] += pairs[2 * row];
      cells[at + 1] += pairs[2 * row + 1];
    }
    for (const leaf of leaves)
      for (let cell = leaf * width; cell < (leaf + 1) * width; cell++)
        cells[2 * cell + 1] += cells[2 * cell] * values[leaf];
  }

  private apply({ leafOf }: SampledTree, feature: number, width: number): void {
    const { changes, moves, pairs } = this;
    const codes = this.codes[feature];
    for (let row = 0; row < codes.length; row++) {
      const cell = leafOf[row] * width + codes[row];
      pairs[2 * row + 1] -= pairs[2 * row] * changes[cell];
      leafOf[row] = moves[cell];
    }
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
