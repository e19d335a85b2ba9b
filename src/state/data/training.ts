import { proxy } from "comlink";
import { analyse, type JobRunner } from "../../core/analysis/analyse.ts";
import type { MethodName } from "../../core/methods/catalogue.ts";
import { freshId, type PackedAnalysis } from "../../workers/data-messages.ts";
import { createPool, workerCount } from "../../workers/pool.ts";
import { reviewAgain } from "./files.ts";
import { fileWorker, runTask } from "./tasks.ts";
import { trainingKey, useWork } from "./work.ts";

/** A worker holds the experiment, a fold's copy of it and the grower's tables. */
const COPIES_IN_A_WORKER = 3;

export function startTraining(): Promise<void> {
  return runTask("Training", async ({ signal, report }) => {
    if (useWork.getState().isReviewing) await reviewAgain();
    const work = useWork.getState();
    const { file, reading, review, rivals } = work;
    if (!file || !reading || !review) return;
    if (review.obstacle) throw new Error(review.obstacle);
    const { blob, plan, ...data } = await fileWorker.run((api) => api.prepare(file, review.setup), {
      signal,
    });

    const methods: MethodName[] = [
      "ucts",
      "cts",
      ...rivals.filter((method) => !review.unsuited?.includes(method)),
    ];
    const prepared = { id: freshId(), blob };
    const pool = createPool(
      "data",
      Math.min(workerCount(COPIES_IN_A_WORKER * blob.size), plan.folds * methods.length + 1),
    );
    // Every task ends by aborting its signal, so this frees the workers after success too.
    signal.addEventListener("abort", () => pool.release());
    const run = ((kind, input, progress) =>
      pool.run((api) => api.doJob(prepared, kind, input, proxy(progress)), { signal })) as JobRunner;
    const analysis = (await analyse(plan, methods, run, report)) as unknown as PackedAnalysis;

    const kinds = data.features.map(
      ({ name }) => reading.columns.find((column) => column.name === name)!.kind,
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
