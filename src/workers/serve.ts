import { expose } from "comlink";

// A worker that is killed raises no event. So it holds a lock for life, and the page waits for that lock.

/** In a worker: serves `api` to a pool. */
export function serve(api: object): void {
  expose(api);
  const lock = `worker-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
  const holdForever = (): Promise<never> => {
    postMessage({ lock });
    return new Promise(() => {});
  };
  // Locks need a secure context. Without them, only deaths that raise an error are noticed.
  navigator.locks?.request(lock, holdForever).catch(() => {});
}

export function watchForDeath(worker: Worker, onDeath: () => void): void {
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    onDeath();
  });
  worker.addEventListener("messageerror", onDeath);
  worker.addEventListener("message", ({ data }: MessageEvent<{ lock?: string }>) => {
    if (data?.lock) void navigator.locks.request(data.lock, onDeath);
  });
}
