/** SPSS's .sav and .zsav: a dictionary of numbered records, and then the rows. */

import { joined } from "../../../bytes.ts";
import { show } from "../../../checks.ts";
import { isEncoding } from "../decode.ts";
import { type Findings, verify } from "../format.ts";
import { checkRowCount, checkSize } from "../limits.ts";
import { Cursor } from "./cursor.ts";
import { spellDay, spellDouble, spellDuration, spellSeconds } from "./spell.ts";
import { openCases, SLOT, SYSTEM_MISSING } from "./spss-cases.ts";
import { type Dataset, type Decode, textDecoder, type Variable } from "./variables.ts";

const [VARIABLE, VALUE_LABELS, LABELLED_VARIABLES, DOCUMENT, EXTENSION, END] = [2, 3, 4, 6, 7, 999];
const [MACHINE, LONG_NAMES, LONG_STRINGS, ENCODING, STRING_LABELS, STRING_MISSING] = [3, 13, 14, 20, 21, 22];
const HEADER_BYTES = 176;
const CONTINUATION = -1;
/** A longer string is stored as one variable for each 252 bytes of it, though each holds 255. */
const [SEGMENT_BYTES, WIDEST_SEGMENT] = [252, 255];
/** Time is counted in seconds from 14 October 1582. */
const EPOCH = -12_219_379_200;
const DAY_FORMATS = [20, 23, 24, 28, 29, 30, 38, 39];
const MOMENT_FORMATS = [22, 41];
const DURATION_FORMATS = [21, 25, 40];

type Label = [value: Uint8Array, label: Uint8Array];

/** A variable as stored. Its text waits for the encoding, which comes last. A number has width 0. */
type Stored = {
  name: Uint8Array;
  slot: number;
  width: number;
  format: number;
  /** With `hasRange`, the first two are the ends of a range. */
  missing: Uint8Array[];
  hasRange: boolean;
  labels: Label[];
};

type Dictionary = { stored: Stored[]; slots: number; extensions: Map<number, Cursor> };

export function openSpss(bytes: Uint8Array, encoding: string | undefined, findings: Findings): Dataset {
  const file = new Cursor(bytes);
  file.skip(64);
  file.isLittleEndian = file.take(4)[0] !== 0;
  file.skip(4);
  const [compression, weightSlot, rowCount, bias] = [
    file.int32(),
    file.int32() - 1,
    file.int32(),
    file.double(),
  ];
  checkRowCount(rowCount);
  file.skip(HEADER_BYTES - file.offset);
  const { stored, slots, extensions } = readDictionary(file);
  const decodePadded = textDecoder(encoding ?? encodingOf(extensions), findings);
  const decode: Decode = (text) => decodePadded(text).trimEnd();

  const longNames = pairsIn(extensions.get(LONG_NAMES), decode);
  const longWidths = pairsIn(extensions.get(LONG_STRINGS), decode);
  const nameOf = ({ name }: Stored): string => longNames.get(decode(name)) ?? decode(name);
  readStringExtensions(extensions, new Map(stored.map((one) => [nameOf(one), one])), decode);
  const variables: Variable[] = [];
  for (let place = 0; place < stored.length;) {
    const first = stored[place];
    const count = Math.ceil(Number(longWidths.get(decode(first.name)) ?? 1) / SEGMENT_BYTES);
    verify(count >= 1 && place + count <= stored.length);
    const segments = stored.slice(place, (place += count));
    const reading =
      first.width > 0 ? stringReading(segments, decode) : numberReading(first, file.isLittleEndian, decode);
    variables.push({ name: nameOf(first), offset: SLOT * first.slot, ...reading });
    if (first.slot === weightSlot)
      findings.notes.push({
        text: `SPSS weights the rows by ${show(nameOf(first))}. Here each row counts once.`,
        doubt: true,
      });
  }
  const rows = openCases(file, { compression, bias, rowCount }, slots);
  return { variables, rowCount: rowCount < 0 ? lengthOf(rows()) : rowCount, rows };
}

function lengthOf(items: Iterator<unknown>): number {
  let count = 0;
  while (!items.next().done) count++;
  return count;
}

function readDictionary(file: Cursor): Dictionary {
  const bySlot: (Stored | undefined)[] = [];
  const extensions = new Map<number, Cursor>();
  let labelBytes = 0;
  for (let record = file.int32(); record !== END; record = file.int32()) {
    if (record === VARIABLE) bySlot.push(readVariable(file, bySlot.length));
    else if (record === DOCUMENT) file.skip(80 * file.int32());
    else if (record === EXTENSION) extensions.set(file.int32(), file.part(file.int32() * file.int32()));
    else {
      verify(record === VALUE_LABELS);
      const start = file.offset;
      const labels = file.list(file.int32(), (): Label => {
        const [value, length] = [file.take(SLOT), file.unsigned(1)];
        return [value, file.take(paddedTo(SLOT, length + 1) - 1).subarray(0, length)];
      });
      const size = file.offset - start;
      verify(file.int32() === LABELLED_VARIABLES);
      for (const slot of file.list(file.int32(), () => file.int32() - 1)) {
        checkSize((labelBytes += size));
        bySlot[slot]!.labels = labels;
      }
    }
  }
  file.skip(4);
  const stored = bySlot.filter((one) => one !== undefined);
  const endOf = ({ slot, width }: Stored): number => slot + Math.max(1, Math.ceil(width / SLOT));
  verify(
    stored.length > 0 &&
      stored.every((one, place) => endOf(one) === (stored[place + 1]?.slot ?? bySlot.length)),
  );
  return { stored, slots: bySlot.length, extensions };
}

function paddedTo(step: number, length: number): number {
  return step * Math.ceil(length / step);
}

/** Nothing, for a slot into which a string runs on. */
function readVariable(file: Cursor, slot: number): Stored | undefined {
  const [width, hasLabel, missingCount, format] = file.list(5, () => file.int32());
  verify(width >= CONTINUATION && width <= WIDEST_SEGMENT && Math.abs(missingCount) <= 3);
  const name = file.take(SLOT);
  if (hasLabel) file.skip(paddedTo(4, file.int32()));
  const missing = file.list(Math.abs(missingCount), () => file.take(SLOT));
  if (width === CONTINUATION) return undefined;
  return { name, slot, width, format: (format >> 16) & 255, missing, hasRange: missingCount < 0, labels: [] };
}

function encodingOf(extensions: Dictionary["extensions"]): string | undefined {
  const machine = extensions.get(MACHINE);
  const codePage = machine?.list(8, () => machine.int32())[7];
  const named = new TextDecoder().decode(extensions.get(ENCODING)?.bytes);
  return [named, codePage === 65_001 ? "utf-8" : `windows-${codePage}`].find(isEncoding);
}

/** Reads `A=b`, parted by tabs. */
function pairsIn(extension: Cursor | undefined, decode: Decode): Map<string, string> {
  const text = extension ? decode(extension.bytes.filter((byte) => byte !== 0)) : "";
  return new Map(text.split("\t").map((pair) => pair.split("=") as [string, string]));
}

/** A string of more than eight bytes has its labels and missing values apart. */
function readStringExtensions(
  extensions: Dictionary["extensions"],
  byName: Map<string, Stored>,
  decode: Decode,
): void {
  const counted = (part: Cursor): Uint8Array => part.take(part.int32());
  for (const part = extensions.get(STRING_LABELS); part?.isAtEnd === false;) {
    const variable = byName.get(decode(counted(part)));
    part.skip(4);
    const labels = part.list(part.int32(), (): Label => [counted(part), counted(part)]);
    if (variable) variable.labels = labels;
  }
  for (const part = extensions.get(STRING_MISSING); part?.isAtEnd === false;) {
    const variable = byName.get(decode(counted(part)));
    const [count, length] = [part.unsigned(1), part.int32()];
    const missing = part.list(count, (place) => {
      // Some writers repeat the length before each value.
      if (place > 0 && part.view.getInt32(part.offset, part.isLittleEndian) === length) part.skip(4);
      return part.take(length);
    });
    if (variable) variable.missing = missing;
  }
}

type Reading = Pick<Variable, "read" | "labels">;

function stringReading(segments: Stored[], decode: Decode): Reading {
  const missing = segments[0].missing.map(decode);
  return {
    read(row) {
      const parts = segments.map(({ width }) => row.take(paddedTo(SLOT, width)).subarray(0, width));
      const text = decode(parts.length > 1 ? joined(parts) : parts[0]);
      return missing.includes(text) ? "" : text;
    },
    labels: new Map(segments[0].labels.map(([value, label]) => [decode(value), decode(label)])),
  };
}

function numberReading(stored: Stored, isLittleEndian: boolean, decode: Decode): Reading {
  const numberIn = (bytes: Uint8Array): number => new Cursor(bytes, isLittleEndian).double();
  const missing = stored.missing.map(numberIn);
  const [low, high] = stored.hasRange ? missing.splice(0, 2) : [NaN, NaN];
  const spell = spellerOf(stored.format);
  return {
    read(row) {
      const value = row.double();
      return value === SYSTEM_MISSING || missing.includes(value) || (value >= low && value <= high)
        ? ""
        : spell(value);
    },
    labels: new Map(stored.labels.map(([value, label]) => [spell(numberIn(value)), decode(label)])),
  };
}

function spellerOf(format: number): (value: number) => string {
  if (DAY_FORMATS.includes(format)) return (seconds) => spellDay((seconds + EPOCH) / 86_400);
  if (MOMENT_FORMATS.includes(format)) return (seconds) => spellSeconds(seconds, EPOCH);
  return DURATION_FORMATS.includes(format) ? spellDuration : spellDouble;
}
