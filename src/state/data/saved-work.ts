/** Keeps the work in the browser's own database, so that it survives a reload. */
import { clear, createStore, getMany, setMany, type UseStore } from "idb-keyval";
import { setNotice } from "../notices.ts";
import { readAgain } from "./files.ts";
import { readStoredSetup, type StoredSetup } from "./stored-setup.ts";
import { fileWorker, modelWorker, stopTask } from "./tasks.ts";
import { NO_WORK, type OpenedModel, type Result, useWork, type Work } from "./work.ts";

/** Raise it when `Result` changes. An answer of another version is dropped, as training gives it again. */
const RESULT_VERSION = 1;

type Versioned<T> = { version: number; value?: T };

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

/** Writes what has changed, in one transaction, so that a set-up is never stored beside another file. */
async function save(now: Work, before: Work): Promise<void> {
  const entries: [string, unknown][] = [];
  const changed = (...keys: (keyof Work)[]): boolean => keys.some((key) => now[key] !== before[key]);
  if (now.file?.blob !== before.file?.blob) entries.push(["file", now.file?.blob]);
  if (changed("file", "choices", "rivals")) entries.push(["setup", setupOf(now)]);
  if (changed("result")) entries.push(["result", { version: RESULT_VERSION, value: now.result }]);
  if (changed("openedModel")) entries.push(["model", { version: RESULT_VERSION, value: now.openedModel }]);
  if (entries.length === 0) return;
  const count = (change: number): void =>
    useWork.setState(({ pendingWrites }) => ({ pendingWrites: Math.max(0, pendingWrites + change) }));
  count(1);
  try {
    await setMany(entries, store());
  } catch {
    setNotice(
      "storage",
      "This browser could not store your work, so a reload will lose it. Download the model to keep it.",
    );
  }
  count(-1);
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
  useWork.subscribe((now, before) => void save(now, before));
}

/** Brings back the stored work, once, and from then on stores every change. */
export function restoreWork(): void {
  restoring ??= restore();
}

export async function eraseWork(): Promise<void> {
  stopTask();
  useWork.setState(NO_WORK, true);
  fileWorker.release();
  modelWorker.release();
  await (async () => clear(store()))().catch(() => {});
}
