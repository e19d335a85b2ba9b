import { mean, pick, spread } from "../../arrays.ts";
import { around, NORMAL_95, student95 } from "../../scoring/intervals.ts";
import { type Outcomes, rowsByArm } from "../../table/outcomes.ts";
import type { Estimate } from "../../types.ts";
import { FEWEST_ROWS_IN_AN_ARM } from "../plan.ts";

/** An arm before training. It has a mean from one row on, and an interval from two. */
export type ArmSummary = {
  arm: string;
  size: number;
  mean?: number;
  interval?: Estimate;
  isTooSmall: boolean;
};

export function isYesNoResponse({ response }: Outcomes): boolean {
  return response.every((value) => value === 0 || value === 1);
}

export function summariseArms(outcomes: Outcomes): ArmSummary[] {
  const intervalOf = isYesNoResponse(outcomes) ? wilsonInterval : studentInterval;
  return rowsByArm(outcomes).map((rows, arm) => {
    const values = pick(outcomes.response, rows);
    return {
      arm: outcomes.arms[arm],
      size: rows.length,
      mean: rows.length > 0 ? mean(values) : undefined,
      interval: rows.length > 1 ? intervalOf(values) : undefined,
      isTooSmall: rows.length < FEWEST_ROWS_IN_AN_ARM,
    };
  });
}

function studentInterval(values: Float64Array): Estimate {
  const freedom = values.length - 1;
  const deviate = student95(freedom);
  return around(mean(values), (deviate * spread(values)) / Math.sqrt(freedom));
}

/** Unlike the usual interval, it keeps a width where nobody or everybody said yes. */
function wilsonInterval(values: Float64Array): Estimate {
  const share = mean(values);
  const prior = NORMAL_95 ** 2 / values.length;
  const margin = Math.sqrt(prior * share * (1 - share) + prior ** 2 / 4) / (1 + prior);
  return { ...around((share + prior / 2) / (1 + prior), margin), value: share };
}
