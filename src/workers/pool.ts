import { type Remote, wrap } from "comlink";
import type { Simulator } from "../compute/simulation/simulator.ts";
import type { TeachingJobs } from "../compute/teaching/jobs.ts";
import type { DataApi } from "./data-api.ts";
import type { PaperJobs } from "./paper.worker.ts";
import { watchForDeath } from "./serve.ts";

const MOST_WORKERS = 8;
/** What all the workers together may spend on their copies of the data. */
const DATA_BUDGET_BYTES = 600 * 2 ** 20;
/** A worker cannot be interrupted, so one that stays this long on dropped work is replaced. */
const PATIENCE_MS = 1000;
const ATTEMPTS = 3;
const MOST_AFFINITIES = 50_000;
const KEEPS_STOPPING = "A background worker keeps stopping. Use less data, or reload the page.";
const NOT_LOADED =
  "A background worker could not be loaded: the network is down, or the site has a new release. Reload the page.";

export type JobOptions = {
  /** Aborting drops the job, and rejects its promise with the signal's reason. */
  signal: AbortSignal;
  /** Lower runs first. Default 0. */
  priority?: number;
  /** Jobs with the same affinity run on the same worker for as long as it lives, to use what it has kept. */
  affinity?: string;
};

type Job<Api> = JobOptions & {
  call: (api: Remote<Api>) => Promise<unknown>;
  resolve: (value: unknown) => void;
  reject: (reason: unknown) => void;
  attempts: number;
};

type Slot<Api> = { worker: Worker; api: Remote<Api>; alive: boolean; job?: Job<Api> };

/** The jobs that each kind of worker does. */
type Apis = { simulation: Simulator; teaching: TeachingJobs; paper: PaperJobs; data: DataApi };

// The bundler finds a worker's code only where its address is written out like this.
const SPAWN: Record<keyof Apis, () => Worker> = {
  simulation: () => new Worker(new URL("./simulation.worker.ts", import.meta.url), { type: "module" }),
  teaching: () => new Worker(new URL("./teaching.worker.ts", import.meta.url), { type: "module" }),
  paper: () => new Worker(new URL("./paper.worker.ts", import.meta.url), { type: "module" }),
  data: () => new Worker(new URL("./data.worker.ts", import.meta.url), { type: "module" }),
};

/** Its workers start with the first job. */
export function createPool<Kind extends keyof Apis>(
  kind: Kind,
  size: number,
  onDeath?: () => void,
): Pool<Apis[Kind]> {
  return new Pool(SPAWN[kind], size, onDeath);
}

/** As many workers as the machine has room for, when each holds `bytesEach` of data. */
export function workerCount(
  bytesEach: number = 0,
  cores: number = globalThis.navigator?.hardwareConcurrency || 2,
): number {
  const spareCores = cores > 4 ? cores - 1 : cores;
  return Math.max(1, Math.min(spareCores, MOST_WORKERS, Math.floor(DATA_BUDGET_BYTES / bytesEach)));
}

/** Runs jobs on workers that serve `Api`. A job may be run again if its worker dies, so it must be repeatable. */
export class Pool<Api> {
  private readonly spawn: () => Worker;
  private readonly onDeath: () => void;
  private size: number;
  private dispatchDue: boolean = false;
  private slots: Slot<Api>[] = [];
  private queue: Job<Api>[] = [];
  private readonly owners: Map<string, Slot<Api>> = new Map();
  private readonly watched: WeakSet<AbortSignal> = new WeakSet();

  constructor(spawn: () => Worker, size: number, onDeath: () => void = () => {}) {
    this.spawn = spawn;
    this.size = size;
    this.onDeath = onDeath;
  }

  run<T>(call: (api: Remote<Api>) => Promise<T>, options: JobOptions): Promise<T> {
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

  /** Waits for the jobs that callers are about to add, so that priorities decide among them all. */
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
        for (const job of this.queue.splice(0)) job.reject(error);
      }
    }
    for (const slot of this.slots) {
      const job = slot.job ? undefined : this.takeJobFor(slot);
      if (job) void this.execute(slot, job);
    }
  }

  private takeJobFor(slot: Slot<Api>): Job<Api> | undefined {
    let first = -1;
    for (const [at, { affinity, priority = 0 }] of this.queue.entries()) {
      if (first >= 0 && priority >= (this.queue[first].priority ?? 0)) continue;
      const owner = affinity === undefined ? undefined : this.owners.get(affinity);
      if (!owner?.alive || owner === slot) first = at;
    }
    return first < 0 ? undefined : this.queue.splice(first, 1)[0];
  }

  private async execute(slot: Slot<Api>, job: Job<Api>): Promise<void> {
    slot.job = job;
    if (this.owners.size >= MOST_AFFINITIES) this.owners.clear();
    if (job.affinity !== undefined) this.owners.set(job.affinity, slot);
    try {
      job.resolve(await job.call(slot.api));
    } catch (error) {
      job.reject(error);
    }
    slot.job = undefined;
    this.dispatchSoon();
  }

  private start(): Slot<Api> {
    const worker = this.spawn();
    const slot: Slot<Api> = { worker, api: wrap<Api>(worker), alive: true };
    watchForDeath(worker, (wasLoaded) => {
      if (!slot.alive) return;
      const { job } = slot;
      if (job && ++job.attempts >= ATTEMPTS) {
        slot.job = undefined;
        job.reject(new Error(wasLoaded ? KEEPS_STOPPING : NOT_LOADED));
      }
      this.retire(slot);
      if (wasLoaded) this.onDeath();
      // After the caller has had the chance to give up on its other jobs.
      setTimeout(() => this.dispatch());
    });
    return slot;
  }

  /** Ending a worker leaves its call pending for ever, so its job goes back on the queue. */
  private retire(slot: Slot<Api>): void {
    slot.alive = false;
    slot.worker.terminate();
    this.slots = this.slots.filter((other) => other !== slot);
    if (slot.job) this.queue.unshift(slot.job);
    slot.job = undefined;
  }

  private drop(signal: AbortSignal): void {
    this.dispatchSoon();
    for (const slot of this.slots) {
      const { job } = slot;
      if (job?.signal !== signal) continue;
      job.reject(signal.reason);
      setTimeout(() => {
        if (slot.job !== job) return;
        this.retire(slot);
        this.dispatch();
      }, PATIENCE_MS);
    }
  }
}
