import { Gunzip, unzipSync } from "fflate";
import { crc32, startsWith } from "../../bytes.ts";
import { showList } from "../../checks.ts";
import type { Note } from "./format.ts";
import { checkSize } from "./limits.ts";

/** Deflate packs at most about 1,000 to 1, so a slice of this size cannot overshoot the limit by much. */
const GZIP_SLICE = 1 << 14;
const MOST_LAYERS = 3;

/** How other files begin, read as Latin-1. */
const OTHER_FORMATS: [signature: string, name: string][] = [
  ["\xd0\xcf\x11\xe0", "an old Excel workbook (.xls), or one with a password"],
  ["%PDF-", "a PDF document"],
  ["PAR1\x15", "a Parquet file"],
  ["SQLite format", "an SQLite database"],
  ["\x89PNG", "a picture"],
  ["\xff\xd8\xff", "a picture"],
  ["7z\xbc\xaf", "a 7-Zip archive"],
  ["\xfd7zXZ", "an xz archive"],
  ["\x28\xb5\x2f\xfd", "a Zstandard archive"],
];

export type Unpacked = { text: Uint8Array } | { workbook: Uint8Array };

export function notATable(what: string): Error {
  return new Error(`The file is ${what}, which cannot be read here. Save the table as CSV or .xlsx.`);
}

export function damaged(kind: string, cause?: unknown): Error {
  return new Error(`The ${kind} is damaged or cut short. Download or export it again.`, { cause });
}

/** Takes off gzip and zip, until text or a workbook is left. */
export function unpack(file: Uint8Array, notes: Note[]): Unpacked {
  let bytes = file;
  for (let layer = 0; layer <= MOST_LAYERS; layer++) {
    checkSize(bytes.length);
    if (startsWith(bytes, "\x1f\x8b")) {
      bytes = gunzip(bytes);
      notes.push({ text: "Unpacked the file from gzip." });
    } else if (startsWith(bytes, "PK\x03\x04")) {
      const names = zipNames(bytes);
      if (names.includes("xl/workbook.xml")) return { workbook: bytes };
      const name = onlyFile(names);
      bytes = zipEntry(bytes, name)!;
      notes.push({ text: `Unpacked ${showList([name])} from the zip archive.` });
    } else {
      const other = OTHER_FORMATS.find(([signature]) => startsWith(bytes, signature));
      if (other) throw notATable(other[1]);
      return { text: bytes };
    }
  }
  throw notATable("an archive of archives");
}

function gunzip(bytes: Uint8Array): Uint8Array {
  const parts: Uint8Array[] = [];
  let size = 0;
  let lastMemberStart = 0;
  const stream = new Gunzip((part) => {
    parts.push(part);
    size += part.length;
  });
  stream.onmember = () => (lastMemberStart = size);
  for (let at = 0; at < bytes.length; at += GZIP_SLICE) {
    try {
      stream.push(bytes.subarray(at, at + GZIP_SLICE), at + GZIP_SLICE >= bytes.length);
    } catch (cause) {
      throw damaged("gzip file", cause);
    }
    checkSize(size);
  }
  const whole = new Uint8Array(size);
  let filled = 0;
  for (const part of parts) {
    whole.set(part, filled);
    filled += part.length;
  }
  const trailer = new DataView(Uint8Array.from(bytes.subarray(-8)).buffer);
  if (trailer.byteLength < 8 || trailer.getUint32(0, true) !== crc32(whole.subarray(lastMemberStart))) {
    throw damaged("gzip file");
  }
  return whole;
}

/** Unpacks the entries that `wanted` picks, after checking the size that the archive states for them. */
function unzip(bytes: Uint8Array, wanted: (name: string) => boolean): Record<string, Uint8Array> {
  let size = 0;
  let entries = 0;
  try {
    return unzipSync(bytes, {
      filter: ({ name, originalSize }) => {
        if (++entries > bytes.length) throw new Error("The archive lists more entries than it can hold.");
        if (!wanted(name)) return false;
        checkSize((size += originalSize));
        return true;
      },
    });
  } catch (cause) {
    checkSize(size);
    throw damaged("workbook or zip archive", cause);
  }
}

function zipNames(bytes: Uint8Array): string[] {
  const names: string[] = [];
  unzip(bytes, (name) => names.push(name) < 0);
  return names;
}

export function zipEntry(bytes: Uint8Array, name: string): Uint8Array | undefined {
  return Object.values(unzip(bytes, (other) => other === name))[0];
}

function onlyFile(names: string[]): string {
  if (names.includes("content.xml")) throw notATable("an OpenDocument file");
  if (names.includes("[Content_Types].xml")) throw notATable("an Office file other than .xlsx");
  const files = names.filter((name) => !/\/$|^__MACOSX\/|\.DS_Store$/.test(name));
  if (files.length === 1) return files[0];
  throw new Error(
    `The zip archive holds ${files.length} files (${showList(files, 4)}). Unpack it, and choose the table.`,
  );
}
