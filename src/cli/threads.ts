/** Runs an analysis on Node's threads, through the pool that the pages use for their workers. */
import { availableParallelism } from "node:os";
import { Worker as Thread } from "node:worker_threads";
import { proxy } from "comlink";
import type { startAnalysis } from "../core/analysis/analyse.ts";
import { type Analysis, runAnalysis } from "../core/analysis/steps.ts";
import type { Progress } from "../core/types.ts";
import { Pool } from "../workers/pool.ts";
import type { AnalysisThread } from "./thread.ts";

/** A thread as a browser's worker, which is what the pool and comlink expect. */
function startWorker(workerData: unknown, onError: (error: Error) => void): Worker {
  const thread = new Thread(new URL(/* @vite-ignore */ "thread.js", import.meta.url), { workerData });
  const worker = Object.assign(new EventTarget(), {
    postMessage: thread.postMessage.bind(thread),
    terminate: () => void thread.terminate(),
  });
  thread.on("message", (data) => worker.dispatchEvent(new MessageEvent("message", { data })));
  thread.on("error", onError);
  return worker as unknown as Worker;
}

export async function analyseInThreads(
  { readings, outline, methods }: ReturnType<typeof startAnalysis>,
  mostThreads: number = availableParallelism(),
  onProgress?: Progress,
): Promise<Analysis> {
  const stop = new AbortController();
  const onError = ({ message }: Error): void =>
    stop.abort(new Error(`a thread stopped (${message}). Try fewer with --workers, or fewer rows.`));
  const jobCount = 1 + outline.plan.folds * (methods.length + Object.keys(readings).length - 1);
  const pool = new Pool<AnalysisThread>(
    () => startWorker(readings, onError),
    Math.min(mostThreads, jobCount),
  );
  try {
    return await runAnalysis(
      outline,
      methods,
      (job, progress) => pool.run((api) => api.doJob(job, proxy(progress)), { signal: stop.signal }),
      onProgress,
    );
  } finally {
    stop.abort();
    pool.release();
  }
}
