import { mean } from "../../core/arrays.ts";
import { type Cell, cellKey, type Outcome } from "../../compute/paper/simulation.ts";

const UNKNOWN_SECONDS = 30;

/** What a cell should take, from the stored cells that differ from it only in their training set. */
export function costsFrom(stored: readonly Outcome[]): (cell: Cell) => number {
  const kindOf = (cell: Cell): string => cellKey({ ...cell, set: 0 });
  const times = new Map<string, number[]>();
  for (const { cell, seconds } of stored)
    times.set(kindOf(cell), [...(times.get(kindOf(cell)) ?? []), seconds]);
  return (cell) => mean(times.get(kindOf(cell)) ?? [UNKNOWN_SECONDS]);
}

/** How long cells take when each goes to the first free worker. */
export function totalSeconds(costs: readonly number[], workers: number): number {
  const loads = new Float64Array(workers);
  for (const cost of costs) loads.sort()[0] += cost;
  return Math.max(...loads);
}

/** The stored times, corrected by this machine's pace on the cells that it has finished. */
export function secondsLeft(
  run: { cells: readonly Cell[]; finished: readonly Outcome[] },
  elapsed: number,
  costOf: (cell: Cell) => number,
  workers: number,
): number {
  const { cells, finished } = run;
  const pace =
    finished.length > 0
      ? mean(finished.map(({ seconds }) => seconds)) / mean(finished.map(({ cell }) => costOf(cell)))
      : 1;
  // A run that is overdue is not about to end, so the estimate never falls below a tenth of the time spent.
  return Math.max(elapsed / 10, pace * totalSeconds(cells.map(costOf), workers) - elapsed);
}

export function duration(seconds: number): string {
  if (seconds >= 90) return `${Math.round(seconds / 60)} min`;
  return `${seconds > 20 ? 5 * Math.round(seconds / 5) : Math.max(1, Math.round(seconds))} s`;
}
