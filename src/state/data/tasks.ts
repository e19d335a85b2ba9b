import type { DataApi } from "../../workers/data-api.ts";
import { Pool } from "../../workers/pool.ts";
import { useWork } from "./work.ts";

export function dataPool(size: number): Pool<DataApi> {
  return new Pool(
    () => new Worker(new URL("../../workers/data.worker.ts", import.meta.url), { type: "module" }),
    size,
  );
}

/** One worker holds the file and another the model, so that neither waits for the other. */
export const fileWorker: Pool<DataApi> = dataPool(1);
export const modelWorker: Pool<DataApi> = dataPool(1);

export type Task = { signal: AbortSignal; report: (share: number, label?: string) => void };

let current: AbortController | undefined;

export function stopTask(): void {
  current?.abort();
  current = undefined;
  useWork.setState({ task: undefined });
}

/** Runs a long step in place of any other. A step changes the work only at its end, so stopping or failing loses nothing. */
export async function runTask(label: string, step: (task: Task) => Promise<void>): Promise<void> {
  stopTask();
  const own = (current = new AbortController());
  useWork.setState({ task: { label, share: 0 }, failure: undefined });
  const report: Task["report"] = (share, newLabel = label) => {
    if (current === own) useWork.setState({ task: { label: newLabel, share } });
  };
  try {
    await step({ signal: own.signal, report });
  } catch (error) {
    if (current === own) useWork.setState({ failure: { message: (error as Error).message } });
  }
  if (current === own) stopTask();
}
