/** A reader's own file on the paper's page. It is kept only while the tab lives, and apart from the data page's work. */
import { proxy } from "comlink";
import { type Baselines, type MethodResult, suitedMethods } from "../../compute/paper/own-experiment.ts";
import type { Review } from "../../core/analysis/setup/review.ts";
import type { Choices } from "../../core/analysis/setup/setup.ts";
import type { Findings, ReadOptions } from "../../core/table/read/format.ts";
import type { Estimate } from "../../core/types.ts";
import { type ColumnPreview, freshId, type Source } from "../../workers/data-messages.ts";
import { createPool, workerCount } from "../../workers/pool.ts";
import { sourceOf } from "../data/files.ts";
import { Runner } from "../runner.ts";

/** A worker holds the experiment, its two parts, and a validation split with the grower's tables. */
const COPIES_IN_A_WORKER = 4;

type ReadFile = Findings & { source: Source; columns: ColumnPreview[] };
export type OwnFile = ReadFile & { choices: Choices; review: Review };

/** `leads` come last: the value of UCTS minus that of each of `results`. */
export type OwnRun = {
  file: OwnFile;
  seed: number;
  baselines: Baselines;
  results: MethodResult[];
  leads?: Estimate[];
};

const fileWorker = createPool("data", 1);

/** Reads a file and completes the choices with guesses. A failure leaves the file before in place. */
export const fileRunner: Runner<
  Pick<OwnFile, "source" | "choices">,
  { file: OwnFile; choices: Choices }
> = new Runner(async ({ source, choices }, { signal, before, show, update }) => {
  let read: ReadFile | undefined = before.file;
  if (read?.source === source) show({ choices });
  else {
    const report = proxy((progress: number) => update({ progress }));
    const { value, error, format, notes } = await fileWorker.run((api) => api.open(source, report), {
      signal,
    });
    if (!value) throw new Error(`${source.name} was not read. ${error}`);
    read = { source: { ...source, blob: value.blob }, columns: value.preview.columns, format, notes };
  }
  const copy = read.source;
  const review = await fileWorker.run((api) => api.review(copy, choices), { signal });
  protocolRunner.cancel();
  show({ file: { ...read, choices, review }, choices });
});

export const protocolRunner: Runner<Pick<OwnRun, "file" | "seed">, { run: OwnRun }> = new Runner(
  async ({ file, seed }, { signal, show, update }) => {
    const { blob } = await fileWorker.run((api) => api.prepare(file.source, file.review), { signal });
    const methods = suitedMethods(file.review);
    const pool = createPool("paper", Math.min(methods.length, workerCount(COPIES_IN_A_WORKER * blob.size)));
    // Every run ends by aborting its signal, so this frees the workers after success too.
    signal.addEventListener("abort", () => pool.release());
    const baselines = await pool.run((api) => api.baselines(blob, seed), { signal });

    const finished: MethodResult[] = [];
    const results = (): MethodResult[] => finished.filter(Boolean);
    await Promise.all(
      methods.map(async (method, at) => {
        finished[at] = await pool.run((api) => api.runMethod(blob, seed, method), { signal });
        update({ progress: results().length / methods.length });
        show({ run: { file, seed, baselines, results: results() } });
      }),
    );
    const advice = finished.map((result) => result.advice);
    const leads = await pool.run((api) => api.leads(blob, seed, advice[0], advice), { signal });
    show({ run: { file, seed, baselines, results: finished, leads } });
  },
);

export function openOwnFile(file: File): void {
  void fileRunner.start({ source: sourceOf(file.name, file), choices: {} });
}

export function chooseForOwnFile(changes: Choices): void {
  protocolRunner.cancel();
  const { file, choices } = fileRunner.use.getState();
  void fileRunner.start({ source: file!.source, choices: { ...choices, ...changes } });
}

export function readOwnFileAgain(options: ReadOptions): void {
  const { source, choices } = fileRunner.use.getState().file!;
  void fileRunner.start({ source: { ...source, options, id: freshId() }, choices });
}

export function closeOwnFile(): void {
  for (const runner of [fileRunner, protocolRunner]) runner.cancel();
  fileRunner.use.setState({ file: undefined, error: undefined });
  protocolRunner.use.setState({ run: undefined });
  fileWorker.release();
}
