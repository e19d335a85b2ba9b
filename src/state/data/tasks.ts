import type { DataApi } from "../../workers/data-api.ts";
import { createPool, type Pool } from "../../workers/pool.ts";
import { Runner } from "../runner.ts";
import { useWork } from "./work.ts";

/** One worker holds the file and another the model, so that neither waits for the other. */
export const fileWorker: Pool<DataApi> = createPool("data", 1);
export const modelWorker: Pool<DataApi> = createPool("data", 1);

export type TaskContext = { signal: AbortSignal; report: (share: number) => void };

type Step = (task: TaskContext) => Promise<void>;

/** The one long step that is under way. It changes the work only at its end, so stopping or failing loses nothing. */
export const taskRunner: Runner<{ label: string; step: Step }, { label: string }> = new Runner(
  ({ label, step }, { signal, show, update }) => {
    show({ label });
    useWork.setState({ failure: undefined });
    return step({ signal, report: (progress) => update({ progress }) });
  },
);

taskRunner.use.subscribe(({ error }) => error && useWork.setState({ failure: { message: error } }));

export function runTask(label: string, step: Step): Promise<void> {
  return taskRunner.start({ label, step });
}

export function stopTask(): void {
  taskRunner.cancel();
}

export function useIsWorking(): boolean {
  return taskRunner.use(({ status }) => status === "running");
}
