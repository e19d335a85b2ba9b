import Papa from "papaparse";
import { show } from "../../checks.ts";
import { type Findings, type RowSource, SEPARATOR_NAMES } from "./format.ts";
import { bodyOf, commonest, findHeader, isFilled, isValue, SAMPLE_ROWS } from "./layout.ts";
import { checkColumnCount, LIMITS } from "./limits.ts";

const SAMPLE_CHARACTERS = 1 << 18;
const PIECE_CHARACTERS = 1 << 20;
/** A row that runs on for longer has lost its closing quote or its line ends. */
export const LONGEST_ROW: number = 1 << 23;

/** The rows of separated text. `onProgress` gets the share of the text that has been read. */
export function delimitedRows(
  text: string,
  given: string | undefined,
  findings: Findings,
  onProgress?: (share: number) => void,
): RowSource {
  const parser = new DelimitedParser(text, given, findings);
  return (visit) => {
    for (let start = 0, end = 0; start < text.length; start = end) {
      end = text.indexOf("\n", start + PIECE_CHARACTERS) + 1 || text.length;
      parser.rowsOf(text.slice(start, end), end === text.length)(visit);
      onProgress?.(end / text.length);
    }
  };
}

/** Parses text in pieces that end with a line. A row may run over several. */
export class DelimitedParser {
  private readonly separator: string;
  private readonly clean: (text: string) => string;
  /** How much of the first piece is a line that declares the separator. */
  private declaration: number;
  private escapesQuotes?: boolean;
  private unfinished: string = "";
  private row: number = 0;

  constructor(head: string, given: string | undefined, { format, notes }: Findings) {
    const declared = /^"?sep=(.)"?[,;]*\n/i.exec(head);
    this.declaration = declared ? declared[0].length - 1 : 0;
    const sample = sampleOf(head.slice(this.declaration));
    const separator = given ?? declared?.[1] ?? guessSeparator(sample);
    format.separator = this.separator = separator;
    if (given === undefined && separator !== ",")
      notes.push({ text: `Columns are separated by ${SEPARATOR_NAMES.get(separator) ?? show(separator)}.` });
    this.clean = cleanerFor(sample, separator);
  }

  /** The rows that end in this piece. */
  rowsOf(piece: string, isLast: boolean): RowSource {
    const text = this.unfinished + piece.slice(this.declaration);
    this.declaration = 0;
    this.escapesQuotes ??= escapesQuotes(text, this.separator);
    const cleaned = this.clean(this.escapesQuotes ? withDoubledQuotes(text) : text);
    const parser = new Papa.Parser({ delimiter: this.separator, newline: "\n" });
    const { data, errors, meta }: Papa.ParseResult<string[]> = parser.parse(cleaned, 0, !isLast);
    // Cleaning moves every character but leaves the lines, so the rest is found by counting them.
    const restLines = isLast ? 0 : cleaned.slice(meta.cursor).split("\n").length - 1;
    this.unfinished =
      restLines > 0
        ? text
            .split("\n")
            .slice(-restLines - 1)
            .join("\n")
        : "";
    const first = this.row + 1;
    this.row += data.length;
    const broken = errors.find((error) => error.type === "Quotes" && error.row! < data.length);
    if (broken || this.unfinished.length > LONGEST_ROW)
      throw quoteError(first + (broken?.row ?? data.length));
    return (visit) => data.forEach((cells, at) => visit(cells, first + at));
  }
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
function escapesQuotes(text: string, separator: string): boolean | undefined {
  const at = text.indexOf('\\"');
  if (at < 0) return undefined;
  const line = text.slice(text.lastIndexOf("\n", at) + 1, text.indexOf("\n", at) + 1 || undefined);
  const isBroken = (escapeChar: string): boolean =>
    Papa.parse(line, { delimiter: separator, newline: "\n", escapeChar }).errors.length > 0;
  return isBroken('"') && !isBroken("\\");
}

function withDoubledQuotes(text: string): string {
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
