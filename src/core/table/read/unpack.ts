import { Gunzip } from "fflate";
import { crc32, startsWith } from "../../bytes.ts";
import { showList } from "../../checks.ts";
import { damaged, notATable, type Note } from "./format.ts";
import { checkSize } from "./limits.ts";
import type { OnDemand } from "./on-demand.ts";
import { workbookPath } from "./workbook.ts";
import { openZip, type ZipFiles } from "./zip.ts";

/** Deflate packs at most about 1,000 to 1, so a slice of this size cannot overshoot the limit by much. */
const GZIP_SLICE = 1 << 14;
const MOST_LAYERS = 3;
const TAR_BLOCK = 512;

/** How other files begin, read as Latin-1. */
const OTHER_FORMATS: [signature: string, name: string][] = [
  ["\xd0\xcf\x11\xe0", "an old Excel workbook (.xls), or one with a password"],
  ["%PDF-", "a PDF document"],
  ["SQLite format", "an SQLite database"],
  ["\x89PNG", "a picture"],
  ["\xff\xd8\xff", "a picture"],
  ["7z\xbc\xaf", "a 7-Zip archive"],
  ["\xfd7zXZ", "an xz archive"],
  ["BZh91AY&SY", "a bzip2 archive"],
  ["\x28\xb5\x2f\xfd", "a Zstandard archive"],
];

export type Unpacked = { text: Uint8Array } | { workbook: ZipFiles } | OnDemand;

/** Takes off gzip, zip and tar, until a file of one table or workbook is left. */
export function unpack(file: Uint8Array, notes: Note[]): Unpacked {
  let bytes = file;
  for (let layer = 0; layer <= MOST_LAYERS; layer++) {
    checkSize(bytes.length);
    if (startsWith(bytes, "\x1f\x8b")) {
      bytes = gunzip(bytes);
      notes.push({ text: "Unpacked the file from gzip." });
    } else if (startsWith(bytes, "PK\x03\x04")) {
      const files = openZip(bytes);
      if (workbookPath(files)) return { workbook: files };
      bytes = onlyFile(files, "zip", notes);
    } else if (startsWith(bytes.subarray(257), "ustar\0") || startsWith(bytes.subarray(257), "ustar  \0")) {
      bytes = onlyFile(tarFiles(bytes), "tar", notes);
    } else {
      if (isParquet(bytes)) return { format: "Parquet", bytes };
      const other = OTHER_FORMATS.find(([signature]) => startsWith(bytes, signature));
      if (other) throw notATable(other[1]);
      return { text: bytes };
    }
  }
  throw notATable("an archive of archives");
}

/** A column may be named PAR1, but no text goes on with a control character. */
function isParquet(head: Uint8Array): boolean {
  return (
    startsWith(head, "PAR1\x15") ||
    (/^PAR[1E]/.test(String.fromCharCode(...head.subarray(0, 4))) && head.subarray(4, 64).includes(0))
  );
}

/** Tapes and some tools pad a file with zeros. Its own last bytes, the size, mostly end in up to three zeros too. */
function gunzip(bytes: Uint8Array): Uint8Array {
  const written = bytes.findLastIndex((byte) => byte !== 0) + 1;
  const ends = bytes.length - written < 4 ? [bytes.length] : [];
  for (let end = written; end < Math.min(bytes.length, written + 4); end++) ends.push(end);
  for (const end of ends) {
    const content = gunzipExactly(bytes.subarray(0, end));
    if (content) return content;
  }
  throw damaged("gzip file");
}

/** Nothing, unless the bytes end with the right checksum. */
function gunzipExactly(bytes: Uint8Array): Uint8Array | undefined {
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
    } catch {
      return undefined;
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
    return undefined;
  }
  return whole;
}

function tarFiles(bytes: Uint8Array): ZipFiles {
  const files: ZipFiles = new Map();
  const field = (at: number, length: number): string =>
    new TextDecoder().decode(bytes.subarray(at, at + length)).split("\0")[0];
  for (let at = 0; bytes[at] > 0;) {
    const [start, size] = [at + TAR_BLOCK, parseInt(field(at + 124, 12), 8)];
    if (!(size >= 0 && start + size <= bytes.length)) throw damaged("tar archive");
    if (/^0?$/.test(field(at + 156, 1))) files.set(field(at, 100), () => bytes.subarray(start, start + size));
    at = start + TAR_BLOCK * Math.ceil(size / TAR_BLOCK);
  }
  return files;
}

function onlyFile(files: ZipFiles, kind: string, notes: Note[]): Uint8Array {
  if (files.has("content.xml")) throw notATable("an OpenDocument file");
  if (files.has("[Content_Types].xml")) throw notATable("an Office file other than .xlsx");
  const names = [...files.keys()].filter((name) => !/\/$|^__MACOSX\/|\.DS_Store$|(?:^|\/)\._/.test(name));
  if (names.length !== 1)
    throw new Error(
      `The ${kind} archive holds ${names.length} files (${showList(names, 4)}). Unpack it, and choose the table.`,
    );
  notes.push({ text: `Unpacked ${showList(names)} from the ${kind} archive.` });
  return files.get(names[0])!();
}
