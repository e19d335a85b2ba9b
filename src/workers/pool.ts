import { type Remote, wrap } from "comlink";
import { watchForDeath } from "./serve.ts";

const MOST_WORKERS = 8;
/** What all the workers together may spend on their copies of the data. */
const DATA_BUDGET_BYTES = 600 * 2 ** 20;
/** A worker cannot be interrupted, so one that stays this long on dropped work is replaced. */
const PATIENCE_MS = 1000;
const ATTEMPTS = 3;
const MOST_HOMES = 50_000;

export type TaskOptions = {
  /** Aborting drops the task, and rejects its promise with the signal's reason. */
  signal: AbortSignal;
  /** Lower runs first. Default 0. */
  priority?: number;
  /** Tasks with the same home run on the same worker for as long as it lives, to use what it has kept. */
  home?: string;
};

type Task<Api> = TaskOptions & {
  call: (api: Remote<Api>) => Promise<unknown>;
  resolve: (value: unknown) => void;
  reject: (reason: unknown) => void;
  attempts: number;
};

type Slot<Api> = { worker: Worker; api: Remote<Api>; alive: boolean; task?: Task<Api> };

/** As many workers as the machine has room for, when each holds `bytesEach` of data. */
export function workerCount(
  bytesEach: number = 0,
  cores: number = navigator.hardwareConcurrency || 2,
): number {
  const spareCores = cores > 4 ? cores - 1 : cores;
  return Math.max(1, Math.min(spareCores, MOST_WORKERS, Math.floor(DATA_BUDGET_BYTES / bytesEach)));
}

/** Runs tasks on workers that serve `Api`. A task may be run again if its worker dies, so it must be repeatable. */
export class Pool<Api> {
  private readonly spawn: () => Worker;
  private readonly onDeath: () => void;
  private size: number;
  private dispatchDue: boolean = false;
  private slots: Slot<Api>[] = [];
  private queue: Task<Api>[] = [];
  private readonly homes: Map<string, Slot<Api>> = new Map();
  private readonly watched: WeakSet<AbortSignal> = new WeakSet();

  constructor(spawn: () => Worker, size: number, onDeath: () => void = () => {}) {
    this.spawn = spawn;
    this.size = size;
    this.onDeath = onDeath;
  }

  run<T>(call: (api: Remote<Api>) => Promise<T>, options: TaskOptions): Promise<T> {
    const { signal } = options;
    if (signal.aborted) return Promise.reject(signal.reason);
    if (!this.watched.has(signal)) {
      this.watched.add(signal);
      signal.addEventListener("abort", () => this.drop(signal));
    }
    return new Promise<unknown>((resolve, reject) => {
      this.queue.push({ ...options, call, resolve, reject, attempts: 0 });
      this.dispatchSoon();
    }) as Promise<T>;
  }

  resize(size: number): void {
    this.size = size;
    for (const slot of this.slots.slice(size)) this.retire(slot);
    this.dispatch();
  }

  /** Ends every worker, which gives their memory back. New ones start when there is work. */
  release(): void {
    for (const slot of this.slots) this.retire(slot);
    this.dispatch();
  }

  /** Waits for the tasks that callers are about to add, so that priorities decide among them all. */
  private dispatchSoon(): void {
    if (this.dispatchDue) return;
    this.dispatchDue = true;
    queueMicrotask(() => {
      this.dispatchDue = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    // Each signal is asked here, as a caller may act on an abort before the pool's own listener has run.
    for (const { signal, reject } of this.queue) if (signal.aborted) reject(signal.reason);
    this.queue = this.queue.filter(({ signal }) => !signal.aborted);
    while (this.queue.length > 0 && this.slots.length < this.size) {
      try {
        this.slots.push(this.start());
      } catch (error) {
        if (this.slots.length > 0) break;
        for (const task of this.queue.splice(0)) task.reject(error);
      }
    }
    for (const slot of this.slots) {
      const task = slot.task ? undefined : this.takeTaskFor(slot);
      if (task) void this.execute(slot, task);
    }
  }

  private takeTaskFor(slot: Slot<Api>): Task<Api> | undefined {
    let first = -1;
    for (const [at, { home, priority = 0 }] of this.queue.entries()) {
      if (first >= 0 && priority >= (this.queue[first].priority ?? 0)) continue;
      const owner = home === undefined ? undefined : this.homes.get(home);
      if (!owner?.alive || owner === slot) first = at;
    }
    return first < 0 ? undefined : this.queue.splice(first, 1)[0];
  }

  private async execute(slot: Slot<Api>, task: Task<Api>): Promise<void> {
    slot.task = task;
    if (this.homes.size >= MOST_HOMES) this.homes.clear();
    if (task.home !== undefined) this.homes.set(task.home, slot);
    try {
      task.resolve(await task.call(slot.api));
    } catch (error) {
      task.reject(error);
    }
    slot.task = undefined;
    this.dispatchSoon();
  }

  private start(): Slot<Api> {
    const worker = this.spawn();
    const slot: Slot<Api> = { worker, api: wrap<Api>(worker), alive: true };
    watchForDeath(worker, () => {
      if (!slot.alive) return;
      const { task } = slot;
      if (task && ++task.attempts >= ATTEMPTS) {
        slot.task = undefined;
        task.reject(new Error("A background worker keeps stopping. Use less data, or reload the page."));
      }
      this.retire(slot);
      this.onDeath();
      // After the caller has had the chance to give up on its other tasks.
      setTimeout(() => this.dispatch());
    });
    return slot;
  }

  /** Ending a worker leaves its call pending for ever, so its task goes back on the queue. */
  private retire(slot: Slot<Api>): void {
    slot.alive = false;
    slot.worker.terminate();
    this.slots = this.slots.filter((other) => other !== slot);
    if (slot.task) this.queue.unshift(slot.task);
    slot.task = undefined;
  }

  private drop(signal: AbortSignal): void {
    this.dispatchSoon();
    for (const slot of this.slots) {
      const { task } = slot;
      if (task?.signal !== signal) continue;
      task.reject(signal.reason);
      setTimeout(() => {
        if (slot.task !== task) return;
        this.retire(slot);
        this.dispatch();
      }, PATIENCE_MS);
    }
  }
}
