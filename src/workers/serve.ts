import { expose } from "comlink";
import type { Progress } from "../core/types.ts";

const PROGRESS_GAP_MS = 100;

// A worker that is killed raises no event. So it holds a lock for life, and the page waits for that lock.

/** In a worker: serves `api` to a pool. */
export function serveJobs(api: object): void {
  expose(api);
  const lock = `worker-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
  const holdForever = (): Promise<never> => {
    postMessage({ lock });
    return new Promise(() => {});
  };
  // Locks need a secure context. Without them, only deaths that raise an error are noticed.
  navigator.locks?.request(lock, holdForever).catch(() => {});
}

/** In a worker: each report is a message, so few are sent. */
export function throttled(progress: Progress): Progress {
  let last = 0;
  return (share) => {
    if (performance.now() - last < PROGRESS_GAP_MS) return;
    last = performance.now();
    void progress(share);
  };
}

/** An event on the window: a worker's script could not be fetched. */
export const WORKER_NOT_LOADED = "workernotloaded";

export function watchForDeath(worker: Worker, onDeath: (wasLoaded: boolean) => void): void {
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    // Only an error in a script that ran has a message.
    const wasLoaded = event.message !== undefined;
    if (!wasLoaded) globalThis.dispatchEvent?.(new Event(WORKER_NOT_LOADED));
    onDeath(wasLoaded);
  });
  worker.addEventListener("messageerror", () => onDeath(true));
  worker.addEventListener("message", ({ data }: MessageEvent<{ lock?: string }>) => {
    if (data?.lock) void navigator.locks.request(data.lock, () => onDeath(true));
  });
}
