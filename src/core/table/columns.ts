import { isRecord, show, showList } from "../checks.ts";
import type { Table } from "../types.ts";

export type Column = Table[string];

/** How exports write a gap among numbers. Among text these are ordinary labels. */
const GAP_AMONG_NUMBERS = /^\s*(na|n\/a|nan|null)\s*$/i;

function isColumn(value: unknown): value is Column {
  return typeof value === "object" && value !== null && Number.isInteger((value as Column).length);
}

/** The number of rows, after checking that this is a table. */
export function countRows(table: Table): number {
  if (!isRecord(table) || Object.keys(table).length === 0) {
    throw new Error("table must be an object of columns by name, such as { age: [31, 45] }.");
  }
  const [first] = Object.keys(table);
  for (const [name, column] of Object.entries(table)) {
    if (!isColumn(column)) throw new Error(`Column ${show(name)} must be an array, not ${show(column)}.`);
    if (column.length !== table[first].length) {
      throw new Error(
        `Column ${show(name)} has ${column.length} rows but ${show(first)} has ${table[first].length}. ` +
          "Give every column the same length, with null for a gap.",
      );
    }
  }
  return table[first].length;
}

export function columnNamed(table: Table, name: string, role: string): Column {
  if (Object.hasOwn(table, name)) return table[name];
  throw new Error(`The table has no ${role} column ${show(name)}. It has ${showList(Object.keys(table))}.`);
}

export function isMissing(cell: unknown): boolean {
  if (typeof cell === "string") return cell.trim() === "";
  return cell === null || cell === undefined || Number.isNaN(cell);
}

export function holdsNumbers(column: Column): boolean {
  for (let row = 0; row < column.length; row++) {
    if (typeof column[row] === "number" && !Number.isNaN(column[row])) return true;
  }
  return false;
}

export function isGapAmongNumbers(cell: unknown): boolean {
  return isMissing(cell) || (typeof cell === "string" && GAP_AMONG_NUMBERS.test(cell));
}

/** The column as finite numbers, with NaN for a gap. A Float64Array is not copied. */
export function readNumbers(column: Column, name: string): Float64Array {
  if (column instanceof Float64Array && !column.includes(Infinity) && !column.includes(-Infinity))
    return column;
  const numbers = new Float64Array(column.length);
  for (let row = 0; row < column.length; row++) {
    const cell = column[row];
    if (typeof cell === "number" && Number.isFinite(cell)) numbers[row] = cell;
    else if (isGapAmongNumbers(cell)) numbers[row] = NaN;
    else {
      throw new Error(
        `Column ${show(name)} must hold finite numbers, but row ${row + 1} is ${show(cell)}. ` +
          "Make it a number, or null for a gap.",
      );
    }
  }
  return numbers;
}

/** The column as text, with null for a gap. */
export function readLabels(column: Column, name: string): (string | null)[] {
  const isGap = holdsNumbers(column) ? isGapAmongNumbers : isMissing;
  return Array.from(column, (cell: unknown, row) => {
    if (isGap(cell)) return null;
    if (typeof cell === "string" || typeof cell === "number" || typeof cell === "boolean")
      return String(cell);
    throw new Error(`Column ${show(name)} has ${show(cell)} in row ${row + 1}. Use a number, text or null.`);
  });
}

/** Sorted by value where every label is a number, so that 2 comes before 10. */
export function distinctLabels(labels: readonly (string | null)[]): string[] {
  const distinct = [...new Set(labels)].filter((label) => label !== null).toSorted();
  const allNumbers = distinct.every((label) => Number.isFinite(Number(label)));
  return allNumbers ? distinct.toSorted((a, b) => Number(a) - Number(b)) : distinct;
}

/**
 * What the reader knows of a column beyond its values. A date is a day number like any other. And a column
 * that could be either labels or numbers can be had the other way too, for a model that stored it so.
 */
export const COLUMN_ORIGINS: WeakMap<
  Column,
  { isDate: boolean; labels?: () => Column; numbers?: () => Column }
> = new WeakMap();
