import type { Splits } from "../../core/forest/tree.ts";

/** A leaf in the unit cube: the length of each side, and their product, which is its share of uniform people. */
export type Box = { sides: number[]; mass: number };

type Range = { low: number; high: number };

/** The leaves of a tree on numeric features with these ranges. */
export function leafBoxes(tree: Splits, ranges: readonly Range[]): Box[] {
  const boxes: Box[] = [];
  const pending = [{ node: 0, bounds: ranges }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, bounds } = next;
    const left = tree.left[node];
    if (left === 0) {
      const sides = bounds.map(({ low, high }, at) => (high - low) / (ranges[at].high - ranges[at].low));
      boxes.push({ sides, mass: sides.reduce((product, side) => product * side) });
      continue;
    }
    const feature = tree.feature[node];
    const { low, high } = bounds[feature];
    pending.push(
      { node: left, bounds: bounds.with(feature, { low, high: tree.threshold[node] }) },
      { node: left + 1, bounds: bounds.with(feature, { low: tree.threshold[node], high }) },
    );
  }
  return boxes;
}

/** A quantile of some measure of the leaf that holds a random point. */
export function massQuantile(boxes: readonly Box[], measure: (box: Box) => number, share: number): number {
  const sorted = boxes.toSorted((a, b) => measure(a) - measure(b));
  let wanted = share * boxes.reduce((sum, { mass }) => sum + mass, 0);
  return measure(sorted.find(({ mass }) => (wanted -= mass) <= 0) ?? sorted.at(-1)!);
}

/** What the paper's lemmas promise, as numbers. `n` rows grow the tree, and k = alpha·minSplit. */
export type Regularity = { n: number; k: number; alpha: number; pi: number; d: number };

const STEPS = 400;

/** Lemma 2: the mass that a leaf has at least, with this confidence. Undefined where that is not above 0. */
export function massFloor({ n, k }: Regularity, confidence: number): number | undefined {
  const floor = k / n - Math.sqrt(-Math.log(1 - confidence) / (2 * n));
  return floor > 0 ? floor : undefined;
}

/** Lemma 3, at its best η and δ: the longest that a side can be, with this confidence. Undefined where that is not below 1. */
export function sideCeiling({ n, k, alpha, pi, d }: Regularity, confidence: number): number | undefined {
  const depth = Math.log(n / k) / Math.log(1 / alpha);
  let best = 1;
  for (let step = 1; step < STEPS; step++) {
    const eta = ((pi / d) * step) / STEPS;
    // What the first term leaves of the allowed risk goes to the second, which fixes the smallest δ.
    const spare = 1 - confidence - Math.exp(-2 * eta ** 2 * (depth - 1));
    if (spare <= 0) continue;
    const delta = Math.sqrt(Math.max(0, Math.log(((pi / d) * depth) / spare)) / (2 * k));
    best = Math.min(best, (1 - alpha + delta) ** ((depth - 1) * (pi / d - eta)));
  }
  return best < 1 ? best : undefined;
}

/** The power of ten that n / k must pass before Lemma 3 can reach this confidence at all. */
export function digitsForLemma3({ alpha, pi, d }: Omit<Regularity, "n" | "k">, confidence: number): number {
  return (1 - Math.log(1 - confidence) / (2 * (pi / d) ** 2)) * Math.log10(1 / alpha);
}
