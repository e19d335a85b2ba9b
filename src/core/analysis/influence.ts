/** Measures how far the effects move without the rows that weigh most on them. */

import { extent, pick, sum } from "../arrays.ts";
import { ascendingOrder } from "../order.ts";
import { rowsByArm, smallestArm, takeOutcomes } from "../table/outcomes.ts";
import { compareArms, type Effect, largestMove } from "./effects.ts";
import type { PreparedExperiment } from "./prepare.ts";

const MOST_ROWS = 10;
const MOST_SHARE_OF_AN_ARM = 0.02;
/** A row stands out from this many standard deviations of the rest. */
const OUTLYING = 8;
/** Rows decide the answer if they bring half of some effect's variance. */
const NARROWER = Math.SQRT1_2;

export type Influence = {
  /** The most influential rows, counted from 1 in the table. */
  rows: { row: number; arm: string; response: number }[];
  effectsWithout: Effect[];
  /** Whether they stand far out, and move an effect by more than its margin or bring most of its noise. */
  decides: boolean;
  /** Where they decide by being large: a round number that no other response passes. */
  cap?: number;
};

export function measureInfluence(prepared: PreparedExperiment, effects: Effect[]): Influence {
  const { experiment, objective, expected } = prepared;
  const { arm, arms, response, propensity } = experiment;
  const armRows = rowsByArm(experiment);
  const medians = armRows.map((rows) => pick(response, rows).sort()[rows.length >> 1]);
  const sizes = response.map(
    (value, row) =>
      Math.abs(value - medians[arm[row]]) / (propensity?.[row] ?? armRows[arm[row]].length / arm.length),
  );
  const order = ascendingOrder(sizes).reverse();

  let outlying = Math.min(MOST_ROWS, Math.ceil(MOST_SHARE_OF_AN_ARM * smallestArm(experiment)));
  let squares = sum(pick(sizes, order.subarray(outlying)).map((size) => size ** 2));
  for (; outlying > 0; outlying--) {
    const last = sizes[order[outlying - 1]];
    // Rows that tie with the next, as every "yes" does, are a kind of response and no outliers.
    const isApart = last > sizes[order[outlying]];
    if (isApart && squares > 0 && last > OUTLYING * Math.sqrt(squares / (order.length - outlying))) break;
    squares += last ** 2;
  }
  const top = order.subarray(0, Math.max(1, outlying));
  const rest = order.slice(top.length).sort();
  const without = takeOutcomes(experiment, rest);
  const effectsWithout = compareArms({
    experiment: without,
    objective,
    expected: expected.map((values) => pick(values, rest)),
  }).effects;
  const narrows = effects.some(
    ({ value, high }, at) => effectsWithout[at].high - effectsWithout[at].value < NARROWER * (high - value),
  );
  const decides = outlying > 0 && (narrows || largestMove(effects, effectsWithout, Math.min) > 1);
  const cap = roundedUp(extent(without.response)[1]);
  return {
    rows: Array.from(top, (at) => ({
      row: prepared.rows[at] + 1,
      arm: arms[arm[at]],
      response: response[at],
    })),
    effectsWithout,
    decides,
    cap: decides && top.some((row) => response[row] > cap) ? cap : undefined,
  };
}

/** Up to two digits. */
function roundedUp(value: number): number {
  const power = Math.floor(Math.log10(Math.abs(value) || 1)) - 1;
  return Number(`${Math.ceil(value / 10 ** power)}e${power}`);
}
