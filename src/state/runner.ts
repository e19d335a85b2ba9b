import { useLayoutEffect, useState } from "react";
import { create, type StoreApi, type UseBoundStore } from "zustand";
import { keyOf } from "../compute/simulation/cache.ts";

/** While a slider moves, a run gets this long to show something before a newer one replaces it. */
const FIRST_RESULT_WAIT_MS = 120;
/** Routine updates reach the page no more often than this. */
const UPDATE_GAP_MS = 200;

export type RunStatus = {
  status: "idle" | "running" | "done" | "stopped" | "failed";
  progress: number;
  error?: string;
};

export type RunContext<Results> = {
  /** Aborted when the run ends, for whatever reason. */
  signal: AbortSignal;
  /** The results on the page when the run began. */
  before: Partial<Results>;
  /** Puts results on the page at once. */
  show: (results: Partial<Results>) => void;
  /** Puts results or progress on the page soon, together with others. */
  update: (results: Partial<Results & RunStatus>) => void;
};

/** Gives a request's jobs to a pool, under the run's signal, and shows what comes of them. */
export type Run<Request, Results> = (request: Request, context: RunContext<Results>) => Promise<void>;

/**
 * How every page runs jobs: one run at a time, for the latest request. Its status and results are in the
 * store `use`, where old results stay until new ones replace them.
 */
export class Runner<Request, Results extends object> {
  readonly use: UseBoundStore<StoreApi<Partial<Results> & RunStatus>>;
  private readonly work: Run<Request, Results>;
  private wanted?: Request;
  private running?: { key: string; controller: AbortController };
  private holding?: ReturnType<typeof setTimeout>;
  private updating?: ReturnType<typeof setTimeout>;
  private pending: Partial<Results & RunStatus> = {};

  constructor(work: Run<Request, Results>) {
    this.work = work;
    this.use = create(() => ({ status: "idle", progress: 0 }) as Partial<Results> & RunStatus);
  }

  /** Asking again for what is already wanted changes nothing, even after a stop. */
  request(request: Request): void {
    if (this.wanted !== undefined && keyOf(request) === keyOf(this.wanted)) return;
    this.wanted = request;
    if (!this.holding) this.resume();
  }

  /** Runs a request now, in place of any other, even if it has been run before. */
  start(request: Request): Promise<void> {
    this.halt();
    this.wanted = request;
    const controller = new AbortController();
    this.running = { key: keyOf(request), controller };
    this.holding = setTimeout(() => this.endHold(), FIRST_RESULT_WAIT_MS);
    this.set({ status: "running", progress: 0, error: undefined });
    return this.run(request, controller.signal);
  }

  /** Runs the latest request again. Work that was finished before a stop is mostly remembered. */
  resume(): void {
    if (this.wanted !== undefined) void this.start(this.wanted);
  }

  stop(): void {
    if (!this.running) return;
    this.set({ status: "stopped" });
    this.halt();
  }

  /** Stops, and forgets the request, so that asking again starts again. */
  cancel(): void {
    this.halt();
    this.wanted = undefined;
    this.set({ status: "idle" });
  }

  private async run(request: Request, signal: AbortSignal): Promise<void> {
    const show = (results: Partial<Results>): void => {
      if (signal.aborted) return;
      this.set(results);
      this.endHold();
    };
    const update = (results: Partial<Results & RunStatus>): void => {
      if (signal.aborted) return;
      Object.assign(this.pending, results);
      this.updating ??= setTimeout(() => this.set({}), UPDATE_GAP_MS);
    };
    try {
      await this.work(request, { signal, before: this.use.getState(), show, update });
      this.endHold();
      if (!signal.aborted) this.finish({ status: "done", progress: 1 });
    } catch (error) {
      if (signal.aborted) return;
      this.finish({ status: "failed", error: error instanceof Error ? error.message : String(error) });
    }
  }

  private finish(status: Partial<RunStatus>): void {
    this.set(status);
    this.halt();
  }

  private endHold(): void {
    clearTimeout(this.holding);
    this.holding = undefined;
    if (this.running && this.running.key !== keyOf(this.wanted)) this.resume();
  }

  private halt(): void {
    this.running?.controller.abort();
    this.running = undefined;
    clearTimeout(this.holding);
    this.holding = undefined;
    this.pending = {};
  }

  private set(state: Partial<Results> | Partial<RunStatus>): void {
    clearTimeout(this.updating);
    this.updating = undefined;
    const { pending } = this;
    this.pending = {};
    this.use.setState({ ...pending, ...state } as Partial<Results> & RunStatus);
  }
}

const useBusyParts = create<number>(() => 0);

/** Whether any part of the page has said that it is out of date. */
export function useIsBusy(): boolean {
  return useBusyParts((count) => count > 0);
}

export function useBusyWhile(busy: boolean): void {
  useLayoutEffect(() => {
    if (!busy) return;
    useBusyParts.setState((count) => count + 1, true);
    return () => useBusyParts.setState((count) => count - 1, true);
  }, [busy]);
}

/** A component's own runner, which follows `request` while the component is shown. */
export function useRunner<Request, Results extends object>(
  work: Run<Request, Results>,
  request: Request,
): Partial<Results> & RunStatus & { resume: () => void } {
  const [runner] = useState(() => new Runner(work));
  useLayoutEffect(() => runner.request(request), [runner, request]);
  useLayoutEffect(() => () => runner.cancel(), [runner]);
  const state = runner.use();
  useBusyWhile(state.status === "running" || state.status === "idle");
  return { ...state, resume: () => runner.resume() };
}
