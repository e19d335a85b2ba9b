/** A thread of `uplift-lab analyse`. It starts with its own copy of the experiment. */
import { parentPort, workerData } from "node:worker_threads";
import { type Endpoint, expose } from "comlink";
import { type AnalysisJob, doJob } from "../core/analysis/jobs.ts";
import type { Readings } from "../core/analysis/readings.ts";
import type { Progress } from "../core/types.ts";
import { throttled } from "../workers/serve.ts";

export type AnalysisThread = { doJob: (job: AnalysisJob, progress: Progress) => unknown };

const api: AnalysisThread = {
  doJob: (job, progress) => doJob(workerData as Readings, job, throttled(progress)),
};

expose(api, parentPort as unknown as Endpoint);
