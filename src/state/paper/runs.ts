import { create } from "zustand";
import { type Cell, cellKey, type Outcome } from "../../compute/paper/study.ts";
import { Pool, workerCount } from "../../workers/pool.ts";
import type { OutcomeOf, StudyName } from "./stored.ts";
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

/** An experiment's latest run, and all that this visit has computed for it, oldest first. */
type Work = { run: Run; fresh: Outcome[] };

export const useRuns = create<Partial<Record<StudyName, Work>>>(() => ({}));

const pool = new Pool<CellApi>(
  () => new Worker(new URL("../../workers/paper.worker.ts", import.meta.url), { type: "module" }),
  WORKERS,
);
const controllers = new Map<StudyName, AbortController>();
const NOTHING: Outcome[] = [];

export function useFresh<Name extends StudyName>(study: Name): OutcomeOf<Name>[] {
  return useRuns((all) => all[study]?.fresh ?? NOTHING) as OutcomeOf<Name>[];
}

function end(study: StudyName, status: Run["status"], error?: string): void {
  if (!controllers.has(study)) return;
  controllers.get(study)!.abort();
  controllers.delete(study);
  if (controllers.size === 0) pool.release();
  const { run, fresh } = useRuns.getState()[study]!;
  useRuns.setState({ [study]: { run: { ...run, status, error }, fresh } });
}

function record(study: StudyName, outcome: Outcome): void {
  const { run, fresh } = useRuns.getState()[study]!;
  const key = cellKey(outcome.cell);
  const finished = [...run.finished, outcome];
  const others = fresh.filter(({ cell }) => cellKey(cell) !== key);
  useRuns.setState({ [study]: { run: { ...run, finished }, fresh: [...others, outcome] } });
  if (finished.length === run.cells.length) end(study, "done");
}

export function startRun(study: StudyName, cells: Cell[], automatic: boolean = false): void {
  stopRun(study);
  const controller = new AbortController();
  const { signal } = controller;
  controllers.set(study, controller);
  const run: Run = { status: "running", cells, finished: [], startedAt: performance.now(), automatic };
  useRuns.setState((all) => ({ [study]: { run, fresh: all[study]?.fresh ?? [] } }));
  for (const cell of cells) {
    pool
      .run((api) => api.run(study, cell), { signal, priority: automatic ? 1 : 0 })
      .then(
        (outcome) => signal.aborted || record(study, outcome),
        (error: Error) => signal.aborted || end(study, "failed", error.message),
      );
  }
}

export function stopRun(study: StudyName): void {
  end(study, "stopped");
}

export function stopAllRuns(): void {
  for (const study of controllers.keys()) stopRun(study);
}
