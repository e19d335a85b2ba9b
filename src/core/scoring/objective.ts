import { extent } from "../arrays.ts";
import type { Experiment } from "../table/experiment.ts";
import { armIndex } from "../table/outcomes.ts";
import type { Goal, Progress, Roles, UpliftIntervals } from "../types.ts";

/** Differences below this share of the response's spread are rounding, and count as ties. */
export const TIE_TOLERANCE = 1e-9;

/** What is being optimised: an arm's utility is `sign`·response − cost. */
export type Objective = { sign: 1 | -1; costs: Float64Array };

export function objectiveOf(
  arms: readonly string[],
  goal: Goal = "max",
  costs: Roles["costs"] = {},
): Objective {
  const byArm = new Float64Array(arms.length);
  for (const [arm, cost] of Object.entries(costs)) byArm[armIndex(arms, arm, "costs")] = cost;
  return { sign: goal === "max" ? 1 : -1, costs: byArm };
}

export function utility({ sign, costs }: Objective, arm: number, response: number): number {
  return sign * response - costs[arm];
}

/** The largest gap that is only rounding, among numbers of the size and spread of `values`. */
export function roundingGap(values: readonly Float64Array[]): number {
  const [low, high] = extent(values.flatMap(extent));
  return TIE_TOLERANCE * (high - low) + 8 * Number.EPSILON * Math.max(Math.abs(low), Math.abs(high));
}

/** The best arm of each row. Arms within `tieGap` are equal: the control wins, then the earlier arm. */
export function advise(response: readonly Float64Array[], objective: Objective, tieGap: number): Uint8Array {
  const best = new Uint8Array(response[0].length);
  for (let row = 0; row < best.length; row++) {
    let highest = -Infinity;
    for (let arm = 0; arm < response.length; arm++) {
      highest = Math.max(highest, utility(objective, arm, response[arm][row]));
    }
    let arm = 0;
    while (utility(objective, arm, response[arm][row]) < highest - tieGap) arm++;
    best[row] = arm;
  }
  return best;
}

/** What a method is asked to learn from, and for. */
export type Task = { experiment: Experiment; objective: Objective; onProgress?: Progress };

/**
 * 1 where, net of costs, the advised arm leads every other by more than their two margins allow. The control's
 * uplift is exactly 0. Two other arms' uplifts share the control's error, so taking them as independent is cautious.
 */
export function clearAdvice(
  best: ArrayLike<number>,
  { low, high }: UpliftIntervals,
  objective: Objective,
): Uint8Array {
  return Uint8Array.from(best, (advised, row) => {
    const worth = (arm: number): number => utility(objective, arm, (low[arm][row] + high[arm][row]) / 2);
    const margin = (arm: number): number => (high[arm][row] - low[arm][row]) / 2;
    return +low.every(
      (_, arm) => arm === advised || worth(advised) - worth(arm) > Math.hypot(margin(advised), margin(arm)),
    );
  });
}
