import { type Cell, cellKey, type Outcome } from "../../compute/paper/simulation.ts";
import { createPool, workerCount } from "../../workers/pool.ts";
import { Runner } from "../runner.ts";
import { type OutcomeOf, type SimulationName, STORED } from "./stored.ts";

/** The largest cells hold about this much in each worker. */
const CELL_BYTES = 150 * 2 ** 20;

export const WORKERS: number = workerCount(CELL_BYTES);

/** An `automatic` run is the page's own, to compute again what it already shows. */
type Request = { cells: Cell[]; automatic: boolean };

export type PaperRun = Request & { finished: Outcome[]; startedAt: number };

/** A simulation's latest run, and all that this visit has computed for it, oldest first. */
type PaperRunner = Runner<Request, { run: PaperRun; fresh: Outcome[] }>;

const pool = createPool("paper", WORKERS);
const NOTHING: Outcome[] = [];

export const RUNNERS = Object.fromEntries(
  Object.keys(STORED).map((name) => [name, runnerOf(name)]),
) as Record<SimulationName, PaperRunner>;

function runnerOf(simulation: string): PaperRunner {
  return new Runner(async (request, { signal, before, show }) => {
    let run: PaperRun = { ...request, finished: [], startedAt: performance.now() };
    let fresh = before.fresh ?? NOTHING;
    show({ run });
    signal.addEventListener("abort", releaseIfIdle);
    const options = { signal, priority: request.automatic ? 1 : 0 };
    await Promise.all(
      request.cells.map(async (cell) => {
        const outcome = await pool.run((api) => api.run(simulation, cell), options);
        run = { ...run, finished: [...run.finished, outcome] };
        fresh = [...fresh.filter((other) => cellKey(other.cell) !== cellKey(cell)), outcome];
        show({ run, fresh });
      }),
    );
  });
}

function releaseIfIdle(): void {
  if (Object.values(RUNNERS).every(({ use }) => use.getState().status !== "running")) pool.release();
}

export function useFresh<Name extends SimulationName>(simulation: Name): OutcomeOf<Name>[] {
  return RUNNERS[simulation].use(({ fresh }) => fresh ?? NOTHING) as OutcomeOf<Name>[];
}

export function startRun(simulation: SimulationName, cells: Cell[], automatic: boolean = false): void {
  // Stopping first ends the workers, so that the new run does not wait for the old one's cells.
  RUNNERS[simulation].stop();
  void RUNNERS[simulation].start({ cells, automatic });
}

export function stopAllRuns(): void {
  for (const runner of Object.values(RUNNERS)) runner.stop();
}
