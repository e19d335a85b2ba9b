import { proxy } from "comlink";
import type { ExampleName } from "../../compute/data/example.ts";
import type { Choices } from "../../core/analysis/setup/setup.ts";
import { isModelFile } from "../../core/storage/container.ts";
import { freshId, type PackedModel, type Source } from "../../workers/data-messages.ts";
import { fileWorker, modelWorker, runTask, type TaskContext } from "./tasks.ts";
import { type DataFile, useWork } from "./work.ts";

const SIGNATURE_BYTES = 16;

export function sourceOf(name: string, blob: Blob): Source {
  return { id: freshId(), name, blob, options: {}, kinds: [] };
}

/** Reads a file, and makes it the work if that succeeds. Unless `isNew`, the choices and the answer are kept. */
async function read(file: DataFile, isNew: boolean, { signal, report }: TaskContext): Promise<void> {
  const attempt = await fileWorker.run((api) => api.open(file, proxy(report)), { signal });
  const { format, notes } = attempt;
  if (!attempt.value) {
    useWork.setState({ failure: { message: attempt.error!, file, format } });
    return;
  }
  const { blob, preview } = attempt.value;
  const copy = isNew ? { ...file, blob } : file;
  const choices = isNew ? {} : useWork.getState().choices;
  const review = await fileWorker.run((api) => api.review(copy, choices), { signal });
  const fresh = isNew
    ? {
        choices,
        method: undefined,
        rivals: [],
        result: undefined,
        scoring: undefined,
        view: "setup" as const,
      }
    : {};
  useWork.setState({ file: copy, reading: { format, notes, ...preview }, review, ...fresh });
  if (useWork.getState().choices !== choices) void reviewAgain();
}

/** Opens an experiment or a saved model, whichever the file is. */
export function openFile(file: File): Promise<void> {
  return runTask("Reading", async (task) => {
    const start = await file
      .slice(0, SIGNATURE_BYTES)
      .arrayBuffer()
      .catch(() => new ArrayBuffer(0));
    if (!isModelFile(new Uint8Array(start)) && !/\.uplift$/i.test(file.name)) {
      return read({ ...sourceOf(file.name, file), isSimulated: false }, true, task);
    }
    const model = await modelWorker.run((api) => api.openModel(file), { signal: task.signal });
    useWork.setState({ openedModel: { ...model, name: file.name } });
  });
}

export function openExample(name: ExampleName): Promise<void> {
  return runTask("Simulating", async (task) => {
    const blob = await fileWorker.run((api) => api.example(name), { signal: task.signal });
    await read({ ...sourceOf(`simulated-${name}.csv`, blob), isSimulated: true }, true, task);
  });
}

/** Reads a file again, in the same way or with `changes`. */
export function readAgain(
  file: DataFile,
  changes?: Partial<Pick<Source, "options" | "kinds">>,
): Promise<void> {
  const isNew = file.blob !== useWork.getState().file?.blob;
  return runTask("Reading", (task) =>
    read(changes ? { ...file, ...changes, id: freshId() } : file, isNew, task),
  );
}

export function choose(changes: Choices): void {
  useWork.setState(({ choices }) => ({ choices: { ...choices, ...changes } }));
  void reviewAgain();
}

/** When a column was measured: before the treatment, after it, or the user has not said. */
export type Timing = "before" | "after" | "open";

export function chooseTiming(columns: string[], timing: Timing): void {
  const { features = [], after = [] } = useWork.getState().choices;
  choose({
    features: [
      ...features.filter(([name]) => !columns.includes(name)),
      ...(timing === "before" ? columns.map((name): [string, boolean] => [name, true]) : []),
    ],
    after: [...after.filter((name) => !columns.includes(name)), ...(timing === "after" ? columns : [])],
  });
}

let reviewing: Promise<void> | undefined;

/** Resolves once the review fits the latest choices. A review is never dropped, as that would cost the worker its table. */
export function reviewAgain(): Promise<void> {
  const follow = async (): Promise<void> => {
    for (let { file, choices } = useWork.getState(); file; { file, choices } = useWork.getState()) {
      const [source, asked] = [file, choices];
      const review = await fileWorker.run((api) => api.review(source, asked), {
        signal: new AbortController().signal,
      });
      const now = useWork.getState();
      if (now.file === source && now.choices === asked) return useWork.setState({ review });
    }
  };
  useWork.setState({ isReviewing: true });
  return (reviewing ??= follow()
    .catch((error: Error) => useWork.setState({ failure: { message: error.message } }))
    .finally(() => {
      reviewing = undefined;
      useWork.setState({ isReviewing: false });
    }));
}

export function scoreSource({ id, blob }: PackedModel, source: Source): Promise<void> {
  return runTask("Scoring", async ({ signal, report }) => {
    const attempt = await modelWorker.run((api) => api.score({ id, blob }, source, proxy(report)), {
      signal,
    });
    const { format, notes, error } = attempt;
    useWork.setState({
      scoring: {
        modelId: id,
        source,
        format,
        notes,
        error,
        scored: attempt.value,
      },
    });
  });
}
