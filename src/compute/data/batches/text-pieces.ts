/** A text file of any length, gzipped or not, as pieces that end with a line. */

import { joined } from "../../../core/bytes.ts";
import { PieceDecoder } from "../../../core/table/read/decode.ts";
import { LONGEST_ROW } from "../../../core/table/read/delimited.ts";
import type { Findings } from "../../../core/table/read/format.ts";
import { GZIP_SLICE, GzipReader } from "../../../core/table/read/gzip.ts";
import { bytesBetween, type StoredFile } from "../../../core/table/read/stored-file.ts";
import { formatOf } from "../../../core/table/read/unpack.ts";

/** Even, so that UTF-16 keeps its step. */
const CHUNK_BYTES = 1 << 19;
const [LINE_FEED, RETURN] = [10, 13];

/** `share` is how much of the stored file has been read. */
type Chunk = { bytes: Uint8Array; share: number; isLast: boolean };

export type Piece = { text: string; firstLine: number; share: number; isLast: boolean };

export async function isGzipped(file: StoredFile): Promise<boolean> {
  return formatOf(await bytesBetween(file, 0, 2)) === "gzip";
}

/** The content in chunks of one size, so that they are the same however the file was packed. */
export async function* chunksOf(file: StoredFile): AsyncGenerator<Chunk, undefined> {
  const gzip = (await isGzipped(file)) ? new GzipReader() : undefined;
  const step = gzip ? GZIP_SLICE : CHUNK_BYTES;
  let [parts, size]: [Uint8Array[], number] = [[], 0];
  for (let at = 0; at < file.size; at += step) {
    const stored = await bytesBetween(file, at, at + step);
    for (const part of gzip ? gzip.push(stored) : [stored]) {
      parts.push(part);
      size += part.length;
    }
    if (size <= CHUNK_BYTES) continue;
    let rest = joined(parts);
    for (; rest.length > CHUNK_BYTES; rest = rest.subarray(CHUNK_BYTES))
      yield { bytes: rest.subarray(0, CHUNK_BYTES), share: at / file.size, isLast: false };
    [parts, size] = [[rest], rest.length];
  }
  gzip?.finish();
  yield { bytes: joined(parts), share: 1, isLast: true };
}

export async function* piecesOf(
  file: StoredFile,
  encoding: string | undefined,
  findings: Findings,
): AsyncGenerator<Piece> {
  let decoder: PieceDecoder | undefined;
  let rest: Uint8Array = new Uint8Array(0);
  let firstLine = 1;
  for await (const { bytes: chunk, share, isLast } of chunksOf(file)) {
    const bytes = joined([rest, chunk]);
    decoder ??= new PieceDecoder(bytes, encoding, findings);
    const end = isLast ? bytes.length : endOfLastLine(bytes, new TextDecoder(decoder.encoding).encoding);
    rest = bytes.subarray(end);
    if (rest.length > LONGEST_ROW)
      throw new Error(`Line ${firstLine} is longer than 8 MB. Export one line for each person.`);
    if (end === 0 && !isLast) continue;
    const text = decoder.decode(bytes.subarray(0, end), firstLine);
    yield { text, firstLine, share, isLast };
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) firstLine++;
  }
}

function endOfLastLine(bytes: Uint8Array, encoding: string): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const width = encoding.startsWith("utf-16") ? 2 : 1;
  const unitAt = (at: number): number =>
    width === 1 ? bytes[at] : view.getUint16(at, encoding === "utf-16le");
  // A return ends a line only once it is known that no line feed follows.
  for (let end = bytes.length - width; end > 0; end -= width) {
    const [last, next] = [unitAt(end - width), unitAt(end)];
    if (last === LINE_FEED || (last === RETURN && next !== LINE_FEED && next !== RETURN)) return end;
  }
  return 0;
}
