/** A file that is read a part at a time. A Blob is one, and so is a Uint8Array that is given a `size`. */
export type StoredFile = {
  size: number;
  slice(start: number, end: number): Blob | Uint8Array | Promise<Uint8Array>;
};

export function fileOf(bytes: Uint8Array): StoredFile {
  return { size: bytes.length, slice: (start, end) => bytes.subarray(start, end) };
}

/** The bytes from `start` up to `end`, or as many of them as the file has. */
export async function bytesBetween(file: StoredFile, start: number, end: number): Promise<Uint8Array> {
  const part = await file.slice(Math.max(0, start), Math.min(end, file.size));
  return "arrayBuffer" in part ? new Uint8Array(await part.arrayBuffer()) : part;
}
