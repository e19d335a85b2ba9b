/** JSON and JSON Lines, as the rows that the same data would have in CSV. */

import { isRecord, showList } from "../../checks.ts";
import { flattenedNote, type Note, type RowSource } from "./format.ts";
import { checkColumnCount, checkRowCount } from "./limits.ts";
import { plainSpelling } from "./numbers.ts";

const MOST_DEPTH = 8;
/** A string, or a whole number too long to survive as a double. */
const LONG_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;

export function looksLikeJson(text: string): boolean {
  return /^\s*(?:\[\s*[{[]|\{\s*")/.test(text);
}

export function jsonRows(text: string, notes: Note[]): RowSource {
  const records = recordsOf(
    parse(
      /\d{16}/.test(text)
        ? text.replace(LONG_NUMBER, (token) => (token[0] === '"' ? token : `"${token}"`))
        : text,
    ),
  );
  checkRowCount(records.length);
  const places = new Map<string, number>();
  const [nested, lists] = [new Set<string>(), new Set<string>()];
  const spread = (record: object, prefix: string, depth: number, cells: string[]): string[] => {
    for (const [key, value] of Object.entries(record)) {
      const name = prefix + key;
      if (isRecord(value) && depth < MOST_DEPTH) {
        nested.add(name);
        spread(value, `${name}.`, depth + 1, cells);
      } else if (typeof value === "object" && value !== null) lists.add(name);
      else {
        if (!places.has(name)) checkColumnCount(places.set(name, places.size).size);
        cells[places.get(name)!] = typeof value === "number" ? plainSpelling(value) : String(value ?? "");
      }
    }
    return cells;
  };
  const rows = records.map((record) => spread(record, "", 0, []));
  if (nested.size > 0) notes.push(flattenedNote([...nested]));
  if (lists.size > 0) notes.push({ text: `Skipped the lists in ${showList([...lists], 4)}.` });
  // A null in place of an object or a list has made a column with nothing in it.
  const kept = [...places].filter(
    ([name, place]) => !(nested.has(name) || lists.has(name)) || rows.some((cells) => cells[place]),
  );
  return (visit) => {
    visit(
      kept.map(([name]) => name),
      1,
    );
    rows.forEach((cells, row) =>
      visit(
        kept.map(([, place]) => cells[place] ?? ""),
        row + 2,
      ),
    );
  };
}

/** The one value of JSON, or a list of the values of JSON Lines. */
function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text.split("\n").flatMap((line, at) => {
      try {
        return line.trim() === "" ? [] : [JSON.parse(line)];
      } catch (cause) {
        throw new Error(
          `The file is neither whole JSON nor JSON Lines: line ${at + 1} cannot be read. It may be cut short, so export it again.`,
          { cause },
        );
      }
    });
  }
}

/** Takes a list of records or of rows under a header, such a list inside an object, or columns by name. */
function recordsOf(value: unknown): object[] {
  const withNames = (names: unknown[], rows: unknown[][]): object[] =>
    rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
  if (Array.isArray(value) && value.every(isRecord)) return value;
  if (Array.isArray(value) && value.every(Array.isArray)) return withNames(value[0], value.slice(1));
  if (isRecord(value)) {
    if (Array.isArray(value.columns) && Array.isArray(value.data) && value.data.every(Array.isArray))
      return withNames(value.columns, value.data);
    const parts = Object.values(value);
    const tables = parts.filter(
      (part): part is object[] => Array.isArray(part) && part.length > 0 && part.every(isRecord),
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
