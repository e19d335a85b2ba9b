/** JSON and JSON Lines, as the rows that the same data would have in CSV. */

import { isRecord, showList } from "../../checks.ts";
import { flattenedNote, type Note, type RowSource } from "./format.ts";
import { checkColumnCount, checkRowCount, LIMITS } from "./limits.ts";
import { plainSpelling } from "./numbers.ts";

const MOST_DEPTH = 8;
/** A string, or what is read as one: a whole number too long for a double, or the NaN and Infinity that Python writes. */
const TEXT = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])|NaN|-?Infinity/g;

export function looksLikeJson(text: string): boolean {
  return /^\s*(?:\[\s*[{[]|\{\s*")/.test(text);
}

export function jsonRows(text: string, notes: Note[]): RowSource {
  const records = recordsOf(parse(text));
  checkRowCount(records.length);
  const fields = new JsonFields();
  for (const record of records) fields.survey(record);
  const names = fields.settle(notes);
  return (visit) => {
    visit(names, 1);
    records.forEach((record, row) => visit(fields.cellsOf(record), row + 2));
  };
}

/** The columns of some records. Any record may bring a new one, so all are surveyed before the first is spelled. */
export class JsonFields {
  /** By name, whether any record has a value there. */
  private readonly filled: Map<string, boolean> = new Map();
  private readonly nested: Set<string> = new Set();
  private readonly lists: Set<string> = new Set();
  private places: Map<string, number> = new Map();

  survey(record: Record<string, unknown>, prefix: string = "", depth: number = 0): void {
    for (const key of Object.keys(record)) {
      const [name, value] = [prefix + key, record[key]];
      if (isRecord(value) && depth < MOST_DEPTH) {
        if (this.nested.size < LIMITS.columns) this.nested.add(name);
        this.survey(value, `${name}.`, depth + 1);
      } else if (typeof value === "object" && value !== null) {
        if (this.lists.size < LIMITS.columns) this.lists.add(name);
      } else if (!this.filled.get(name)) checkColumnCount(this.filled.set(name, (value ?? "") !== "").size);
    }
  }

  /** The columns' names. */
  settle(notes: Note[]): string[] {
    const { nested, lists } = this;
    if (nested.size > 0) notes.push(flattenedNote([...nested]));
    if (lists.size > 0) notes.push({ text: `Skipped the lists in ${showList([...lists], 4)}.` });
    // A null in place of an object or a list has made a column with nothing in it.
    const names = [...this.filled.keys()].filter(
      (name) => this.filled.get(name) || !(nested.has(name) || lists.has(name)),
    );
    this.places = new Map(names.map((name, place) => [name, place]));
    return names;
  }

  cellsOf(record: Record<string, unknown>): string[] {
    const cells = Array<string>(this.places.size).fill("");
    this.spell(record, "", 0, cells);
    return cells;
  }

  private spell(record: Record<string, unknown>, prefix: string, depth: number, cells: string[]): void {
    for (const key of Object.keys(record)) {
      const [name, value] = [prefix + key, record[key]];
      if (isRecord(value) && depth < MOST_DEPTH) this.spell(value, `${name}.`, depth + 1, cells);
      else if (typeof value !== "object" && this.places.has(name))
        cells[this.places.get(name)!] =
          typeof value === "number" ? plainSpelling(value) : String(value ?? "");
    }
  }
}

/** The values of JSON Lines. */
export function jsonLines(text: string, firstLine: number = 1): unknown[] {
  return text.split("\n").flatMap((line, at) => {
    try {
      return line.trim() === "" ? [] : [parseKeepingDigits(line)];
    } catch (cause) {
      throw new Error(
        `The file is neither whole JSON nor JSON Lines: line ${firstLine + at} cannot be read. It may be cut short, so export it again.`,
        { cause },
      );
    }
  });
}

function parseKeepingDigits(text: string): unknown {
  if (!/[:,[]\s*(?:-?\d{16}|NaN|-?Infinity)/.test(text)) return JSON.parse(text);
  return JSON.parse(text.replace(TEXT, (token) => (token[0] === '"' ? token : `"${token}"`)));
}

/** The one value of JSON, or a list of the values of JSON Lines. */
function parse(text: string): unknown {
  try {
    return parseKeepingDigits(text);
  } catch {
    return jsonLines(text);
  }
}

/** Takes a list of records or of rows under a header, such a list inside an object, or columns by name. */
function recordsOf(value: unknown): Record<string, unknown>[] {
  const withNames = (names: unknown[], rows: unknown[][]): Record<string, unknown>[] =>
    rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
  if (Array.isArray(value) && value.every(isRecord)) return value;
  if (Array.isArray(value) && value.every(Array.isArray)) return withNames(value[0], value.slice(1));
  if (isRecord(value)) {
    if (Array.isArray(value.columns) && Array.isArray(value.data) && value.data.every(Array.isArray))
      return withNames(value.columns, value.data);
    const parts = Object.values(value);
    const tables = parts.filter(
      (part): part is Record<string, unknown>[] =>
        Array.isArray(part) && part.length > 0 && part.every(isRecord),
    );
    if (tables.length === 1) return tables[0];
    if (!parts.every((part) => typeof part === "object" && part !== null)) return [value];
    // Columns are lists, or objects keyed by the row, as pandas writes them.
    const keys = Object.keys(parts[0] as object);
    if (
      tables.length === 0 &&
      parts.every((part) => Object.keys(part as object).join() === keys.join()) &&
      keys.every((key) => /^\d+$/.test(key))
    ) {
      return withNames(
        Object.keys(value),
        keys.map((key) => parts.map((part) => (part as Record<string, unknown>)[key])),
      );
    }
  }
  throw new Error(
    'The JSON does not hold one table. Export a list of records, such as [{ "age": 31 }, { "age": 45 }], or one record on each line.',
  );
}
