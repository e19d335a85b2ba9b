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
