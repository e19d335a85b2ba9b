import { indices, mean, pick } from "../arrays.ts";
import { Random } from "../random.ts";
import { meanOfRows } from "../scoring/intervals.ts";
import { type Objective, utility } from "../scoring/objective.ts";
import { rankByUplift } from "../scoring/ranking.ts";
import type { Estimate } from "../types.ts";
import type { FoldScorer } from "./fold-scorer.ts";

const GROUPS = 10;

/** A tenth of the held-out rows. Uplift is the best other arm minus the control, net of costs. */
export type Decile = {
  size: number;
  predicted: number;
  /** Absent unless the tenth has two rows that got the control and two that got their best other arm. */
  observed?: Estimate;
};

/** From the tenth that should benefit most to the one that should least. Each fold ranks its own rows. */
export function upliftByDecile(
  response: Float64Array[],
  { heldOut: { arm: received }, places: foldRows, scorer }: FoldScorer,
  objective: Objective,
): Decile[] {
  const worth = (arm: number, row: number): number => utility(objective, arm, response[arm][row]);
  const challenger = received.map((_, row) => {
    let best = 1;
    for (let arm = 2; arm < response.length; arm++) if (worth(arm, row) > worth(best, row)) best = arm;
    return best;
  });
  const shortfall = response[0].map((_, row) => worth(0, row) - worth(challenger[row], row));
  const control = scorer.ofArm(0);
  const differences = scorer.ofRule(challenger).map((score, row) => score - control[row]);

  const groupOf = new Uint8Array(received.length);
  for (const [fold, inOrder] of foldRows.entries()) {
    // Ties are broken by lot, as the file's order may follow the arm or the response.
    const rows = new Random(fold, "holdout", 1).shuffled(inOrder);
    const offset = (fold + 0.5) / foldRows.length;
    const rule = { response: response.map((values) => pick(values, rows)), best: pick(challenger, rows) };
    const { order, groupEnds } = rankByUplift(rule, objective, 0);
    groupEnds.forEach((end, group) => order.subarray(groupEnds[group - 1] ?? 0, end).sort());
    order.forEach((at, rank) => {
      groupOf[rows[at]] = Math.floor((GROUPS * (rank + offset)) / rows.length);
    });
  }
  const groups = Array.from({ length: GROUPS }, (_, group) =>
    indices(received.length).filter((row) => groupOf[row] === group),
  );
  return groups
    .filter(({ length }) => length > 0)
    .map((rows) => {
      const controls = rows.filter((row) => received[row] === 0).length;
      const treated = rows.filter((row) => received[row] === challenger[row]).length;
      return {
        size: rows.length,
        predicted: -objective.sign * mean(pick(shortfall, rows)),
        observed: Math.min(controls, treated) >= 2 ? meanOfRows(pick(differences, rows)) : undefined,
      };
    });
}
