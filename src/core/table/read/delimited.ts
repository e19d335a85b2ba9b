import Papa from "papaparse";
import { show } from "../../checks.ts";
import { type Findings, type RowSource, SEPARATOR_NAMES } from "./format.ts";
import { bodyOf, commonest, findHeader, isFilled, isValue, SAMPLE_ROWS } from "./layout.ts";
import { checkColumnCount, LIMITS } from "./limits.ts";

const SAMPLE_CHARACTERS = 1 << 18;
const CHUNK_CHARACTERS = 1 << 20;
/** A row that runs on for this many chunks has lost its closing quote or its line ends. */
const MOST_CHUNKS_IN_A_ROW = 8;

/** The rows of separated text. `onProgress` gets the share of the text that has been read. */
export function delimitedRows(
  text: string,
  given: string | undefined,
  findings: Findings,
  onProgress?: (share: number) => void,
): RowSource {
  const declared = /^"?sep=(.)"?[,;]*\n/i.exec(text);
  const body = declared ? text.slice(declared[0].length - 1) : text;
  const sample = sampleOf(body);
  const separator = given ?? declared?.[1] ?? guessSeparator(sample);
  findings.format.separator = separator;
  if (given === undefined && separator !== ",") {
    findings.notes.push({
      text: `Columns are separated by ${SEPARATOR_NAMES.get(separator) ?? show(separator)}.`,
    });
  }
  const cleaned = cleanerFor(sample, separator)(withDoubledQuotes(body, separator));

  return (visit) => {
    let row = 0;
    let stalled = 0;
    // Papa Parse reads a string in chunks as it does a file, though its types do not say so.
    Papa.parse<string[]>(cleaned as unknown as File, {
      delimiter: separator,
      newline: "\n",
      chunkSize: CHUNK_CHARACTERS,
      chunk: ({ data, errors, meta }) => {
        const broken = errors.find((error) => error.type === "Quotes" && error.row! < data.length);
        stalled = data.length === 0 ? stalled + 1 : 0;
        if (broken || stalled > MOST_CHUNKS_IN_A_ROW) throw quoteError(row + (broken?.row ?? 0) + 1);
        for (const cells of data) visit(cells, ++row);
        onProgress?.(meta.cursor / cleaned.length);
      },
      complete: () => {},
    });
  };
}

function quoteError(row: number): Error {
  return new Error(
    `Row ${row} has a quotation mark that is not closed where its cell ends. Close it, or double it ("") if it ` +
      "is part of the text. If the row looks right, check the separator.",
  );
}

/** Whole lines from the top of the text. */
function sampleOf(text: string): string {
  const end = text.lastIndexOf("\n", SAMPLE_CHARACTERS);
  return text.slice(0, text.length > SAMPLE_CHARACTERS ? (end > 0 ? end : SAMPLE_CHARACTERS) : undefined);
}

/** In `a, "b, c"` the parser would take the quotes for text, as they do not start the cell. */
function withoutSpaceBeforeQuotes(text: string, separator: string): string {
  if (!text.includes(`${separator} "`)) return text;
  return text.replace(/"[^"]*"| +(?=")/g, (match, at: number) =>
    match[0] === " " && text[at - 1] === separator ? "" : match,
  );
}

/** Spark writes a quote inside a cell as `\"`. A path may end in a backslash too, so the first line with one must fail as it is. */
function withDoubledQuotes(text: string, separator: string): string {
  const at = text.indexOf('\\"');
  if (at < 0) return text;
  const line = text.slice(text.lastIndexOf("\n", at) + 1, text.indexOf("\n", at) + 1 || undefined);
  const isBroken = (escapeChar: string): boolean =>
    Papa.parse(line, { delimiter: separator, newline: "\n", escapeChar }).errors.length > 0;
  if (!isBroken('"') || isBroken("\\")) return text;
  return text.replace(/"[^"\\]*(?:\\[^][^"\\]*)*"/g, (cell) =>
    cell.replace(/\\(["\\])/g, (_, sign: string) => (sign === '"' ? '""' : sign)),
  );
}

function withSingleSpaces(text: string): string {
  return text.replace(/"[^"]*"| +/g, (match, at: number) => {
    if (match[0] === '"') return match;
    return (text[at - 1] ?? "\n") === "\n" || (text[at + match.length] ?? "\n") === "\n" ? "" : " ";
  });
}

/** Two spaces are an empty cell where every row has as many spaces. Otherwise they line the columns up. */
function cleanerFor(sample: string, separator: string): (text: string) => string {
  if (separator !== " ") return (text) => withoutSpaceBeforeQuotes(text, separator);
  const body = bodyOf(sampleRows(sample, " "));
  const isEven = body.every(({ length }) => length === body[0].length);
  const isPadded = !isEven || body[0].some((_, column) => body.every((cells) => cells[column] === ""));
  return isPadded ? withSingleSpaces : (text) => text;
}

function sampleRows(sample: string, separator: string): string[][] {
  const { data } = Papa.parse<string[]>(sample, {
    delimiter: separator,
    newline: "\n",
    preview: 2 * SAMPLE_ROWS,
  });
  const rows = data.filter((cells) => cells.some(isFilled)).slice(0, SAMPLE_ROWS);
  return rows.length > 0 ? rows : [[]];
}

/**
 * The right separator cuts rows into equal numbers of cells, under a header, and leaves some of them numbers.
 * Among equals the rarer character wins: text has commas and spaces for other reasons.
 */
function guessSeparator(sample: string): string {
  let best = ",";
  let bestScore = 0;
  for (const separator of SEPARATOR_NAMES.keys()) {
    const rows = sampleRows(cleanerFor(sample, separator)(sample), separator);
    const body = bodyOf(rows);
    const width = commonest(body.map(({ length }) => length));
    if (width < 2) continue;
    if (width > 2 * LIMITS.columns) {
      if (bestScore === 0) checkColumnCount(width);
      continue;
    }
    const even = body.filter(({ length }) => length === width).length >= 0.7 * body.length;
    const headerWidth = rows[findHeader(rows)]?.length ?? 0;
    const headed = headerWidth >= Math.max(2, width - 1);
    const numeric = body.slice(0, 20).some((cells) => cells.some(isValue));
    // Spaces are in every sentence, so they separate only where everything speaks for it.
    if (separator === " " && !(even && numeric && (headed || headerWidth === 0))) continue;
    const score = 1 + 2 * +headed + 2 * +numeric + +even;
    if (score > bestScore) [best, bestScore] = [separator, score];
  }
  return best;
}
