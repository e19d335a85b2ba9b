/** Stata's .dta, from format 110 (Stata 7) to 119. From 117 on, tags stand around the same parts. */

import { type Findings, refusal, verify } from "../format.ts";
import { checkColumnCount, checkRowCount, checkSize } from "../limits.ts";
import { Cursor } from "./cursor.ts";
import { spellDay, spellDouble, spellFloat, spellSeconds } from "./spell.ts";
import { type Dataset, type Decode, textDecoder } from "./variables.ts";

const RELEASES = [110, 111, 113, 114, 115, 117, 118, 119];
const DAYS_FROM_1960_TO_1970 = 3653;
const MAP_BYTES = 14 * 8;
const LONG_STRING = 32_768;
const WIDEST_STRING = 2045;
const BINARY = 129;

/** In the order of their codes. Each type keeps its values from `missing` up for "." and ".a" to ".z". */
const NUMBER_TYPES = [
  { letter: "b", width: 1, missing: 101, get: "getInt8" },
  { letter: "i", width: 2, missing: 32_741, get: "getInt16" },
  { letter: "l", width: 4, missing: 2_147_483_621, get: "getInt32" },
  { letter: "f", width: 4, missing: 2 ** 127, get: "getFloat32" },
  { letter: "d", width: 8, missing: 2 ** 1023, get: "getFloat64" },
] as const;
const LETTERED_MISSING_VALUES = 26;

type NumberType = (typeof NUMBER_TYPES)[number];
/** A number, a string of this width, or a reference to a long string. */
type Type = NumberType | { width: number; isLong?: boolean };

export function openStata(bytes: Uint8Array, encoding: string | undefined, findings: Findings): Dataset {
  const file = new Cursor(bytes);
  const { release, width, rowCount } = readHeader(file);
  checkColumnCount(width);
  checkRowCount(rowCount);
  verify(width > 0);
  const decode = textDecoder(release >= 118 ? "utf-8" : encoding, findings);
  const nameBytes = release >= 118 ? 129 : 33;
  const section = <T>(tag: string, read: () => T): T => (release >= 117 ? inTag(file, tag, read) : read());
  const texts = (tag: string, length: number): string[] =>
    section(tag, () => file.list(width, () => decode(file.take(length))));

  const types = section("variable_types", () => file.list(width, () => readType(file, release)));
  const names = texts("varnames", nameBytes);
  section("sortlist", () => file.skip((width + 1) * (release === 119 ? 4 : 2)));
  const formats = texts("formats", release >= 118 ? 57 : release >= 114 ? 49 : 12);
  const labelNames = texts("value_label_names", nameBytes);
  section("variable_labels", () => file.skip(width * (release >= 118 ? 321 : 81)));
  section("characteristics", () => skipCharacteristics(file, release));
  let rowBytes = 0;
  const offsets = types.map((type) => (rowBytes += type.width) - type.width);
  const data = section("data", () => file.part(rowCount * rowBytes));
  const longStrings =
    release >= 117 ? section("strls", () => readLongStrings(file, release, decode)) : new Map();
  const labels = section("value_labels", () => readLabels(file, release, nameBytes, decode));
  verify(release < 117 || file.accept("</stata_dta>"));

  const readerOf = (type: Type, format: string): ((row: Cursor) => string) => {
    if ("get" in type) return numberReader(type, format, release);
    if (!type.isLong) return (row) => decode(row.take(type.width));
    const columnBytes = release === 117 ? 4 : release - 116;
    return (row) => {
      const key = `${row.unsigned(columnBytes)} ${row.unsigned(8 - columnBytes)}`;
      verify(key === "0 0" || longStrings.has(key));
      return longStrings.get(key) ?? "";
    };
  };
  return {
    variables: types.map((type, place) => ({
      name: names[place],
      offset: offsets[place],
      read: readerOf(type, formats[place]),
      labels: labels.get(labelNames[place]),
    })),
    rowCount,
    *rows() {
      for (let row = 0; row < rowCount; row++) {
        data.offset = row * rowBytes;
        yield data;
      }
    },
  };
}

function inTag<T>(file: Cursor, tag: string, read: () => T): T {
  verify(file.accept(`<${tag}>`));
  const value = read();
  verify(file.accept(`</${tag}>`));
  return value;
}

function readHeader(file: Cursor): { release: number; width: number; rowCount: number } {
  const word = (): string => String.fromCharCode(...file.take(3));
  const hasTags = file.accept("<stata_dta><header>");
  const release = hasTags ? Number(inTag(file, "release", word)) : file.unsigned(1);
  verify(release > 100);
  if (!RELEASES.includes(release))
    throw refusal(
      `The Stata file has format ${release}, which cannot be read here. In Stata, save it with saveold.`,
    );
  if (!hasTags) {
    file.isLittleEndian = file.take(3)[0] === 2;
    const [width, rowCount] = [file.unsigned(2), file.unsigned(4)];
    file.skip(81 + 18);
    return { release, width, rowCount };
  }
  file.isLittleEndian = inTag(file, "byteorder", word) === "LSF";
  const width = inTag(file, "K", () => file.unsigned(release === 119 ? 4 : 2));
  const rowCount = inTag(file, "N", () => file.unsigned(release === 117 ? 4 : 8));
  inTag(file, "label", () => file.skip(file.unsigned(release === 117 ? 1 : 2)));
  inTag(file, "timestamp", () => file.skip(file.unsigned(1)));
  verify(file.accept("</header>"));
  inTag(file, "map", () => file.skip(MAP_BYTES));
  return { release, width, rowCount };
}

function readType(file: Cursor, release: number): Type {
  const code = file.unsigned(release >= 117 ? 2 : 1);
  if (code === LONG_STRING) return { width: 8, isLong: true };
  const number =
    release === 110
      ? NUMBER_TYPES.find(({ letter }) => letter.charCodeAt(0) === code)
      : NUMBER_TYPES[release >= 117 ? 65_530 - code : code - 251];
  const width = release === 110 ? code - 127 : code;
  verify(number !== undefined || (width > 0 && width <= WIDEST_STRING));
  return number ?? { width };
}

function skipCharacteristics(file: Cursor, release: number): void {
  if (release < 117) {
    while (file.unsigned(1) !== 0) file.skip(file.unsigned(4));
    file.skip(4);
  }
  while (file.accept("<ch>")) {
    file.skip(file.unsigned(4));
    verify(file.accept("</ch>"));
  }
}

/** By the column and the row in which each first stands. */
function readLongStrings(file: Cursor, release: number, decode: Decode): Map<string, string> {
  const strings = new Map<string, string>();
  while (file.accept("GSO")) {
    const key = `${file.unsigned(4)} ${file.unsigned(release === 117 ? 4 : 8)}`;
    const [kind, content] = [file.unsigned(1), file.take(file.unsigned(4))];
    strings.set(key, kind === BINARY && content.includes(0) ? "" : decode(content));
  }
  return strings;
}

/** Each set of value labels by its name. */
function readLabels(
  file: Cursor,
  release: number,
  nameBytes: number,
  decode: Decode,
): Map<string, Map<string, string>> {
  const sets = new Map<string, Map<string, string>>();
  let size = 0;
  while (release >= 117 ? file.accept("<lbl>") : !file.isAtEnd) {
    const [length, name] = [file.unsigned(4), decode(file.take(nameBytes + 3))];
    const table = file.part(length);
    const [count, textBytes] = [table.unsigned(4), table.unsigned(4)];
    const starts = table.list(count, () => table.unsigned(4));
    const codes = table.list(count, () => String(table.int32()));
    const text = table.take(textBytes);
    const labels = starts.map((start, place): [string, string] => {
      const label = decode(text.subarray(start));
      // Any number of labels may start in the same text.
      checkSize((size += label.length));
      return [codes[place], label];
    });
    if (name !== "") sets.set(name, new Map(labels));
    verify(release < 117 || file.accept("</lbl>"));
  }
  return sets;
}

function numberReader(
  { width, missing, get, letter }: NumberType,
  format: string,
  release: number,
): (row: Cursor) => string {
  const spell = dateSpeller(format) ?? (letter === "f" ? spellFloat : spellDouble);
  const firstMissing = release < 113 ? missing + LETTERED_MISSING_VALUES : missing;
  return (row) => {
    const value = row.view[get](row.offset, row.isLittleEndian);
    row.skip(width);
    return value < firstMissing ? spell(value) : "";
  };
}

/** Stata counts from 1960, in the unit that the format names. A period is read as its first day. */
function dateSpeller(format: string): ((value: number) => string) | undefined {
  const day = (year: number, month: number, days: number = 0): string =>
    spellDay(Date.UTC(1960, 12 * year + month, 1 + days) / 86_400_000);
  const spellers: Record<string, (value: number) => string> = {
    tc: (milliseconds) => spellSeconds(milliseconds / 1000, -86_400 * DAYS_FROM_1960_TO_1970),
    td: (days) => spellDay(days - DAYS_FROM_1960_TO_1970),
    tw: (weeks) => day(Math.floor(weeks / 52), 0, 7 * (weeks - 52 * Math.floor(weeks / 52))),
    tm: (months) => day(0, months),
    tq: (quarters) => day(0, 3 * quarters),
    th: (halves) => day(0, 6 * halves),
  };
  const unit = /^%-?(t[cCdwmqh]|d)/.exec(format)?.[1].toLowerCase();
  return unit === undefined ? undefined : spellers[unit === "d" ? "td" : unit];
}
