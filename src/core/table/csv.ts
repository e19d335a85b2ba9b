import { csvFormatRows } from "d3-dsv";

export type CsvCell = string | number | null | undefined;

/** A spreadsheet runs text that starts like a formula, unless an apostrophe leads it. */
const FORMULA_START = /^\s*[=+\-@]|^[\t\r]/;
const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function inert(cell: CsvCell): string {
  if (typeof cell === "number") return Number.isNaN(cell) ? "" : String(cell);
  return cell && FORMULA_START.test(cell) && !PLAIN_NUMBER.test(cell) ? `'${cell}` : (cell ?? "");
}

/** Lines of CSV in which text stays text, and a missing value is an empty cell. */
export function csvText(rows: readonly (readonly CsvCell[])[]): string {
  return `${csvFormatRows(rows.map((row) => row.map(inert)))}\n`;
}
