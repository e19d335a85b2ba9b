/** Keeps the work in the browser's own database, so that it survives a reload. */
import { clear, createStore, get, getMany, setMany, type UseStore } from "idb-keyval";
import { freshId } from "../../workers/data-messages.ts";
import { setNotice } from "../notices.ts";
import { readAgain, reviewAgain } from "./files.ts";
import { readStoredSetup, type StoredSetup } from "./stored-setup.ts";
import { fileWorker, modelWorker, stopTask } from "./tasks.ts";
import { NO_WORK, type OpenedModel, type Result, useWork, type Work } from "./work.ts";

/** Raise it when `Result` changes. An answer of another version is dropped, as training gives it again. */
const RESULT_VERSION = 1;

type Versioned<T> = { version: number; value?: T };

/** Tells this tab's writes from those of another. */
const owner = freshId();
let writing: Promise<void> = Promise.resolve();
let database: UseStore | undefined;
let restoring: Promise<void> | undefined;

function store(): UseStore {
  return (database ??= createStore("uplift-lab-data", "work"));
}

function setupOf({ file, choices, rivals }: Work): StoredSetup | undefined {
  if (!file) return undefined;
  const { blob: _, ...about } = file;
  return { version: 1, ...about, choices, rivals };
}

/** Runs writes one after another. The page counts as busy until they are done. */
function enqueue(write: () => Promise<void>): void {
  const count = (change: number): void =>
    useWork.setState(({ pendingWrites }) => ({ pendingWrites: pendingWrites + change }));
  count(1);
  writing = writing
    .then(write)
    .catch(() =>
      setNotice(
        "storage",
        "This browser could not store your work, so a reload will lose it. Save the model to keep it.",
      ),
    )
    .then(() => count(-1));
}

/** Writes in one transaction, and writes everything if another tab wrote last, so that no two works get mixed. */
function save(now: Work, before: Work): void {
  const changed = (...keys: (keyof Work)[]): boolean => keys.some((key) => now[key] !== before[key]);
  if (!changed("file", "choices", "rivals", "result", "openedModel")) return;
  if (!now.file && !now.openedModel) return enqueue(() => clear(store()));
  const entries: [key: string, value: unknown, isChanged: boolean][] = [
    ["owner", owner, true],
    ["file", now.file?.blob, now.file?.blob !== before.file?.blob],
    ["setup", setupOf(now), true],
    ["result", { version: RESULT_VERSION, value: now.result }, changed("result")],
    ["model", { version: RESULT_VERSION, value: now.openedModel }, changed("openedModel")],
  ];
  enqueue(async () => {
    const isOwn = (await get("owner", store())) === owner;
    await setMany(
      entries.filter(([, , isChanged]) => isChanged || !isOwn).map(([key, value]) => [key, value]),
      store(),
    );
  });
}

async function restore(): Promise<void> {
  const stored = await (async () => getMany(["file", "setup", "result", "model"], store()))().catch(() => []);
  const [blob, storedSetup, result, model] = stored as [
    unknown,
    unknown,
    Versioned<Result>?,
    Versioned<OpenedModel>?,
  ];
  const current = <T>(entry?: Versioned<T>): T | undefined =>
    entry?.version === RESULT_VERSION ? entry.value : undefined;
  const setup = readStoredSetup(storedSetup);
  useWork.setState({ openedModel: current(model) });
  if (setup && blob instanceof Blob) {
    const { version: _, choices, rivals, ...about } = setup;
    const file = { ...about, blob };
    useWork.setState({
      file,
      choices,
      rivals,
      result: current(result),
      view: current(result) ? "answer" : "setup",
    });
    void readAgain(file);
  }
  useWork.setState({ isRestoring: false });
  useWork.subscribe(save);
}

/** Brings back the stored work, once, and from then on stores every change. */
export function restoreWork(): void {
  restoring ??= restore();
}

export async function eraseWork(): Promise<void> {
  stopTask();
  useWork.setState(({ pendingWrites }) => ({ ...NO_WORK, pendingWrites }), true);
  // A review that is under way would only start a new worker on the same file.
  await reviewAgain();
  fileWorker.release();
  modelWorker.release();
}
