import type { TeachingJobs } from "../../compute/teaching/jobs.ts";
import { createPool, type Pool, workerCount } from "../../workers/pool.ts";
import type { Run } from "../runner.ts";
import { simulations } from "./simulation.ts";
import { Workers } from "./workers.ts";

const MOST_WORKERS = 3;

export const teachingPool: Pool<TeachingJobs> = createPool("teaching", Math.min(MOST_WORKERS, workerCount()));

/** A result stays with the request that it answers, so that a picture never mixes old and new. */
export type Answered<Request, Result> = { request: Request; result: Result };

/** A run with one result, for a lesson or the inspector. */
export function answering<Request, Result>(
  question: (workers: Workers, request: Request) => Promise<Result>,
): Run<Request, { answer: Answered<Request, Result> }> {
  return async (request, { signal, show, update }) => {
    const workers = new Workers(simulations, teachingPool, signal, (progress) => update({ progress }));
    show({ answer: { request, result: await question(workers, request) } });
  };
}
