import { sum } from "d3-array";
import { largestAt, spread } from "../../core/arrays.ts";
import { childEstimate, GrowingNode } from "../../core/forest/growing-node.ts";
import { BestSplit } from "../../core/forest/search/best-split.ts";
import { goesLeft } from "../../core/forest/tree.ts";
import {
  type Branch,
  branchAt,
  freshTallies,
  growingTallies,
  meanOf,
  type Specimen,
  type Tally,
} from "./specimen.ts";

/** Beyond this many thresholds, only evenly spaced ones are kept, with the best and the tree's own. */
const MOST_CUTS = 400;

/** One side of a split: its share of the node's rows, and for each arm its rows and its estimate. */
export type Side = { share: number; counts: number[]; estimates: number[] };

export type Cut = {
  /** The threshold. Along a categorical feature, how many of the scrub's `levels` go left. */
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
export type Scrub = {
  feature: number;
  /** The node's levels of a categorical feature, in the order in which they go left. */
  levels?: string[];
  /** The lowest and highest position in the node. */
  range: [number, number];
  /** Each arm's estimate before the split. */
  estimates: number[];
  minSplit: number;
  cuts: Cut[];
  /** Places in `cuts`, or −1: the best that is allowed, and the one that the tree made. */
  best: number;
  own: number;
};

/** Moves rows from the right of a cut to its left, and applies the gain formula to them. */
class Balance {
  private readonly totals: Tally[];
  private readonly parent: number[];
  private readonly minSplit: number;
  private readonly nReg: number;
  private readonly left: Tally[];
  readonly size: number;

  constructor(totals: Tally[], parent: number[], minSplit: number, nReg: number) {
    this.totals = totals;
    this.parent = parent;
    this.minSplit = minSplit;
    this.nReg = nReg;
    this.left = totals.map(() => ({ count: 0, sum: 0 }));
    this.size = sum(totals, ({ count }) => count);
  }

  moveLeft(arm: number, weight: number, response: number): void {
    this.left[arm].count += weight;
    this.left[arm].sum += weight * response;
  }

  weigh(): { left: Side; right: Side; gain: number } {
    const rest = this.totals.map((total, arm) => ({
      count: total.count - this.left[arm].count,
      sum: total.sum - this.left[arm].sum,
    }));
    const [left, right] = [this.left, rest].map((tallies) => ({
      share: sum(tallies, ({ count }) => count) / this.size,
      counts: tallies.map(({ count }) => count),
      estimates: tallies.map((tally, arm) =>
        childEstimate(tally.count, tally.sum, this.parent[arm], this.minSplit, this.nReg),
      ),
    }));
    const after = sum([left, right], ({ share, estimates }) => share * Math.max(...estimates));
    return { left, right, gain: this.size > 0 ? after - Math.max(...this.parent) : 0 };
  }
}

export function scrub(specimen: Specimen, node: number, feature: number): Scrub {
  const { tree, data, settings, draws } = specimen;
  const branch = branchAt(specimen, node);
  const { positionOf, levels, ownCut } = lineUp(specimen, branch, feature);
  const rows = branch.rows.toSorted((a, b) => positionOf(a) - positionOf(b));
  const growing = rows.filter((row) => draws[row] > 0);
  const [choosing, fresh, truth] = balancesOf(specimen, branch);
  const { judge, offer } = judgeOf(specimen, branch, feature);

  const cuts: Cut[] = [];
  let best = -1;
  for (let next = 1, moved = 0; next < growing.length; next++) {
    const [below, above] = [positionOf(growing[next - 1]), positionOf(growing[next])];
    if (below === above) continue;
    const at = levels ? Math.ceil(below) : below / 2 + above / 2;
    for (; positionOf(rows[moved]) <= at; moved++) {
      const row = rows[moved];
      choosing.moveLeft(data.arm[row], draws[row], data.response[row]);
      fresh.moveLeft(data.arm[row], +(draws[row] === 0), data.response[row]);
      specimen.truth.forEach((means, arm) => truth.moveLeft(arm, 1, means[row]));
    }
    const weighed = choosing.weigh();
    const leftSize = sum(weighed.left.counts);
    if (offer(weighed.gain, leftSize)) best = cuts.length;
    const allowed = Math.min(leftSize, judge.size - leftSize) >= judge.minSide;
    cuts.push({ at, ...weighed, allowed, freshGain: fresh.weigh().gain, trueGain: truth.weigh().gain });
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
function balancesOf(specimen: Specimen, { rows, estimates }: Branch): Balance[] {
  const { minSplit, nReg } = specimen.settings;
  const choosing = new Balance(growingTallies(specimen, rows), estimates, minSplit, nReg);
  const fresh = freshTallies(specimen, rows);
  const freshMeans = fresh.map((tally, arm) => (tally.count > 0 ? meanOf(tally) : estimates[arm]));
  // The limits count rows, so they scale with how many more or fewer fresh rows there are.
  const scale = specimen.draws.filter((drawn) => drawn === 0).length / sum(specimen.draws);
  const truth = specimen.truth.map((means) => ({ count: rows.length, sum: sum(rows, (row) => means[row]) }));
  return [
    choosing,
    new Balance(fresh, freshMeans, Math.max(1, minSplit * scale), nReg * scale),
    new Balance(truth, truth.map(meanOf), 1, 0),
  ];
}

/** The grower's own rules for which cuts are allowed, and which of two wins. */
function judgeOf(
  specimen: Specimen,
  { rows }: Branch,
  feature: number,
): { judge: GrowingNode; offer: (gain: number, leftSize: number) => boolean } {
  const judge = new GrowingNode(specimen.data.arms.length);
  judge.totals.set(growingTallies(specimen, rows).flatMap((tally) => [tally.count, tally.sum]));
  judge.settle(0, 0, 0, specimen.settings);
  const best = new BestSplit();
  best.reset(judge);
  const unit = spread(specimen.data.response) || 1;
  const offer = (gain: number, leftSize: number): boolean => {
    const score = (judge.size * gain) / unit;
    const wins = best.losesTo(score, leftSize);
    if (wins) best.takeCut(score, leftSize, feature, 0, 1, "none");
    return wins;
  };
  return { judge, offer };
}

type LineUp = { positionOf: (row: number) => number; levels?: string[]; ownCut: number };

/** Puts rows on a line. Levels stand by what the best arm leads by, and those that the tree sent left come first. */
function lineUp(specimen: Specimen, { id, rows, estimates }: Branch, feature: number): LineUp {
  const { tree, data } = specimen;
  const column = data.columns[feature];
  const names = data.features[feature].levels;
  if (!names) return { positionOf: (row) => column[row], ownCut: tree.threshold[id] };
  const first = largestAt(estimates);
  const order = [...new Set(Array.from(rows, (row) => column[row]))]
    .map((level) => {
      const means = growingTallies(
        specimen,
        rows.filter((row) => column[row] === level),
      ).map((tally, arm) => (tally.count > 0 ? meanOf(tally) : estimates[arm]));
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
