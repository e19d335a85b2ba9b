import { ascendingOrder } from "../order.ts";
import { type Objective, roundingGap, utility } from "./objective.ts";

/** A treatment rule on some rows: what it expects of each arm, and which it advises. */
export type Rule = { response: readonly Float64Array[]; best: ArrayLike<number> };

/** Rows from the largest predicted uplift to the smallest, in groups whose uplift ties. */
export type Ranking = { order: Int32Array; groupEnds: number[] };

export function rankByUplift({ response, best }: Rule, objective: Objective, control: number): Ranking {
  const shortfall = new Float64Array(best.length);
  for (let row = 0; row < shortfall.length; row++) {
    const advised = utility(objective, best[row], response[best[row]][row]);
    shortfall[row] = utility(objective, control, response[control][row]) - advised;
  }
  const order = ascendingOrder(shortfall);
  const tieGap = Math.max(roundingGap(response), roundingGap([shortfall]));
  const groupEnds: number[] = [];
  for (let rank = 1; rank < order.length; rank++) {
    if (shortfall[order[rank]] - shortfall[order[rank - 1]] > tieGap) groupEnds.push(rank);
  }
  groupEnds.push(order.length);
  return { order, groupEnds };
}
