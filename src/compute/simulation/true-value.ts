import { mean } from "../../core/arrays.ts";
import { advise, type Objective, roundingGap } from "../../core/scoring/objective.ts";

/** Expected responses, `[arm][row]`. */
export type Responses = readonly Float64Array[];

/** The advised arm of each row. In a simulation more is better and nothing has a cost. */
export function adviceOf(response: Responses): Uint8Array {
  const objective: Objective = { sign: 1, costs: new Float64Array(response.length) };
  return advise(response, objective, roundingGap(response));
}

/** What each row can expect of the arm that it is advised. */
export function underAdvice(response: Responses, advice: Uint8Array): Float64Array {
  return response[0].map((_, row) => response[advice[row]][row]);
}

export function trueValue(truth: Responses, advice: Uint8Array): number {
  return mean(underAdvice(truth, advice));
}

/** What each row loses against its best arm. */
export function regrets(truth: Responses, advice: Uint8Array): Float64Array {
  const best = underAdvice(truth, adviceOf(truth));
  return underAdvice(truth, advice).map((value, row) => best[row] - value);
}

/** The values of the best single arm and of the optimal rule. */
export type Benchmarks = { fixed: number; optimal: number };

export function shareOfGain(value: number, { fixed, optimal }: Benchmarks): number {
  return (value - fixed) / (optimal - fixed);
}
