/**
 * Excel 5 to 2003. SheetJS decodes the cells. A damaged file can make it loop, or take all memory, so it is given
 * only the records that hold values, once their lengths are known to add up.
 */

import { type CellObject, read } from "@e965/xlsx";
import { decodeAs } from "../code-pages.ts";
import { isEncoding } from "../decode.ts";
import { asDamage, type Findings, notATable, type RowSource, verify } from "../format.ts";
import { checkColumnCount } from "../limits.ts";
import {
  chooseSheet,
  DAYS_FROM_1900_TO_1904,
  isDateFormat,
  spellNumberCell,
  withPassword,
} from "../sheets.ts";
import { openCompoundFile } from "./compound-file.ts";
import { Cursor } from "./cursor.ts";

const RECORDS = {
  begin: 0x809,
  end: 0x00a,
  sheet: 0x085,
  codePage: 0x042,
  from1904: 0x022,
  format: 0x41e,
  style: 0x0e0,
  sharedStrings: 0x0fc,
  sharedString: 0x0fd,
  text: 0x204,
  richText: 0x0d6,
  number: 0x203,
  shortNumber: 0x27e,
  shortNumbers: 0x0bd,
  booleanOrError: 0x205,
  formula: 0x006,
  formulaText: 0x207,
};
const NEEDED = new Set(Object.values(RECORDS));
const [CONTINUE, PASSWORD] = [0x03c, 0x02f];
/** A record that SheetJS knows, and so passes over without a word on the console. */
const IGNORED = 0x0ef;
/** Where a formula's record gives the length of its expression, which follows its result. */
const EXPRESSION_LENGTH = 20;
const UNICODE_VERSION = 0x600;

export function xlsRows(
  bytes: Uint8Array,
  wanted: string | number | undefined,
  findings: Findings,
): RowSource {
  try {
    const stream = workbookStream(bytes);
    const { codePage, sheetCount } = hideAllButValues(stream);
    const book = read(stream, {
      type: "array",
      dense: true,
      cellNF: true,
      cellText: false,
      cellFormula: false,
    });
    verify(book.SheetNames.length === sheetCount && book.SheetNames.every((name) => book.Sheets[name]));
    // Without its tables of code pages, SheetJS gives the bytes of Excel 5's text as they are.
    const decode = (text: string): string =>
      isEncoding(codePage)
        ? decodeAs(
            Uint8Array.from(text, (sign) => sign.charCodeAt(0)),
            codePage!,
          )
        : text;
    const sheets = book.SheetNames.map((name, place) => ({
      name: decode(name),
      hidden: Boolean(book.Workbook?.Sheets?.[place]?.Hidden),
      rows: (book.Sheets[name]["!data"] ?? []) as CellObject[][],
    }));
    const measured = ({ rows }: (typeof sheets)[number]): { rows: CellObject[][]; size: number } => {
      rows.forEach((cells) => checkColumnCount(cells.length));
      return { rows, size: rows.reduce((sum, cells) => sum + cells.length, 0) };
    };
    const { rows } = chooseSheet(sheets, measured, wanted, findings);
    const firstDay = book.Workbook?.WBProps?.date1904 ? DAYS_FROM_1900_TO_1904 : 0;
    const spell = (cell: CellObject | undefined): string => {
      if (cell?.v === undefined) return "";
      if (cell.t === "e") return "#N/A";
      if (cell.t === "b") return cell.v ? "TRUE" : "FALSE";
      if (typeof cell.v !== "number") return decode(String(cell.v));
      return spellNumberCell(cell.v, isDateFormat(String(cell.z ?? "")), firstDay);
    };
    return (visit) => rows.forEach((cells, row) => visit(Array.from(cells, spell), row + 1));
  } catch (error) {
    throw asDamage("workbook", error);
  }
}

/** A copy, which may be changed. */
function workbookStream(bytes: Uint8Array): Uint8Array {
  const streams = openCompoundFile(bytes);
  if (streams.has("encryptedpackage")) throw withPassword();
  const stream = streams.get("workbook") ?? streams.get("book");
  if (!stream) throw notATable("an Office file other than a workbook");
  return stream();
}

/** Gives every other record a type that is ignored, so that each stays in its place. */
function hideAllButValues(stream: Uint8Array): { codePage?: string; sheetCount: number } {
  const file = new Cursor(stream);
  let [depth, sheetCount, isNeeded] = [0, 0, true];
  let codePage: string | undefined;
  const isUnicode = file.view.getUint16(4, true) === UNICODE_VERSION;
  const isNext = (type: number): boolean =>
    file.offset + 4 <= stream.length && file.view.getUint16(file.offset, true) === type;
  verify(isNext(RECORDS.begin));
  while (depth > 0 || isNext(RECORDS.begin)) {
    const [start, type] = [file.offset, file.unsigned(2)];
    const content = file.skip(file.unsigned(2));
    if (type === PASSWORD) throw withPassword();
    if (type !== CONTINUE) isNeeded = NEEDED.has(type);
    if (!isNeeded) file.view.setUint16(start, IGNORED, true);
    if (type === RECORDS.begin) depth++;
    else if (type === RECORDS.end) depth--;
    else if (type === RECORDS.sheet) sheetCount++;
    else if (type === RECORDS.codePage && !isUnicode)
      codePage = `windows-${file.view.getUint16(content, true)}`;
    else if (type === RECORDS.formula) stream.fill(0, content + EXPRESSION_LENGTH, file.offset);
  }
  stream.fill(0, file.offset);
  return { codePage, sheetCount };
}
