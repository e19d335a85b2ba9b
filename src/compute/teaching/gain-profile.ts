import { sum } from "d3-array";
import { largestAt, spread } from "../../core/arrays.ts";
import { BestSplit, childEstimate, GrowingNode } from "../../core/forest/split-rule.ts";
import { goesLeft } from "../../core/forest/tree.ts";
import {
  type ArmTotal,
  type Branch,
  branchAt,
  freshTotals,
  growingTotals,
  type InspectedTree,
  meanOf,
} from "./inspected-tree.ts";

/** Beyond this many thresholds, only evenly spaced ones are kept, with the best and the tree's own. */
const MOST_CUTS = 400;

/** One side of a split: its share of the node's rows, and for each arm its rows and its estimate. */
export type Side = { share: number; counts: number[]; estimates: number[] };

export type CandidateSplit = {
  /** The threshold. Along a categorical feature, how many of the profile's `levels` go left. */
  at: number;
  left: Side;
  right: Side;
  /** Whether both sides have the share that alpha asks for. */
  allowed: boolean;
  /** The gain on the rows that choose the split, on the rows that the tree never saw, and in truth. */
  gain: number;
  freshGain: number;
  trueGain: number;
};

/** Every way to cut one node along one feature. */
export type GainProfile = {
  feature: number;
  /** The node's levels of a categorical feature, in the order in which they go left. */
  levels?: string[];
  /** The lowest and highest position in the node. */
  range: [number, number];
  /** Each arm's estimate before the split. */
  estimates: number[];
  minSplit: number;
  cuts: CandidateSplit[];
  /** Places in `cuts`, or −1: the best that is allowed, and the one that the tree made. */
  best: number;
  own: number;
};

/** Moves rows from the right of a cut to its left, and applies the gain formula to them. */
type SplitScorer = {
  moveLeft: (arm: number, weight: number, response: number) => void;
  score: () => { left: Side; right: Side; gain: number };
};

function splitScorer(totals: ArmTotal[], parent: number[], minSplit: number, nReg: number): SplitScorer {
  const size = sum(totals, ({ count }) => count);
  const moved = totals.map(() => ({ count: 0, sum: 0 }));
  const sideOf = (arms: ArmTotal[]): Side => ({
    share: sum(arms, ({ count }) => count) / size,
    counts: arms.map(({ count }) => count),
    estimates: arms.map((total, arm) => childEstimate(total.count, total.sum, parent[arm], minSplit, nReg)),
  });
  return {
    moveLeft(arm, weight, response) {
      moved[arm].count += weight;
      moved[arm].sum += weight * response;
    },
    score() {
      const rest = totals.map((total, arm) => ({
        count: total.count - moved[arm].count,
        sum: total.sum - moved[arm].sum,
      }));
      const [left, right] = [moved, rest].map(sideOf);
      const after = sum([left, right], ({ share, estimates }) => share * Math.max(...estimates));
      return { left, right, gain: size > 0 ? after - Math.max(...parent) : 0 };
    },
  };
}

export function gainProfile(inspected: InspectedTree, id: number, feature: number): GainProfile {
  const { tree, data, settings, draws } = inspected;
  const branch = branchAt(inspected, id);
  const { positionOf, levels, ownCut } = rowOrder(inspected, branch, feature);
  const rows = branch.rows.toSorted((a, b) => positionOf(a) - positionOf(b));
  const growing = rows.filter((row) => draws[row] > 0);
  const [choosing, fresh, truth] = scorersOf(inspected, branch);
  const { node, offer } = splitRules(inspected, branch, feature);

  const cuts: CandidateSplit[] = [];
  let best = -1;
  for (let next = 1, moved = 0; next < growing.length; next++) {
    const [below, above] = [positionOf(growing[next - 1]), positionOf(growing[next])];
    if (below === above) continue;
    const at = levels ? Math.ceil(below) : below / 2 + above / 2;
    for (; positionOf(rows[moved]) <= at; moved++) {
      const row = rows[moved];
      choosing.moveLeft(data.arm[row], draws[row], data.response[row]);
      fresh.moveLeft(data.arm[row], +(draws[row] === 0), data.response[row]);
      inspected.truth.forEach((means, arm) => truth.moveLeft(arm, 1, means[row]));
    }
    const scored = choosing.score();
    const leftSize = sum(scored.left.counts);
    if (offer(scored.gain, leftSize)) best = cuts.length;
    const allowed = Math.min(leftSize, node.size - leftSize) >= node.minSide;
    cuts.push({ at, ...scored, allowed, freshGain: fresh.score().gain, trueGain: truth.score().gain });
  }

  const splitsHere = tree.left[branch.id] !== 0 && tree.feature[branch.id] === feature;
  const leftRows = growing.filter((row) => splitsHere && positionOf(row) <= ownCut);
  const own = cuts.findIndex(({ left }) => sum(left.counts) === sum(leftRows, (row) => draws[row]));
  const stride = Math.ceil(cuts.length / MOST_CUTS);
  const kept = cuts.filter((_, at) => at % stride === 0 || at === best || at === own);
  return {
    feature,
    levels,
    range: levels ? [0, levels.length] : [positionOf(rows[0]), positionOf(rows.at(-1)!)],
    estimates: branch.estimates,
    minSplit: settings.minSplit,
    cuts: kept,
    best: kept.indexOf(cuts[best]),
    own: kept.indexOf(cuts[own]),
  };
}

/** The node's rows three times over: those that choose the split, the fresh ones, and all by their truth. */
function scorersOf(inspected: InspectedTree, { rows, estimates }: Branch): SplitScorer[] {
  const { minSplit, nReg } = inspected.settings;
  const choosing = splitScorer(growingTotals(inspected, rows), estimates, minSplit, nReg);
  const fresh = freshTotals(inspected, rows);
  const freshMeans = fresh.map((total, arm) => (total.count > 0 ? meanOf(total) : estimates[arm]));
  // The limits count rows, so they scale with how many more or fewer fresh rows there are.
  const scale = inspected.draws.filter((drawn) => drawn === 0).length / sum(inspected.draws);
  const truth = inspected.truth.map((means) => ({ count: rows.length, sum: sum(rows, (row) => means[row]) }));
  return [
    choosing,
    splitScorer(fresh, freshMeans, Math.max(1, minSplit * scale), nReg * scale),
    splitScorer(truth, truth.map(meanOf), 1, 0),
  ];
}

/** The grower's own rules for which cuts are allowed, and which of two wins. */
function splitRules(
  inspected: InspectedTree,
  { rows }: Branch,
  feature: number,
): { node: GrowingNode; offer: (gain: number, leftSize: number) => boolean } {
  const node = new GrowingNode(inspected.data.arms.length);
  node.totals.set(growingTotals(inspected, rows).flatMap((total) => [total.count, total.sum]));
  node.settle(0, 0, 0, inspected.settings);
  const best = new BestSplit();
  best.reset(node);
  const unit = spread(inspected.data.response) || 1;
  const offer = (gain: number, leftSize: number): boolean => {
    const score = (node.size * gain) / unit;
    const wins = best.losesTo(score, leftSize);
    if (wins) best.takeCut(score, leftSize, feature, 0, 1, "none");
    return wins;
  };
  return { node, offer };
}

type RowOrder = { positionOf: (row: number) => number; levels?: string[]; ownCut: number };

/** Puts rows on a line. Levels stand by what the best arm leads by, and those that the tree sent left come first. */
function rowOrder(inspected: InspectedTree, { id, rows, estimates }: Branch, feature: number): RowOrder {
  const { tree, data } = inspected;
  const column = data.columns[feature];
  const names = data.features[feature].levels;
  if (!names) return { positionOf: (row) => column[row], ownCut: tree.threshold[id] };
  const first = largestAt(estimates);
  const order = [...new Set(Array.from(rows, (row) => column[row]))]
    .map((level) => {
      const means = growingTotals(
        inspected,
        rows.filter((row) => column[row] === level),
      ).map((total, arm) => (total.count > 0 ? meanOf(total) : estimates[arm]));
      const left = tree.feature[id] === feature && goesLeft(tree, id, level);
      return { level, left, lead: means[first] - Math.max(...means.toSpliced(first, 1)) };
    })
    .toSorted((a, b) => +b.left - +a.left || a.lead - b.lead);
  const ranks = new Map(order.map(({ level }, rank) => [level, rank + 0.5]));
  return {
    positionOf: (row) => ranks.get(column[row])!,
    levels: order.map(({ level }) => names[level]),
    ownCut: order.filter(({ left }) => left).length,
  };
}
