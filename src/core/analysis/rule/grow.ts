import { indices, largestAt, mean, pick } from "../../arrays.ts";
import type { CodedColumns, Feature } from "../../table/features.ts";
import { type FeatureCuts, cutsOf } from "./cuts.ts";
import { RULE_DEPTH, type SimpleRule } from "../../methods/simple-rule.ts";

/** Each further leaf must add this share of what the model gains over its best single arm. */
const LEAF_PRICE = 0.03;

/** What a model expects of each arm, net of costs and with higher better: `[arm][row]`. */
type Utilities = readonly Float64Array[];
type Grown = { rule: SimpleRule; worth: number };

/**
 * The small tree that keeps most of what a model expects to gain, asking only about `candidates`.
 * Each question is chosen together with the best ones to follow it: where the best arm depends on two
 * features jointly, as on a checkerboard, no first question gains anything alone.
 */
export function growRule(
  features: Feature[],
  columns: CodedColumns,
  candidates: number[],
  utilities: Utilities,
): SimpleRule {
  const rowCount = utilities[0].length;
  const means = utilities.map(mean);
  const first = largestAt(means);
  const regrets = utilities.map((arm) => arm.map((value, row) => value - utilities[first][row]));
  const promise = regrets.map((arm, index) =>
    index === first ? -1 : mean(arm.map((value) => Math.max(0, value))),
  );
  const possible = mean(regrets[0].map((_, row) => Math.max(...regrets.map((arm) => arm[row]))));
  if (!(possible > 0)) return { arm: first };
  const lead = regrets[largestAt(promise)];
  const allCuts = candidates.map((feature) => cutsOf(feature, features[feature], columns[feature], lead));
  const price = LEAF_PRICE * possible * rowCount;

  const grow = (rows: Int32Array, depth: number): Grown => {
    const totals = regrets.map((arm) => rows.length * mean(pick(arm, rows)));
    const leaf = { rule: { arm: largestAt(totals) }, worth: Math.max(...totals) };
    const cut = depth > 0 ? bestCut(allCuts, regrets, rows, depth > 1 ? price : Infinity) : undefined;
    if (!cut) return leaf;
    const { feature, steps, bins } = cut.cuts;
    const yes = grow(
      rows.filter((row) => bins[row] <= cut.bin),
      depth - 1,
    );
    const no = grow(
      rows.filter((row) => bins[row] > cut.bin),
      depth - 1,
    );
    const worth = yes.worth + no.worth - price;
    if (worth <= leaf.worth) return leaf;
    const question = features[feature].levels
      ? { feature, levels: steps.slice(0, cut.bin + 1) }
      : { feature, atMost: steps[cut.bin] };
    return { rule: { question, yes: yes.rule, no: no.rule }, worth };
  };
  return grow(indices(rowCount), RULE_DEPTH).rule;
}

/** The cut that is worth most, when each side may be cut once more at `price`. */
function bestCut(
  allCuts: FeatureCuts[],
  utilities: Utilities,
  rows: Int32Array,
  price: number,
): { cuts: FeatureCuts; bin: number } | undefined {
  let best: { cuts: FeatureCuts; bin: number } | undefined;
  let highest = -Infinity;
  for (const cuts of allCuts) {
    const yes = new Float64Array(cuts.steps.length).fill(-Infinity);
    const no = yes.slice();
    for (const next of price < Infinity ? allCuts : [cuts]) {
      const corner = cornerSums(cuts, next, utilities, rows);
      const [lastBin, lastNext] = [cuts.steps.length, next.steps.length];
      for (let bin = 0; bin < lastBin; bin++) {
        for (let then = 0; then <= lastNext; then++) {
          const cost = then === lastNext ? 0 : price;
          const sides = (low: number, high: number): number =>
            corner(low, high, -1, then) + corner(low, high, then, lastNext) - cost;
          yes[bin] = Math.max(yes[bin], sides(-1, bin));
          no[bin] = Math.max(no[bin], sides(bin, lastBin));
        }
      }
    }
    const present = pick(cuts.bins, rows).toSorted();
    for (let bin = present[0]; bin < present.at(-1)!; bin++) {
      if (yes[bin] + no[bin] > highest) [best, highest] = [{ cuts, bin }, yes[bin] + no[bin]];
    }
  }
  return best;
}

/** Gives the best arm's total over the rows with bins in (low, high] of `a` and (from, to] of `b`. */
function cornerSums(
  a: FeatureCuts,
  b: FeatureCuts,
  utilities: Utilities,
  rows: Int32Array,
): (low: number, high: number, from: number, to: number) => number {
  const width = b.steps.length + 2;
  const at = (binA: number, binB: number): number => (binA + 1) * width + binB + 1;
  const tables = utilities.map((arm) => {
    const sums = new Float64Array((a.steps.length + 2) * width);
    for (const row of rows) sums[at(a.bins[row], b.bins[row])] += arm[row];
    for (let cell = 1; cell < sums.length; cell++) if (cell % width > 0) sums[cell] += sums[cell - 1];
    for (let cell = width; cell < sums.length; cell++) sums[cell] += sums[cell - width];
    return sums;
  });
  return (low, high, from, to) => {
    let most = -Infinity;
    for (const sums of tables) {
      most = Math.max(
        most,
        sums[at(high, to)] - sums[at(low, to)] - sums[at(high, from)] + sums[at(low, from)],
      );
    }
    return most;
  };
}
