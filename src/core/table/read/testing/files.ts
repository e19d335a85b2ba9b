import { readdirSync, readFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { readTable } from "../read-table.ts";

const SAMPLE_FOLDER = new URL("samples/", import.meta.url);

export const SAMPLES = readdirSync(SAMPLE_FOLDER);
export const sample = (name) => readFileSync(new URL(name, SAMPLE_FOLDER));

export const utf8 = (text) => new TextEncoder().encode(text);

export function utf16(text, { bigEndian = false, mark = true } = {}) {
  const bytes = Buffer.from((mark ? "\ufeff" : "") + text, "utf16le");
  return new Uint8Array(bigEndian ? bytes.swap16() : bytes);
}

/** Encodes by looking each character up among the code page's one- and two-byte sequences. */
export function inCodePage(text, encoding) {
  const decode = (...bytes) => new TextDecoder(encoding).decode(Uint8Array.from(bytes), { stream: true });
  const codes = new Map();
  for (let first = 0; first < 256; first++) {
    const alone = decode(first);
    if (alone !== "") codes.set(alone, [first]);
    else for (let second = 64; second < 255; second++) codes.set(decode(first, second), [first, second]);
  }
  return Uint8Array.from([...text].flatMap((character) => codes.get(character)));
}

export function separated(rows, separator = ",", lineEnd = "\n") {
  const quoted = (cell) =>
    cell.includes(separator) || /["\n]/.test(cell) || (separator === " " && cell === "")
      ? `"${cell.replaceAll('"', '""')}"`
      : cell;
  return rows.map((cells) => cells.map(quoted).join(separator) + lineEnd).join("");
}

/** A cell is text, a number, a boolean, null, or `{ day }` for a number shown as a date. */
export function workbook(sheets, { inline = false, from1904 = false } = {}) {
  const strings = [];
  const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const cellXml = (cell, at) => {
    if (cell === null) return "";
    if (typeof cell === "number") return `<c r="${at}"><v>${cell}</v></c>`;
    if (typeof cell === "boolean") return `<c r="${at}" t="b"><v>${+cell}</v></c>`;
    if (typeof cell === "object") return `<c r="${at}" s="1"><v>${cell.day}</v></c>`;
    if (inline) return `<c r="${at}" t="inlineStr"><is><t>${escaped(cell)}</t></is></c>`;
    return `<c r="${at}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
  };
  const rowXml = (cells, row) =>
    `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (row + 1))).join("")}</row>`;
  const names = Object.keys(sheets);
  const parts = Object.fromEntries(
    names.map((name, at) => [
      `xl/worksheets/sheet${at}.xml`,
      `<worksheet><sheetData>${sheets[name].map(rowXml).join("")}</sheetData></worksheet>`,
    ]),
  );
  const listed = names
    .map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="r${at}"/>`)
    .join("");
  const linked = names
    .map((_, at) => `<Relationship Id="r${at}" Target="worksheets/sheet${at}.xml"/>`)
    .join("");
  parts["xl/workbook.xml"] =
    `<workbook><workbookPr date1904="${+from1904}"/><sheets>${listed}</sheets></workbook>`;
  parts["xl/_rels/workbook.xml.rels"] = `<Relationships>${linked}</Relationships>`;
  parts["xl/sharedStrings.xml"] =
    `<sst>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join("")}</sst>`;
  parts["xl/styles.xml"] =
    `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`;
  const files = Object.entries(parts).map(([path, xml]) => [path, strToU8(`<?xml version="1.0"?>\n${xml}`)]);
  return zipSync(Object.fromEntries(files), { mtime: new Date(2024, 0) });
}

/** The table as plain lists with null for a gap, and the notes as one text. */
export function read(content, options) {
  const { table, notes } = readTable(typeof content === "string" ? utf8(content) : content, options);
  const columns = Object.entries(table).map(([name, column]) => [
    name,
    Array.from(column, (cell) => (Number.isNaN(cell) ? null : cell)),
  ]);
  return { table: Object.fromEntries(columns), notes: notes.join("\n") };
}
