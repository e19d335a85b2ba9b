import { Pool, workerCount } from "../../workers/pool.ts";
import type { TeachingApi } from "../../workers/teaching-api.ts";
import { Bench } from "./bench.ts";
import { LiveJob } from "../live-job.ts";
import { studies } from "./study-jobs.ts";

const MOST_WORKERS = 3;

export const teachingPool = new Pool<TeachingApi>(
  () => new Worker(new URL("../../workers/teaching.worker.ts", import.meta.url), { type: "module" }),
  Math.min(MOST_WORKERS, workerCount()),
);

/** A result stays with the request that it answers, so that a picture never mixes old and new. */
export type Answered<Request, Result> = { request: Request; result: Result };

export type BenchJob<Request, Result> = LiveJob<Request, { answer: Answered<Request, Result> }>;

export function createBenchJob<Request, Result>(
  work: (bench: Bench, request: Request) => Promise<Result>,
): BenchJob<Request, Result> {
  return new LiveJob(async (request, { signal, show, update }) => {
    const bench = new Bench(studies, teachingPool, signal, (progress) => update({ progress }));
    show({ answer: { request, result: await work(bench, request) } });
  });
}
