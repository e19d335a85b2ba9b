import { extent, pick } from "../arrays.ts";
import { type Outcomes, rowsByArm } from "../table/outcomes.ts";

/** Each arm's lower and higher response, if no arm has a third. */
export function valuesOfArms(outcomes: Outcomes): [number, number][] | undefined {
  const { arm, response } = outcomes;
  const ends = rowsByArm(outcomes).map((rows) => extent(pick(response, rows)));
  return response.every((value, row) => ends[arm[row]].includes(value)) ? ends : undefined;
}
