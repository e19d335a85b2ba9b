/** The rows of an SPSS file. Each is a run of 8-byte slots, stored plainly, as bytecodes, or as bytecodes in zlib blocks. */

import { unzlibSync } from "fflate";
import { joined } from "../../../bytes.ts";
import { verify } from "../format.ts";
import { checkRowCount, checkSize } from "../limits.ts";
import { Cursor } from "./cursor.ts";

export const SLOT = 8;
export const SYSTEM_MISSING: number = -Number.MAX_VALUE;
const [PLAIN, BYTECODES, ZLIB] = [0, 1, 2];
const [PADDING, END, LITERAL, SPACES, MISSING] = [0, 252, 253, 254, 255];
const ADLER_MODULUS = 65_521;

/** `rowCount` is −1 where the writer did not know it. */
export type Storage = { compression: number; bias: number; rowCount: number };

/** `file` stands at the end of the dictionary. */
export function openCases(file: Cursor, storage: Storage, slots: number): () => Generator<Cursor> {
  const { compression, rowCount } = storage;
  verify([PLAIN, BYTECODES, ZLIB].includes(compression));
  const data = compression === ZLIB ? inflateBlocks(file) : file.bytes.subarray(file.offset);
  return function* () {
    const stored = new Cursor(data, file.isLittleEndian);
    const rows = compression === PLAIN ? plainRows(stored, slots) : codedRows(stored, slots, storage.bias);
    for (let count = 0; count !== rowCount; count++) {
      const { value } = rows.next();
      if (!value) return verify(rowCount < 0);
      checkRowCount(count + 1);
      yield value;
    }
    verify(rows.next().done === true);
  };
}

function* plainRows(stored: Cursor, slots: number): Generator<Cursor, undefined> {
  while (stored.offset + SLOT <= stored.bytes.length) yield stored.part(SLOT * slots);
}

/** Eight codes stand before the slots that they could not shorten. */
function* codedRows(stored: Cursor, slots: number, bias: number): Generator<Cursor, undefined> {
  const row = new Cursor(new Uint8Array(SLOT * slots), stored.isLittleEndian);
  let at = 0;
  while (stored.offset + SLOT <= stored.bytes.length) {
    for (const code of stored.take(SLOT)) {
      if (code === PADDING) continue;
      if (code === END) return void verify(at === 0);
      if (code === LITERAL) row.bytes.set(stored.take(SLOT), at);
      else if (code === SPACES) row.bytes.fill(32, at, at + SLOT);
      else row.view.setFloat64(at, code === MISSING ? SYSTEM_MISSING : code - bias, row.isLittleEndian);
      at += SLOT;
      if (at < row.bytes.length) continue;
      at = row.offset = 0;
      yield row;
    }
  }
  verify(at === 0);
}

function inflateBlocks(file: Cursor): Uint8Array {
  file.skip(8);
  file.offset = file.unsigned(8);
  file.skip(20);
  const blocks = file.list(file.unsigned(4), () => {
    file.skip(8);
    const [start, size, packedSize] = [file.unsigned(8), file.unsigned(4), file.unsigned(4)];
    return { size, packed: file.bytes.subarray(start, start + packedSize) };
  });
  checkSize(blocks.reduce((sum, { size }) => sum + size, 0));
  verify(blocks.reduce((sum, { packed }) => sum + packed.length, 0) <= file.bytes.length);
  return joined(
    blocks.map(({ size, packed }) => {
      const block = unzlibSync(packed, { out: new Uint8Array(size) });
      verify(adler32(block) === new Cursor(packed.subarray(-4), false).unsigned(4));
      return block;
    }),
  );
}

/** zlib's checksum, which fflate does not check. */
function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length; at++) {
    low = (low + bytes[at]) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  return high * 2 ** 16 + low;
}
