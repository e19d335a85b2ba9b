import { readDate } from "./dates.ts";
import { readNumber } from "./numbers.ts";
import { isGapAmongValues, labelKey, tidy } from "./spelling.ts";

/** So many rows from the top of a file are enough to tell its layout. */
export const SAMPLE_ROWS = 200;
const LOWEST_HEADER = 60;

export function isFilled(cell: string | undefined): boolean {
  return cell !== undefined && cell.trim() !== "";
}

export function isValue(cell: string | undefined): boolean {
  const text = tidy(cell ?? "");
  return readNumber(text) !== undefined || readDate(text) !== undefined;
}

export function isWord(cell: string | undefined): boolean {
  return cell !== undefined && !isGapAmongValues(tidy(cell)) && !isValue(cell);
}

export function commonest<T>(values: readonly T[]): T {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return values.reduce((best, value) => (counts.get(value)! >= counts.get(best)! ? value : best));
}

/** The lower half of the sample, which lies below any title. */
export function bodyOf(rows: readonly string[][]): string[][] {
  return rows.slice(Math.floor(rows.length / 2));
}

/** The columns that hold numbers or dates. */
export function valueColumns(rows: readonly string[][]): number[] {
  const body = bodyOf(rows).slice(-20);
  const width = Math.max(...body.map((cells) => cells.length));
  return Array.from({ length: width }, (_, column) => column).filter(
    (column) =>
      body.filter((cells) => isValue(cells[column])).length >
      body.filter((cells) => isWord(cells[column])).length,
  );
}

/**
 * Which of these non-empty rows names the columns, or −1 if none does. It is the row with the most
 * different words, down to the first row that looks like data.
 */
export function findHeader(rows: readonly string[][]): number {
  const numeric = valueColumns(rows);
  const filledCount = (cells: string[]): number => cells.filter(isFilled).length;
  const usualCount = commonest(bodyOf(rows).map(filledCount));
  const looksLikeData = (cells: string[]): boolean =>
    filledCount(cells) >= usualCount &&
    numeric.filter((column) => isValue(cells[column])).length > numeric.length / 2;
  const recurs = (cell: string, column: number, index: number): boolean =>
    rows.slice(index + 1).filter((cells) => cells[column] === cell && cells.join() !== rows[index].join())
      .length > 0;

  let header = -1;
  let mostNames = 0;
  for (const [index, cells] of rows.slice(0, LOWEST_HEADER).entries()) {
    if (looksLikeData(cells)) {
      // Columns may be named by numbers, such as years. Then the other names stand nowhere below.
      const words = cells.flatMap((cell, column) => (isWord(cell) ? [recurs(cell, column, index)] : []));
      const named = words.length > mostNames && !words.includes(true);
      return named && numeric.every((column) => /^\s*(?:\d{4}|\D.*)\s*$/.test(cells[column] ?? ""))
        ? index
        : header;
    }
    if (cells.filter(isWord).length <= mostNames) continue;
    const names = new Set(
      cells.filter((cell, column) => isWord(cell) && !recurs(cell, column, index)).map(labelKey),
    );
    if (names.size > mostNames) [header, mostNames] = [index, names.size];
    if (numeric.length === 0 && names.size >= usualCount) break;
  }
  return header;
}

/** Whether `rows[index]` gives units or descriptions: it has words, or only dashes, where other rows have numbers. */
export function isUnitsRow(rows: readonly string[][], index: number): boolean {
  const cells = rows[index];
  if (!cells || index === rows.length - 1) return false;
  if (cells.length > 1 && cells.every((cell) => /^[\s\-–—]*$/.test(cell))) return true;
  const above = valueColumns(rows).map((column) => cells[column] ?? "");
  if (above.some(isValue)) return false;
  const words = above.filter(isWord).length;
  return (
    words >= 2 ||
    (words === 1 && cells.filter(isFilled).length === 1) ||
    above.some((cell) => /^\s*[([].*[)\]]\s*$/.test(cell) && isWord(cell))
  );
}
