import { Pool, workerCount } from "../../workers/pool.ts";
import type { TeachingApi } from "../../workers/teaching-api.ts";
import { Workers } from "./workers.ts";
import { LiveJob } from "../live-job.ts";
import { simulations } from "./simulation-jobs.ts";

const MOST_WORKERS = 3;

export const teachingPool = new Pool<TeachingApi>(
  () => new Worker(new URL("../../workers/teaching.worker.ts", import.meta.url), { type: "module" }),
  Math.min(MOST_WORKERS, workerCount()),
);

/** A result stays with the request that it answers, so that a picture never mixes old and new. */
export type Answered<Request, Result> = { request: Request; result: Result };

export type AnswerJob<Request, Result> = LiveJob<Request, { answer: Answered<Request, Result> }>;

export function createAnswerJob<Request, Result>(
  work: (workers: Workers, request: Request) => Promise<Result>,
): AnswerJob<Request, Result> {
  return new LiveJob(async (request, { signal, show, update }) => {
    const workers = new Workers(simulations, teachingPool, signal, (progress) => update({ progress }));
    show({ answer: { request, result: await work(workers, request) } });
  });
}
