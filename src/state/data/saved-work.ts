/** Keeps the work in the browser's own database, so that it survives a reload. */
import { clear, createStore, getMany, promisifyRequest, type UseStore } from "idb-keyval";
import { freshId } from "../../workers/data-messages.ts";
import { setNotice } from "../notices.ts";
import { readAgain, reviewAgain } from "./files.ts";
import { readStoredModel, readStoredResult, RESULT_VERSION } from "./stored-result.ts";
import { readStoredSetup, SETUP_VERSION, type StoredSetup } from "./stored-setup.ts";
import { fileWorker, modelWorker, stopTask } from "./tasks.ts";
import { NO_WORK, useWork, type Work } from "./work.ts";

/** In localStorage: the notice of a failed write, which matters most after a reload. */
const FAILURE_KEY = "uplift-lab-storage-failure";
const KEPT_PARTS = ["file", "choices", "method", "rivals", "result", "openedModel"] as const;

/** Tells this tab's writes from those of another. */
const owner = freshId();
/** The work as this tab last read it or succeeded in writing it. */
let kept: Work = NO_WORK;
let writing: Promise<void> = Promise.resolve();
let database: UseStore | undefined;
let restoring: Promise<void> | undefined;

function store(): UseStore {
  return (database ??= createStore("uplift-lab-data", "work"));
}

function setupOf({ file, choices, method, rivals }: Work): StoredSetup | undefined {
  if (!file) return undefined;
  const { blob: _, ...about } = file;
  return { version: SETUP_VERSION, ...about, choices, method, rivals };
}

function withLocalStorage(action: (local: Storage) => void): void {
  try {
    action(localStorage);
  } catch {
    // It may be full or switched off too. The notice is then shown only until a reload.
  }
}

function report(failure: string | undefined): void {
  setNotice("storage", failure);
  withLocalStorage((local) =>
    failure ? local.setItem(FAILURE_KEY, failure) : local.removeItem(FAILURE_KEY),
  );
}

function failureOf({ file, openedModel }: Work): string {
  if (!file && !openedModel)
    return "Your work could not be erased. Clear this site's data in the browser's settings.";
  const isNewFile = file && file.blob !== kept.file?.blob;
  const isNewModel = openedModel && openedModel !== kept.openedModel;
  const lost = isNewFile ? file.name : isNewModel ? openedModel.name : "Your latest changes";
  return `${lost} could not be kept, as this browser could not store your work. A reload brings back only what was stored before. Free some disk space, leave private browsing, or save the model.`;
}

/** All or nothing, so that no two works get mixed. It leaves out what is stored already, unless another tab wrote last. */
function write(work: Work): Promise<void> {
  if (!work.file && !work.openedModel) return clear(store());
  const entries: [key: string, value: unknown, isChanged: boolean][] = [
    ["owner", owner, true],
    ["file", work.file?.blob, work.file?.blob !== kept.file?.blob],
    ["setup", setupOf(work), true],
    ["result", { version: RESULT_VERSION, value: work.result }, work.result !== kept.result],
    ["model", { version: RESULT_VERSION, value: work.openedModel }, work.openedModel !== kept.openedModel],
  ];
  return store()("readwrite", async (table) => {
    const put = (key: string, value: unknown): IDBRequest => {
      try {
        return table.put(value, key);
      } catch (error) {
        // Unlike a request that fails, this would leave the earlier ones to be committed.
        table.transaction.abort();
        throw error;
      }
    };
    const isOwn = (await promisifyRequest(table.get("owner"))) === owner;
    // One at a time: WebKit's private mode refuses files, and then hangs if another request is waiting.
    for (const [key, value, isChanged] of entries) {
      if (isChanged || !isOwn) await promisifyRequest(put(key, value));
    }
    return promisifyRequest<void>(table.transaction);
  });
}

/** Runs writes one after another. The page counts as busy until they are done. */
function save(now: Work, before: Work): void {
  if (KEPT_PARTS.every((part) => now[part] === before[part])) return;
  const count = (change: number): void =>
    useWork.setState(({ pendingWrites }) => ({ pendingWrites: pendingWrites + change }));
  count(1);
  writing = writing
    .then(async () => {
      await write(now);
      kept = now;
      report(undefined);
    })
    .catch(() => report(failureOf(now)))
    .then(() => count(-1));
}

async function restore(): Promise<void> {
  const stored = await (async () => getMany(["file", "setup", "result", "model"], store()))().catch(() => []);
  const [blob, storedSetup, storedResult, model] = stored as unknown[];
  const setup = readStoredSetup(storedSetup);
  useWork.setState({ openedModel: readStoredModel(model) });
  if (setup && blob instanceof Blob) {
    const { version: _, choices, method, rivals, ...about } = setup;
    const file = { ...about, blob };
    const result = readStoredResult(storedResult);
    useWork.setState({ file, choices, method, rivals, result, view: result ? "answer" : "setup" });
    void readAgain(file);
  }
  kept = useWork.getState();
  withLocalStorage((local) => setNotice("storage", local.getItem(FAILURE_KEY) ?? undefined));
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
