import { showList } from "../../checks.ts";

/** How a file was saved. `readTable` guesses whatever is not given. */
export type ReadOptions = {
  /** The character between columns. `" "` also stands for a run of spaces. */
  separator?: string;
  /** The decimal mark. */
  decimal?: "." | ",";
  /** A name that `TextDecoder` knows, such as `"utf-8"` or `"windows-1251"`. */
  encoding?: string;
  /** The row that names the columns, counted from 1 with empty rows included. 0 says that there is none. */
  headerRow?: number;
  /** A workbook's sheet: its name, or its place counted from 1. */
  sheet?: string | number;
  /** Whether 01/02/2024 is the first of February, in a column where no date settles it. */
  dayFirst?: boolean;
  /** Numbers that mean "no value" in any column, such as −999. */
  missing?: number[];
  /** The columns of an SPSS or Stata file that keep their codes, in place of their value labels. */
  codes?: string[];
};

/** The options as they were used. A workbook has no separator or encoding, and text has no sheets. */
export type Format = ReadOptions & {
  sheets?: string[];
  /** The file itself says where its cells and names are, so no separator or header row applies. */
  hasFields?: boolean;
};

/** A remark on the reading. A doubt marks a guess that the file itself cannot settle. */
export type Note = { text: string; doubt?: boolean };

/** What a reading has found out so far. It outlives a failure, so that the user can correct the guess. */
export type Findings = { format: Format; notes: Note[] };

/** Hands over each row's cells with its number, counted from 1. Empty rows may be skipped. */
export type RowSource = (visit: (cells: string[], row: number) => void) => void;

export const SEPARATOR_NAMES: ReadonlyMap<string, string> = new Map([
  ["\t", "tabs"],
  [";", "semicolons"],
  ["|", "pipes"],
  [",", "commas"],
  [" ", "spaces"],
]);

/** The encodings that the page offers. */
export const ENCODINGS: readonly string[] = [
  "utf-8",
  "utf-16le",
  "utf-16be",
  ...Array.from({ length: 9 }, (_, page) => `windows-${1250 + page}`),
  "macintosh",
  "shift_jis",
  "euc-kr",
  "gb18030",
  "big5",
];

const REFUSALS = new WeakSet<Error>();

/** An error that names its cause and its cure, unlike one that a damaged file raises deep in a decoder. */
export function refusal(message: string, options?: ErrorOptions): Error {
  const error = new Error(message, options);
  REFUSALS.add(error);
  return error;
}

export function notATable(what: string): Error {
  return refusal(`The file is ${what}, which cannot be read here. Save the table as CSV, Parquet or .xlsx.`);
}

export function damaged(kind: string, cause?: unknown): Error {
  return refusal(`The ${kind} is damaged or cut short. Download or export it again.`, { cause });
}

/** For a decoder whose errors pass through `asDamage`. */
export function verify(holds: boolean): void {
  if (!holds) throw new RangeError("The file contradicts itself.");
}

export function asDamage(kind: string, error: unknown): Error {
  return REFUSALS.has(error as Error) ? (error as Error) : damaged(kind, error);
}

export function flattenedNote(names: string[]): Note {
  return {
    text: `The fields inside ${showList(names, 4)} are columns of their own, with a point in their names.`,
  };
}

/** Codes that surveys and databases write for "no value". */
export const PLACEHOLDERS: readonly number[] = [
  -99_999, -9999, -999, -99, 99, 999, 9999, 99_999, 999_999, 9_999_999,
];
