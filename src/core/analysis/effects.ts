/** Compares giving everyone one treatment with giving everyone another, on all the rows. */

import { largestAt } from "../arrays.ts";
import { HeldOutScorer } from "../scoring/held-out.ts";
import { around, oneSidedChance } from "../scoring/intervals.ts";
import type { Objective } from "../scoring/objective.ts";
import { robustIntervals } from "../scoring/robust-intervals.ts";
import type { Outcomes } from "../table/outcomes.ts";
import type { Estimate } from "../types.ts";

export type Effect = Estimate & { arm: string };

export type ArmComparison = {
  /** For each arm, net of costs: the value of giving it to all, and that minus the control's. */
  arms: { value: Estimate; overControl: Estimate }[];
  /** Each other arm minus the control, before costs. */
  effects: Effect[];
  best: number;
  /** Whether `best` beats the control, or is the control and beats the rest. */
  isClear: boolean;
};

export function compareArms({
  experiment,
  objective,
  expected,
}: {
  experiment: Outcomes;
  objective: Objective;
  expected: Float64Array[];
}): ArmComparison {
  const { sign, costs } = objective;
  const scorer = new HeldOutScorer(experiment, objective, expected);
  const { estimate, freedom } = robustIntervals(experiment);
  const control = scorer.ofArm(0);
  const arms = experiment.arms.map((_, arm) => ({
    value: estimate(scorer.ofArm(arm)),
    overControl: estimate(scorer.ofArm(arm).map((score, row) => score - control[row])),
  }));
  const best = largestAt(arms.map(({ value }) => sign * value.value));
  const chanceOfLead = (arm: number, direction: number): number => {
    const { value, high } = arms[arm].overControl;
    return oneSidedChance(around(direction * value, high - value), freedom);
  };
  const others = [...arms.keys()].slice(1);
  return {
    arms,
    effects: others.map((arm) => {
      const { value, high } = arms[arm].overControl;
      return { arm: experiment.arms[arm], ...around(value + sign * (costs[arm] - costs[0]), high - value) };
    }),
    best,
    // Any of the others might have come out on top, so they share the 2.5%. The control must beat each, which needs no allowance.
    isClear:
      best > 0
        ? chanceOfLead(best, sign) < 0.025 / others.length
        : others.every((arm) => chanceOfLead(arm, -sign) < 0.025),
  };
}

/** The furthest that any effect moves, in units of the margin that `marginOf` takes from its two intervals. */
export function largestMove(
  from: Effect[],
  to: Effect[],
  marginOf: (...margins: number[]) => number,
): number {
  return Math.max(
    ...from.map(
      ({ value, high }, at) =>
        Math.abs(to[at].value - value) / marginOf(high - value, to[at].high - to[at].value) || 0,
    ),
  );
}
