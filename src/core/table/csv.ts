// Papa Parse could write this too, but it would add its whole parser to the first screen for one line of quoting.

export type CsvCell = string | number | null | undefined;

/** A spreadsheet runs text that starts with one of these signs or its wide or small form, unless an apostrophe leads it. */
const SIGN = "[-=+@－＝＋＠﹣﹦﹢﹫]";
const BLANK = String.raw`\s\p{Cc}\p{Cf}`;
const FORMULA_START = new RegExp(`^[${BLANK}]*${SIGN}|^[\t\r]`, "u");
/** One that splits at semicolons or tabs ignores our quotes, and starts a new cell in the middle of ours. */
const INNER_START = new RegExp(`([;\t\r\n][${BLANK}"]*)(${SIGN})?`, "gu");
const NEEDS_QUOTES = /[",;\t\r\n]/;
const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function written(cell: CsvCell): string {
  if (typeof cell === "number") return Number.isNaN(cell) ? "" : String(cell);
  if (!cell) return "";
  const text = FORMULA_START.test(cell) && !PLAIN_NUMBER.test(cell) ? `'${cell}` : cell;
  if (!NEEDS_QUOTES.test(text)) return text;
  const inert = text.replace(INNER_START, (_, lead, sign) => (sign ? `${lead}'${sign}` : lead));
  return `"${inert.replaceAll('"', '""')}"`;
}

/** Lines of CSV in which text stays text, and a missing value is an empty cell. */
export function csvText(rows: readonly (readonly CsvCell[])[]): string {
  return `${rows.map((row) => row.map(written).join(",")).join("\n")}\n`;
}

/** A file for a spreadsheet. Excel reads it as UTF-8 only if it starts with a byte-order mark. */
export function csvFile(pieces: string[]): Blob {
  return new Blob(["\ufeff", ...pieces], { type: "text/csv" });
}
