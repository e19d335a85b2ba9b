import { create } from "zustand";
import { type Cell, cellKey, type Outcome } from "../../compute/paper/simulation.ts";
import { Pool, workerCount } from "../../workers/pool.ts";
import type { OutcomeOf, SimulationName } from "./stored.ts";
import type { CellApi } from "../../workers/paper.worker.ts";

/** The largest cells hold about this much in each worker. */
const CELL_BYTES = 150 * 2 ** 20;

export const WORKERS: number = workerCount(CELL_BYTES);

export type Run = {
  status: "running" | "done" | "stopped" | "failed";
  cells: Cell[];
  finished: Outcome[];
  startedAt: number;
  /** The page started it, to compute again what it already shows. */
  automatic: boolean;
  error?: string;
};

/** A simulation's latest run, and all that this visit has computed for it, oldest first. */
type Work = { run: Run; fresh: Outcome[] };

export const useRuns = create<Partial<Record<SimulationName, Work>>>(() => ({}));

const pool = new Pool<CellApi>(
  () => new Worker(new URL("../../workers/paper.worker.ts", import.meta.url), { type: "module" }),
  WORKERS,
);
const controllers = new Map<SimulationName, AbortController>();
const NOTHING: Outcome[] = [];

export function useFresh<Name extends SimulationName>(simulation: Name): OutcomeOf<Name>[] {
  return useRuns((all) => all[simulation]?.fresh ?? NOTHING) as OutcomeOf<Name>[];
}

function end(simulation: SimulationName, status: Run["status"], error?: string): void {
  if (!controllers.has(simulation)) return;
  controllers.get(simulation)!.abort();
  controllers.delete(simulation);
  if (controllers.size === 0) pool.release();
  const { run, fresh } = useRuns.getState()[simulation]!;
  useRuns.setState({ [simulation]: { run: { ...run, status, error }, fresh } });
}

function record(simulation: SimulationName, outcome: Outcome): void {
  const { run, fresh } = useRuns.getState()[simulation]!;
  const key = cellKey(outcome.cell);
  const finished = [...run.finished, outcome];
  const others = fresh.filter(({ cell }) => cellKey(cell) !== key);
  useRuns.setState({ [simulation]: { run: { ...run, finished }, fresh: [...others, outcome] } });
  if (finished.length === run.cells.length) end(simulation, "done");
}

export function startRun(simulation: SimulationName, cells: Cell[], automatic: boolean = false): void {
  stopRun(simulation);
  const controller = new AbortController();
  const { signal } = controller;
  controllers.set(simulation, controller);
  const run: Run = { status: "running", cells, finished: [], startedAt: performance.now(), automatic };
  useRuns.setState((all) => ({ [simulation]: { run, fresh: all[simulation]?.fresh ?? [] } }));
  for (const cell of cells) {
    pool
      .run((api) => api.run(simulation, cell), { signal, priority: automatic ? 1 : 0 })
      .then(
        (outcome) => signal.aborted || record(simulation, outcome),
        (error: Error) => signal.aborted || end(simulation, "failed", error.message),
      );
  }
}

export function stopRun(simulation: SimulationName): void {
  end(simulation, "stopped");
}

export function stopAllRuns(): void {
  for (const simulation of controllers.keys()) stopRun(simulation);
}
