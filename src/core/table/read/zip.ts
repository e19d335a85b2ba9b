/** The files in a zip archive. fflate inflates them, but it neither checks their CRC nor tells of a password. */

import { inflateSync } from "fflate";
import { crc32 } from "../../bytes.ts";
import { damaged } from "./format.ts";
import { checkSize } from "./limits.ts";

const END = 0x06054b50;
const END_OF_ZIP64 = 0x06064b50;
const CENTRAL_HEADER = 0x02014b50;
const SEE_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
const OTHER_PACKINGS: Record<number, string> = {
  9: "Deflate64",
  12: "bzip2",
  14: "LZMA",
  93: "Zstandard",
  95: "xz",
  98: "PPMd",
};

/** Each file by name, as a function that unpacks it. */
export type ZipFiles = Map<string, () => Uint8Array>;

type Entry = { flags: number; method: number; crc: number; size: number; packed: Uint8Array };

export function openZip(bytes: Uint8Array): ZipFiles {
  let unpacked = 0;
  const files: ZipFiles = new Map();
  for (const [name, entry] of orDamaged(() => entriesOf(bytes))) {
    files.set(name, () => {
      checkSize((unpacked += entry.size));
      return contentOf(entry);
    });
  }
  return files;
}

function orDamaged<T>(read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw damaged("workbook or zip archive", cause);
  }
}

function entriesOf(bytes: Uint8Array): [string, Entry][] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [short, word] = [
    (at: number): number => view.getUint16(at, true),
    (at: number): number => view.getUint32(at, true),
  ];
  const long = (at: number): number => Number(view.getBigUint64(at, true));
  const lastOf = (signature: number): number => {
    let at = bytes.length - 22;
    while (word(at) !== signature) at--;
    return at;
  };
  const end = lastOf(END);
  const wide = word(end + 16) === SEE_ZIP64 || short(end + 10) === 0xffff ? lastOf(END_OF_ZIP64) : undefined;
  let at = wide === undefined ? word(end + 16) : long(wide + 48);

  const entries: [string, Entry][] = [];
  while (word(at) === CENTRAL_HEADER) {
    const extras = at + 46 + short(at + 28);
    const name = bytes.subarray(at + 46, extras);
    let extra = extras;
    while (extra < extras + short(at + 30) && short(extra) !== 1) extra += 4 + short(extra + 2);
    let widened = 0;
    const [size, packedSize, header] = [24, 20, 42].map((field) =>
      word(at + field) === SEE_ZIP64 ? long(extra + 4 + 8 * widened++) : word(at + field),
    );
    // A name has no checksum, but it is written twice.
    if (
      !name.every((byte, place) => byte === bytes[header + 30 + place]) ||
      name.length !== short(header + 26)
    )
      throw new RangeError("The names differ.");
    const start = header + 30 + name.length + short(header + 28);
    entries.push([
      new TextDecoder().decode(name),
      {
        flags: short(at + 8),
        method: short(at + 10),
        crc: word(at + 16),
        size,
        packed: bytes.subarray(start, start + packedSize),
      },
    ]);
    at = extras + short(at + 30) + short(at + 32);
  }
  if (entries.length !== (wide === undefined ? short(end + 10) : long(wide + 32)))
    throw new RangeError("An entry is lost.");
  return entries;
}

function contentOf({ flags, method, crc, size, packed }: Entry): Uint8Array {
  if (flags & 1) throw new Error("The zip archive has a password. Unpack it, and choose the table.");
  if (method in OTHER_PACKINGS)
    throw new Error(
      `The zip archive is packed with ${OTHER_PACKINGS[method]}, which cannot be read here. Unpack it, and choose the table.`,
    );
  return orDamaged(() => {
    if (method !== STORED && method !== DEFLATED) throw new RangeError("The method is unknown.");
    const content = method === STORED ? packed : inflateSync(packed, { out: new Uint8Array(size) });
    if (crc32(content) !== crc) throw new RangeError("The checksum differs.");
    return content;
  });
}
