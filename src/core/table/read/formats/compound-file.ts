/** The container of .xls files: named streams, each a chain of sectors. Every chain is held to the size of the file. */

import { joined } from "../../../bytes.ts";
import { verify } from "../format.ts";
import { Cursor } from "./cursor.ts";

const TABLE_SECTORS_IN_THE_HEADER = 109;
const ENTRY_BYTES = 128;
/** A stream shorter than this lies in small sectors, inside the root's stream. */
const [SMALL_STREAM_BYTES, SMALL_SECTOR_BYTES] = [4096, 64];
const [NO_ENTRY, END_OF_CHAIN] = [-1, -2];

type Entry = { name: string; left: number; right: number; child: number; start: number; size: number };

/** The streams at the top of the file, by their names in lower case. */
export function openCompoundFile(bytes: Uint8Array): Map<string, () => Uint8Array> {
  const header = wordsOf(bytes.subarray(0, 512));
  const sectorBytes = 2 ** bytes[30];
  verify(header.length === 128 && (sectorBytes === 512 || sectorBytes === 4096));
  const [tableLength, directoryStart, smallTableStart, moreTableSectors] = [11, 12, 15, 17].map(
    (at) => header[at],
  );
  const sectors = bytes.subarray(sectorBytes);
  const sector = (place: number): Uint8Array => sectorOf(sectors, sectorBytes, place);

  verify(tableLength > 0 && tableLength * sectorBytes <= bytes.length);
  const tableSectors = header.slice(-TABLE_SECTORS_IN_THE_HEADER);
  for (let next = moreTableSectors; tableSectors.length < tableLength; next = tableSectors.pop()!) {
    const more = wordsOf(sector(next));
    verify(more.length > 1);
    tableSectors.push(...more);
  }
  const table = wordsOf(joined(tableSectors.slice(0, tableLength).map(sector)));
  const large = (start: number): Uint8Array => chainOf(sectors, sectorBytes, table, start);

  const directory = new Cursor(large(directoryStart));
  const entries = directory.list(Math.floor(directory.bytes.length / ENTRY_BYTES), () =>
    readEntry(directory.take(ENTRY_BYTES)),
  );
  const contentOf = ({ start, size }: Entry): Uint8Array => {
    const chain =
      size < SMALL_STREAM_BYTES
        ? chainOf(large(entries[0].start), SMALL_SECTOR_BYTES, wordsOf(large(smallTableStart)), start)
        : large(start);
    return new Cursor(chain).take(size);
  };
  // An embedded workbook has streams of the same names, so only the root's own children count.
  const children = new Set([entries[0].child]);
  for (const place of children)
    if (place !== NO_ENTRY) children.add(entries[place].left).add(entries[place].right);
  children.delete(NO_ENTRY);
  return new Map([...children].map((place) => [entries[place].name, () => contentOf(entries[place])]));
}

function wordsOf(bytes: Uint8Array): number[] {
  const cursor = new Cursor(bytes);
  return cursor.list(bytes.length >> 2, () => cursor.int32());
}

function sectorOf(sectors: Uint8Array, sectorBytes: number, place: number): Uint8Array {
  verify(place >= 0 && place * sectorBytes < sectors.length);
  return sectors.subarray(place * sectorBytes, (place + 1) * sectorBytes);
}

function chainOf(sectors: Uint8Array, sectorBytes: number, table: number[], start: number): Uint8Array {
  const parts: Uint8Array[] = [];
  for (let place = start; place !== END_OF_CHAIN; place = table[place]) {
    verify(parts.length * sectorBytes < sectors.length);
    parts.push(sectorOf(sectors, sectorBytes, place));
  }
  return joined(parts);
}

function readEntry(bytes: Uint8Array): Entry {
  const words = wordsOf(bytes);
  const [left, right, child, start, size] = [17, 18, 19, 29, 30].map((at) => words[at]);
  const name = new TextDecoder("utf-16le").decode(bytes.subarray(0, 64)).split("\0")[0].toLowerCase();
  return { name, left, right, child, start, size };
}
