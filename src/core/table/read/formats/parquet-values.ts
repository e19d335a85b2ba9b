/** Parquet's types as text. hyparquet's own conversions round decimals and timestamps, and leave times as counts. */

import type { SchemaElement } from "hyparquet";
import { parseFloat16 } from "hyparquet/src/convert.js";
import { couldBeThousands } from "../numbers.ts";
import { spellClock, spellDay, spellDouble, spellFloat, spellMoment } from "./spell.ts";

/** Takes a value as it is stored: a boolean, a number, a bigint or bytes, by the column's physical type. */
export type Speller = (value: never) => string;

const TICKS_IN_A_SECOND = { MILLIS: 1000n, MICROS: 1_000_000n, NANOS: 1_000_000_000n };
const JULIAN_DAY_OF_1970 = 2_440_588n;
/** Decimals have at most 76 digits, in 32 bytes. */
const MOST_DECIMAL_DIGITS = 76;
const MOST_DECIMAL_BYTES = 32;
const NOT_VALUES = ["BSON", "INTERVAL", "GEOMETRY", "GEOGRAPHY"];

const utf8 = new TextDecoder();

/** Nothing, for a column of what no cell can hold. */
export function spellerOf(element: SchemaElement): Speller | undefined {
  const { type, logical_type: logical, converted_type: converted = "" } = element;
  const meaning: string = logical?.type ?? converted.replace(/_(?:MILLIS|MICROS)$/, "");
  if (NOT_VALUES.includes(meaning)) return undefined;
  if (meaning === "DECIMAL") {
    const scale = logical?.type === "DECIMAL" ? logical.scale : (element.scale ?? 0);
    if (!(scale >= 0 && scale <= MOST_DECIMAL_DIGITS)) throw new RangeError("No decimal has this scale.");
    return (value: number | bigint | Uint8Array) => spellDecimal(value, scale);
  }
  if (meaning === "DATE") return spellDay;
  if (meaning === "TIME" || meaning === "TIMESTAMP") {
    const unit =
      logical && "unit" in logical ? logical.unit : converted.endsWith("MILLIS") ? "MILLIS" : "MICROS";
    const spell = meaning === "TIME" ? spellClock : spellMoment;
    return (ticks: number | bigint) => spell(...inSeconds(BigInt(ticks), TICKS_IN_A_SECOND[unit]));
  }
  if (meaning === "UUID") return spellUuid;
  if (meaning === "FLOAT16") return (bytes: Uint8Array) => spellFloat(parseFloat16(bytes)!);
  if (logical?.type === "INTEGER" ? !logical.isSigned : converted.startsWith("UINT"))
    return (value: number | bigint) => String(BigInt.asUintN(type === "INT64" ? 64 : 32, BigInt(value)));
  if (type === "INT96") return spellInt96;
  if (type === "FLOAT") return spellFloat;
  if (type === "DOUBLE") return spellDouble;
  if (type === "BYTE_ARRAY") return (bytes: Uint8Array) => utf8.decode(bytes);
  return type === "FIXED_LEN_BYTE_ARRAY" ? undefined : String;
}

function inSeconds(ticks: bigint, perSecond: bigint): [seconds: number, nanoseconds: number] {
  const rest = ((ticks % perSecond) + perSecond) % perSecond;
  return [Number((ticks - rest) / perSecond), Number(rest * (TICKS_IN_A_SECOND.NANOS / perSecond))];
}

/** Spark's timestamp: a Julian day above 64 bits of nanoseconds. */
function spellInt96(value: bigint): string {
  const { NANOS } = TICKS_IN_A_SECOND;
  const ticks = ((value >> 64n) - JULIAN_DAY_OF_1970) * 86_400n * NANOS + BigInt.asIntN(64, value);
  return spellMoment(...inSeconds(ticks, NANOS));
}

function hexOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function spellUuid(bytes: Uint8Array): string {
  return hexOf(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

function spellDecimal(stored: number | bigint | Uint8Array, scale: number): string {
  if (typeof stored === "object" && stored.length > MOST_DECIMAL_BYTES)
    throw new RangeError("No decimal is this long.");
  const whole = String(
    typeof stored === "object" ? BigInt.asIntN(8 * stored.length, BigInt(`0x0${hexOf(stored)}`)) : stored,
  );
  if (scale === 0) return whole;
  const digits = whole.replace("-", "").padStart(scale + 1, "0");
  const text = `${whole[0] === "-" ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  return couldBeThousands(text) ? `${text}0` : text;
}
