/** Files in and out, with errors that name the path and the cure. */
import { randomUUID } from "node:crypto";
import {
  accessSync,
  constants,
  createReadStream,
  createWriteStream,
  realpathSync,
  rmSync,
  statSync,
} from "node:fs";
import { chmod, open, rename, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { show } from "../core/checks.ts";
import type { Model } from "../core/methods/model.ts";
import { loadModel } from "../core/storage/model-file.ts";
import { checkSize } from "../core/table/read/limits.ts";
import type { StoredFile } from "../core/table/read/stored-file.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "there is no such file or folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Any other error than the system's own passes as it is. */
function explained(error: unknown, action: "read" | "write", path: string): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (!code || !syscall) return error;
  return new Error(`cannot ${action} ${JSON.stringify(path)}: ${CAUSES[code] ?? code}.`, { cause: error });
}

/** The pieces of a file, or of standard input for "-". */
async function* piecesOf(path: string): AsyncGenerator<Buffer> {
  try {
    yield* path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 });
  } catch (error) {
    throw explained(error, "read", path);
  }
}

export async function readWhole(
  path: string,
  checkLength: (bytes: number) => void = checkSize,
): Promise<Uint8Array> {
  const pieces: Buffer[] = [];
  let length = 0;
  for await (const piece of piecesOf(path)) {
    checkLength((length += piece.length));
    pieces.push(piece);
  }
  const { buffer, byteOffset } = Buffer.concat(pieces);
  return new Uint8Array(buffer, byteOffset, length);
}

export async function readModel(path: string): Promise<Model> {
  const bytes = await readWhole(path, (length) => {
    if (length > 2 ** 30)
      throw new Error(`${show(path)} is too large to be a model. The model is the first argument.`);
  });
  try {
    return loadModel(bytes);
  } catch (cause) {
    throw new Error(`${JSON.stringify(path)}: ${(cause as Error).message}`, { cause });
  }
}

/** Refuses, before the work is done, an output that could not be written or that would replace an input. */
export function checkOutput(flag: string, path: string, inputs: string[]): void {
  if (path === "") throw new Error(`${flag} must name a file.`);
  try {
    const there = statSync(path, { throwIfNoEntry: false });
    if (there?.isDirectory()) throw new Error(`cannot write ${JSON.stringify(path)}: ${CAUSES.EISDIR}.`);
    accessSync(there ? path : dirname(path), constants.W_OK);
    const isInput = inputs
      .map((input) => statSync(input, { throwIfNoEntry: false }))
      .some((input) => there?.isFile() && input?.ino === there.ino && input.dev === there.dev);
    if (isInput) throw new Error(`${flag} names an input, ${JSON.stringify(path)}. Choose another name.`);
  } catch (error) {
    throw explained(error, "write", path);
  }
}

/** Removes a file when the process ends, be it by Ctrl-C, unless the function that comes back has done so. */
function removeLater(path: string): () => void {
  const remove = (): void => {
    rmSync(path, { force: true });
    for (const signal of SIGNALS) process.off(signal, onSignal);
    process.off("exit", remove);
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    remove();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  process.on("exit", remove);
  return remove;
}

/** Lends a file that can be read at any place, as Parquet must be. A pipe is first copied to a temporary file. */
export async function withStoredFile(path: string, read: (file: StoredFile) => Promise<void>): Promise<void> {
  const unreadable = (error: unknown): never => {
    throw explained(error, "read", path);
  };
  if (path === "-" || !(await stat(path).catch(unreadable)).isFile()) {
    const copy = join(tmpdir(), `uplift-lab-${randomUUID()}`);
    const remove = removeLater(copy);
    return pipeline(piecesOf(path), createWriteStream(copy, { flags: "wx", mode: 0o600 }))
      .catch((error) => Promise.reject(explained(error, "write", copy)))
      .then(() => withStoredFile(copy, read))
      .finally(remove);
  }
  const handle = await open(path).catch(unreadable);
  const slice = async (start: number, end: number): Promise<Uint8Array> => {
    const bytes = new Uint8Array(Math.max(0, end - start));
    const { bytesRead } = await handle.read(bytes, 0, bytes.length, start).catch(unreadable);
    if (bytesRead < bytes.length)
      throw new Error(`${JSON.stringify(path)} shrank while it was read. Run it again.`);
    return bytes;
  };
  try {
    await read({ size: (await handle.stat()).size, slice });
  } finally {
    await handle.close();
  }
}

type Pieces = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Writes the whole file or nothing: it gets its name only once it is complete. */
export async function writeWhole(path: string, pieces: Pieces, isGzipped: boolean = false): Promise<void> {
  const write = (to: string): Promise<void> =>
    isGzipped
      ? pipeline(pieces, createGzip(), createWriteStream(to))
      : pipeline(pieces, createWriteStream(to));
  try {
    const there = statSync(path, { throwIfNoEntry: false });
    // A pipe or a device must not be replaced by a file.
    if (there && !there.isFile()) return await write(path);
    const target = there ? realpathSync(path) : path;
    const partial = join(dirname(target), `.${basename(target).slice(0, 40)}.${randomUUID()}.partial`);
    const remove = removeLater(partial);
    try {
      await write(partial);
      if (there) await chmod(partial, there.mode);
      await rename(partial, target);
    } finally {
      remove();
    }
  } catch (error) {
    throw explained(error, "write", path);
  }
}
