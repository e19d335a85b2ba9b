import { show } from "../../checks.ts";
import type { Note } from "./format.ts";
import { LIMITS } from "./limits.ts";
import { couldBeThousands, isPlainNumber, readNumber } from "./numbers.ts";
import { isWrapped, tidy } from "./spelling.ts";

export type ColumnKind = "number" | "date" | "yes/no" | "text";

/** One way in which cells of a column are written, other than as a plain number. */
export type Spelling = { text: string; count: number; firstIndex: number };

/**
 * A column after a first look. Plain numbers are read at once, as most cells are such. Every other
 * spelling is listed once, so that the slower rules run once for each, however often it comes.
 */
export type Survey = {
  name: string;
  /** NaN where the cell is not a plain number. */
  numbers: Float64Array;
  plainCount: number;
  /** Whether a plain number proves the decimal point. */
  hasFraction: boolean;
  /** The plain numbers whose point could also part thousands. */
  twoWay: number[];
  /** A cell such as 00501 or a 16-digit key, which a number would not keep. */
  code?: string;
  /** A cell such as 2E5, which may be a number or a code. */
  exponent?: string;
  /** Two common cells that are spelled differently but are one number, as 1.1 and 1.10 are. */
  twins?: [string, string];
  spellings: Spelling[];
  /** Each cell's place in `spellings`, or −1 for a plain number. Empty where all are plain. */
  spellingOf: Int32Array;
  rowNumbers: Int32Array;
};

export const CODE: RegExp = /^(?:0\d{2,}|\d{16,})$/;

/** With `asText`, plain numbers count as spellings too. */
export function surveyColumn(name: string, cells: string[], rowNumbers: Int32Array, asText: boolean): Survey {
  const numbers = new Float64Array(cells.length);
  const spellingOf = new Int32Array(cells.length).fill(-1);
  const spellings: Spelling[] = [];
  const places = new Map<string, number>();
  let plainCount = 0;
  let hasFraction = false;
  const twoWay: number[] = [];
  let code: string | undefined;
  let exponent: string | undefined;
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index].trim();
    const value = !asText && isPlainNumber(cell) ? Number(cell) : NaN;
    if (Number.isFinite(value)) {
      numbers[index] = value;
      plainCount++;
      if (couldBeThousands(cell)) twoWay.push(index);
      else hasFraction ||= cell.includes(".");
      if (cell.includes("E") && /^\d+E\d+$/.test(cell)) exponent ??= cell;
      if ((cell[0] === "0" || cell.length > 15) && CODE.test(cell)) code ??= cell;
      continue;
    }
    numbers[index] = NaN;
    let place = places.get(cell);
    if (place === undefined) {
      place = spellings.push({ text: tidy(cell), count: 0, firstIndex: index }) - 1;
      places.set(cell, place);
      if (isWrapped(cell) && cell.length > 3) code ??= tidy(cell);
    }
    spellings[place].count++;
    spellingOf[index] = place;
  }
  const kept = spellings.length > 0 ? spellingOf : new Int32Array(0);
  return {
    name,
    numbers,
    plainCount,
    hasFraction,
    twoWay,
    code,
    exponent,
    twins: asText ? undefined : twinsAmong(cells),
    spellings,
    spellingOf: kept,
    rowNumbers,
  };
}

/** Looks only in a column with as few values as treatments have. `5` beside `5.0` or `$5` is just untidy. */
function twinsAmong(cells: string[]): [string, string] | undefined {
  const counts = new Map<string, number>();
  for (const cell of cells)
    if (counts.set(cell, (counts.get(cell) ?? 0) + 1).size > LIMITS.arms) return undefined;
  const common = [...counts].flatMap(([cell, count]) =>
    count * counts.size * 10 >= cells.length ? tidy(cell) : [],
  );
  for (const [place, one] of common.entries()) {
    for (const other of common.slice(place + 1)) {
      const [a, b] = [readNumber(one), readNumber(other)];
      if (!a || !b || a["."] !== b["."] || one === other) continue;
      const areVersions = [one, other].every((text) => /^\d+\.\d+$/.test(text)) && !Number.isInteger(a["."]);
      if (areVersions || (a.unit && b.unit && a.unit !== b.unit)) return [one, other];
    }
  }
  return undefined;
}

export function cellCount(spellings: readonly Spelling[]): number {
  return spellings.reduce((sum, { count }) => sum + count, 0);
}

/** Completes the column's numbers with one value for each spelling. */
export function fillNumbers({ numbers, spellingOf }: Survey, values: readonly number[]): Float64Array {
  for (let index = 0; index < spellingOf.length; index++) {
    if (spellingOf[index] < 0) continue;
    const value = values[spellingOf[index]];
    numbers[index] = Number.isFinite(value) ? value : NaN;
  }
  return numbers;
}

export function quoteCell({ rowNumbers }: Survey, { text, firstIndex }: Omit<Spelling, "count">): string {
  return `${show(text)} in row ${rowNumbers[firstIndex]}`;
}

export function columnNote({ name }: Survey, text: string, doubt: boolean = false): Note {
  return { text: `Column ${show(name)}: ${text}`, doubt };
}
