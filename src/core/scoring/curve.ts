import { mean } from "../arrays.ts";
import type { Estimate } from "../types.ts";
import { around, rowMargin } from "./intervals.ts";
import type { Ranking } from "./ranking.ts";

/** The curve is given at shares 0, 0.01, …, 1. */
export const CURVE_STEPS = 100;

export const CURVE_SHARES: number[] = Array.from(
  { length: CURVE_STEPS + 1 },
  (_, step) => step / CURVE_STEPS,
);

export type CurvePoint = Estimate & { share: number };

/**
 * The modified uplift curve, from each row's score under its advised arm and under the control.
 *
 * A row treated with weight w scores c + w·d, where c is its control score and d the difference.
 * The mean and variance at any share therefore follow from running sums of d, c·d and d².
 */
export function upliftCurve(ranking: Ranking, advised: Float64Array, control: Float64Array): CurvePoint[] {
  const { order, groupEnds } = ranking;
  const count = order.length;
  const base = mean(control);
  const differences = new Float64Array(count + 1);
  const products = new Float64Array(count + 1);
  const squares = new Float64Array(count + 1);
  let controlSquares = 0;
  for (let rank = 0; rank < count; rank++) {
    const centred = control[order[rank]] - base;
    const difference = advised[order[rank]] - control[order[rank]];
    controlSquares += centred ** 2;
    differences[rank + 1] = differences[rank] + difference;
    products[rank + 1] = products[rank] + centred * difference;
    squares[rank + 1] = squares[rank] + difference ** 2;
  }

  let group = 0;
  return Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
    const treated = (step * count) / CURVE_STEPS;
    while (groupEnds[group] < treated) group++;
    const start = group === 0 ? 0 : groupEnds[group - 1];
    const end = groupEnds[group];
    const weight = (treated - start) / (end - start);
    const upTo = (sums: Float64Array, part: number): number => sums[start] + part * (sums[end] - sums[start]);
    const lift = upTo(differences, weight) / count;
    const meanSquare = (controlSquares + 2 * upTo(products, weight) + upTo(squares, weight ** 2)) / count;
    return { share: step / CURVE_STEPS, ...around(base + lift, rowMargin(meanSquare - lift ** 2, count)) };
  });
}

/** The row scores behind one point of the curve. A group of tied rows that the share cuts counts in part. */
export function scoresAtShare(
  { order, groupEnds }: Ranking,
  share: number,
  advised: Float64Array,
  otherwise: Float64Array,
): Float64Array {
  const scores = otherwise.slice();
  let start = 0;
  for (const end of groupEnds) {
    const weight = Math.min(1, (share * order.length - start) / (end - start));
    if (!(weight > 0)) break;
    for (; start < end; start++)
      scores[order[start]] += weight * (advised[order[start]] - otherwise[order[start]]);
  }
  return scores;
}
