import { create, type StoreApi, type UseBoundStore } from "zustand";
import { keyOf } from "../compute/simulation/specs.ts";

/** While a slider moves, a run gets this long to show something before a newer one replaces it. */
const FIRST_RESULT_WAIT_MS = 120;
/** Routine updates reach the page no more often than this. */
const UPDATE_GAP_MS = 200;

export type JobStatus = {
  status: "idle" | "running" | "done" | "stopped" | "failed";
  progress: number;
  error?: string;
};

export type JobContext<Results> = {
  signal: AbortSignal;
  /** The results on the page when the run began. */
  before: Partial<Results>;
  /** Puts results on the page at once. */
  show: (results: Partial<Results>) => void;
  /** Puts results or progress on the page soon, together with others. */
  update: (results: Partial<Results & JobStatus>) => void;
};

/** A computation that follows the latest request. Old results stay in `use` until new ones replace them. */
export class LiveJob<Request, Results extends object> {
  readonly use: UseBoundStore<StoreApi<Partial<Results> & JobStatus>>;
  private readonly work: (request: Request, context: JobContext<Results>) => Promise<void>;
  private wanted?: Request;
  private running?: { key: string; controller: AbortController };
  private holding?: ReturnType<typeof setTimeout>;
  private updating?: ReturnType<typeof setTimeout>;
  private pending: Partial<Results & JobStatus> = {};

  constructor(work: (request: Request, context: JobContext<Results>) => Promise<void>) {
    this.work = work;
    this.use = create(() => ({ status: "idle", progress: 0 }) as Partial<Results> & JobStatus);
  }

  /** Asking again for what is already wanted changes nothing, even after a stop. */
  request(request: Request): void {
    if (this.wanted !== undefined && keyOf(request) === keyOf(this.wanted)) return;
    this.wanted = request;
    if (!this.holding) this.resume();
  }

  /** Runs the latest request. Work that was finished before a stop is mostly remembered. */
  resume(): void {
    if (this.wanted === undefined) return;
    this.halt();
    const controller = new AbortController();
    this.running = { key: keyOf(this.wanted), controller };
    this.holding = setTimeout(() => this.endHold(), FIRST_RESULT_WAIT_MS);
    this.set({ status: "running", progress: 0, error: undefined });
    void this.run(this.wanted, controller);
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

  private async run(request: Request, controller: AbortController): Promise<void> {
    const { signal } = controller;
    const show = (results: Partial<Results>): void => {
      if (signal.aborted) return;
      this.set(results);
      this.endHold();
    };
    const update = (results: Partial<Results & JobStatus>): void => {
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

  private finish(status: Partial<JobStatus>): void {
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

  private set(state: Partial<Results> | Partial<JobStatus>): void {
    clearTimeout(this.updating);
    this.updating = undefined;
    const { pending } = this;
    this.pending = {};
    this.use.setState({ ...pending, ...state } as Partial<Results> & JobStatus);
  }
}
