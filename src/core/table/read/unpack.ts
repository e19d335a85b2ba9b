import { joined, startsWith } from "../../bytes.ts";
import { showList } from "../../checks.ts";
import { damaged, notATable, type Note } from "./format.ts";
import { GZIP_NOTE, GZIP_SLICE, GzipReader } from "./gzip.ts";
import { checkSize } from "./limits.ts";
import type { OnDemand } from "./on-demand.ts";
import { workbookPath } from "./workbook.ts";
import { openZip, type ZipFiles } from "./zip.ts";

const MOST_LAYERS = 3;
const TAR_BLOCK = 512;

/* oxlint-disable no-control-regex */
/** How files begin, read as Latin-1. */
const SIGNATURES: [RegExp, Signed][] = [
  [/^\x1f\x8b/, "gzip"],
  [/^PK\x03\x04/, "zip"],
  [/^[^]{257}ustar(?: {2})?\0/, "tar"],
  // A column may be named PAR1, but no text goes on with a control character.
  [/^PAR1\x15|^PAR[1E][^]{0,59}\0/, "Parquet"],
  [/^\xd0\xcf\x11\xe0/, ".xls"],
  [/^\$FL[23]@\(#\)|^\$FL[23][^]{60}(?:[\x02\x03]\0{3}|\0{3}[\x02\x03])/, "SPSS"],
  [/^<stata_dta>|^[f-s][\x01\x02]\x01/, "Stata"],
];
const OTHER_FORMATS: [signature: string, name: string][] = [
  ["ARROW1\0", "an Arrow or Feather file"],
  ["%PDF-", "a PDF document"],
  ["SQLite format", "an SQLite database"],
  ["\x89PNG", "a picture"],
  ["\xff\xd8\xff", "a picture"],
  ["7z\xbc\xaf", "a 7-Zip archive"],
  ["\xfd7zXZ", "an xz archive"],
  ["BZh91AY&SY", "a bzip2 archive"],
  ["\x28\xb5\x2f\xfd", "a Zstandard archive"],
];

type Signed = "gzip" | "zip" | "tar" | OnDemand["format"];

export type Unpacked = { text: Uint8Array } | { workbook: ZipFiles } | OnDemand;

/** Takes off gzip, zip and tar, until a file of one table or workbook is left. */
export function unpack(file: Uint8Array, notes: Note[]): Unpacked {
  let bytes = file;
  for (let layer = 0; layer <= MOST_LAYERS; layer++) {
    checkSize(bytes.length);
    const format = formatOf(bytes);
    if (format === "gzip") {
      bytes = gunzip(bytes);
      notes.push(GZIP_NOTE);
    } else if (format === "zip") {
      const files = openZip(bytes);
      if (workbookPath(files)) return { workbook: files };
      if (files.has("content.xml") || files.has("mimetype")) return { format: ".ods", bytes };
      bytes = onlyFile(files, "zip", notes);
    } else if (format === "tar") bytes = onlyFile(tarFiles(bytes), "tar", notes);
    else return format === "text" ? { text: bytes } : { format, bytes };
  }
  throw notATable("an archive of archives");
}

/** Tells a file's format by its first bytes, whatever its name says. */
export function formatOf(head: Uint8Array): Signed | "text" {
  const other = OTHER_FORMATS.find(([signature]) => startsWith(head, signature));
  if (other) throw notATable(other[1]);
  const start = String.fromCharCode(...head.subarray(0, TAR_BLOCK));
  return SIGNATURES.find(([signature]) => signature.test(start))?.[1] ?? "text";
}

function gunzip(bytes: Uint8Array): Uint8Array {
  const reader = new GzipReader();
  const parts: Uint8Array[] = [];
  let size = 0;
  for (let at = 0; at < bytes.length; at += GZIP_SLICE) {
    for (const part of reader.push(bytes.subarray(at, at + GZIP_SLICE))) {
      parts.push(part);
      checkSize((size += part.length));
    }
  }
  reader.finish();
  return joined(parts);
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
  if (files.has("[Content_Types].xml")) throw notATable("an Office file other than .xlsx");
  const names = [...files.keys()].filter((name) => !/\/$|^__MACOSX\/|\.DS_Store$|(?:^|\/)\._/.test(name));
  if (names.length !== 1)
    throw new Error(
      `The ${kind} archive holds ${names.length} files (${showList(names, 4)}). Unpack it, and choose the table.`,
    );
  notes.push({ text: `Unpacked ${showList(names)} from the ${kind} archive.` });
  return files.get(names[0])!();
}
