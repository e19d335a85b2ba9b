import { workerBytes } from "../../workers/batches.ts";
import { Pool, workerCount } from "../../workers/pool.ts";
import { Studies } from "../../workers/studies.ts";
import { LiveJob } from "../live-job.ts";
import { setNotice } from "../notices.ts";
import type { Plan } from "./plan.ts";
import { type Repeats, runStudy, type Shown } from "./study-run.ts";
import { runSweep, type Sweep, type SweepPlan } from "./sweep-run.ts";

export type StudyJob = LiveJob<Plan, { shown: Shown; repeats: Repeats }>;

/** The workers and the memory that every simulated study on the site shares. */
export const studies: Studies = new Studies(
  new Pool(
    () => new Worker(new URL("../../workers/study.worker.ts", import.meta.url), { type: "module" }),
    workerCount(),
    () => setNotice("worker", "A background worker stopped, and a new one has taken over its work."),
  ),
);

export function createStudyJob(): StudyJob {
  return new LiveJob((plan, { signal, before, show, update }) => {
    studies.pool.resize(workerCount(workerBytes(plan.sample)));
    const listener = {
      onShown: (shown: Shown): void => show({ shown }),
      onSharper: (shown: Shown): void => update({ shown }),
      onRepeats: (repeats: Repeats): void => update({ repeats }),
      onProgress: (progress: number): void => update({ progress }),
    };
    return runStudy(studies, plan, before.shown, listener, signal);
  });
}

export const playgroundStudy: StudyJob = createStudyJob();

export const playgroundSweep: LiveJob<SweepPlan, { sweep: Sweep }> = new LiveJob((plan, context) =>
  runSweep(studies, plan, context),
);
