import { workerBytes } from "../../workers/batches.ts";
import { Pool, workerCount } from "../../workers/pool.ts";
import { SimulationClient } from "../../workers/simulation-client.ts";
import { LiveJob } from "../live-job.ts";
import { setNotice } from "../notices.ts";
import type { SimulationSpec } from "./simulation-spec.ts";
import { type Repeats, runSimulation, type Shown } from "./simulation-run.ts";
import { runSweep, type Sweep, type SweepSpec } from "./sweep-run.ts";

export type SimulationJob = LiveJob<SimulationSpec, { shown: Shown; repeats: Repeats }>;

/** The workers and the memory that every simulation on the site shares. */
export const simulations: SimulationClient = new SimulationClient(
  new Pool(
    () => new Worker(new URL("../../workers/simulation.worker.ts", import.meta.url), { type: "module" }),
    workerCount(),
    () => setNotice("worker", "A background worker stopped, and a new one has taken over its work."),
  ),
);

export function createSimulationJob(): SimulationJob {
  return new LiveJob((simulation, { signal, before, show, update }) => {
    simulations.pool.resize(workerCount(workerBytes(simulation.sample)));
    const listener = {
      onShown: (shown: Shown): void => show({ shown }),
      onSharper: (shown: Shown): void => update({ shown }),
      onRepeats: (repeats: Repeats): void => update({ repeats }),
      onProgress: (progress: number): void => update({ progress }),
    };
    return runSimulation(simulations, simulation, before.shown, listener, signal);
  });
}

export const playgroundSimulation: SimulationJob = createSimulationJob();

export const playgroundSweep: LiveJob<SweepSpec, { sweep: Sweep }> = new LiveJob((spec, context) =>
  runSweep(simulations, spec, context),
);
