import { proxy } from "comlink";
import type { AnalysisJob } from "../../core/analysis/jobs.ts";
import { DEFAULT_METHOD } from "../../core/analysis/plan.ts";
import { runAnalysis } from "../../core/analysis/steps.ts";
import type { MethodName } from "../../core/methods/catalogue.ts";
import type { Progress } from "../../core/types.ts";
import { freshId, type PackedAnalysis } from "../../workers/data-messages.ts";
import { createPool, workerCount } from "../../workers/pool.ts";
import { reviewAgain } from "./files.ts";
import { fileWorker, runTask } from "./tasks.ts";
import { trainingKey, useWork, type Work } from "./work.ts";

/** A worker holds the experiment, a fold's copy of it and the grower's tables. */
const COPIES_IN_A_WORKER = 3;

/** The method that advises, then those that are scored beside it. */
export function methodsOf({
  method,
  rivals,
  review,
}: Pick<Work, "method" | "rivals" | "review">): MethodName[] {
  const isSuited = (each: MethodName): boolean => !review?.unsuited?.includes(each);
  const adviser = method && isSuited(method) ? method : DEFAULT_METHOD;
  return [...new Set<MethodName>([adviser, "ucts", "cts", ...rivals.filter(isSuited)])];
}

export function startTraining(): Promise<void> {
  return runTask("Training", async ({ signal, report }) => {
    if (useWork.getState().isReviewing) await reviewAgain();
    const work = useWork.getState();
    const { file, reading, review } = work;
    if (!file || !reading || !review) return;
    if (review.obstacle) throw new Error(review.obstacle);
    const { blob, outline, ...data } = await fileWorker.run((api) => api.prepare(file, review), {
      signal,
    });

    const methods = methodsOf(work);
    const prepared = { id: freshId(), blob };
    const pool = createPool(
      "data",
      Math.min(workerCount(COPIES_IN_A_WORKER * blob.size), outline.plan.folds * methods.length + 1),
    );
    // Every task ends by aborting its signal, so this frees the workers after success too.
    signal.addEventListener("abort", () => pool.release());
    const run = (job: AnalysisJob, progress: Progress): Promise<unknown> =>
      pool.run((api) => api.doJob(prepared, job, proxy(progress)), { signal });
    const analysis = (await runAnalysis(outline, methods, run, report)) as unknown as PackedAnalysis;

    const kinds = data.features.map(
      ({ name }) => reading.columns.find((column) => column.name === name)?.kind ?? "text",
    );
    const about = {
      key: trainingKey(work),
      fileName: file.name,
      isSimulated: file.isSimulated,
      notes: reading.notes,
      review,
      kinds,
    };
    useWork.setState({ result: { ...analysis, ...data, ...about }, view: "answer" });
  });
}
