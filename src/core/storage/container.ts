/** The bytes of a model file: see docs/model-format.md. */
import { crc32, startsWith } from "../bytes.ts";

const SIGNATURE = "UPLIFTLB";
const VERSION = 1;
const VERSION_AT = 8;
const JSON_LENGTH_AT = 12;
const JSON_AT = 16;
const CHECKSUM_BYTES = 4;

const ARRAY_TYPES = { u8: Uint8Array, i32: Int32Array, f32: Float32Array, f64: Float64Array };
type ArrayType = keyof typeof ARRAY_TYPES;

export function damagedModel(why: string): Error {
  return new Error(`The model file is damaged: ${why}. Save the model again, or use another copy.`);
}

/** Packs plain data. Typed arrays go after the JSON as they are in memory, which is little-endian wherever JavaScript runs today. */
export function pack(content: object): Uint8Array {
  const arrays: Uint8Array[] = [];
  let arrayBytes = 0;
  const json = JSON.stringify(content, (_, value: unknown) => {
    if (typeof value === "number" && (!Number.isFinite(value) || Object.is(value, -0))) {
      return { $number: value === 0 ? "-0" : String(value) };
    }
    if (!ArrayBuffer.isView(value)) return value;
    const [type, { BYTES_PER_ELEMENT }] = Object.entries(ARRAY_TYPES).find(
      ([, { name }]) => name === value.constructor.name,
    )!;
    const reference = { $array: [type, arrayBytes, value.byteLength / BYTES_PER_ELEMENT] };
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    arrayBytes += value.byteLength;
    return reference;
  });
  const text = new TextEncoder().encode(json);
  const bytes = new Uint8Array(JSON_AT + text.length + arrayBytes + CHECKSUM_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(SIGNATURE));
  view.setUint32(VERSION_AT, VERSION, true);
  view.setUint32(JSON_LENGTH_AT, text.length, true);
  let filled = JSON_AT;
  for (const part of [text, ...arrays]) {
    bytes.set(part, filled);
    filled += part.length;
  }
  view.setUint32(filled, crc32(bytes.subarray(0, filled)), true);
  return bytes;
}

export function isModelFile(bytes: Uint8Array): boolean {
  return startsWith(bytes, SIGNATURE);
}

export function unpackContent(bytes: Uint8Array): unknown {
  if (!isModelFile(bytes))
    throw new Error("This is not an Uplift Lab model. Choose a file that was saved as one.");
  const end = bytes.length - CHECKSUM_BYTES;
  if (end < JSON_AT) throw damagedModel("it is cut short");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = view.getUint32(VERSION_AT, true);
  if (version > VERSION) {
    throw new Error(
      `The model file has format version ${version}, and this Uplift Lab reads up to ${VERSION}. Update Uplift Lab.`,
    );
  }
  if (version < 1 || view.getUint32(end, true) !== crc32(bytes.subarray(0, end)))
    throw damagedModel("it is cut short or altered");

  const arraysAt = JSON_AT + view.getUint32(JSON_LENGTH_AT, true);
  let next = arraysAt;
  // Arrays must follow one another, so a small file cannot ask for much memory.
  const arrayOf = ([type, offset, length]: unknown[]): unknown => {
    const Kind = ARRAY_TYPES[type as ArrayType];
    const start = next;
    next += Number(length) * Kind.BYTES_PER_ELEMENT;
    if (offset !== start - arraysAt || !(next >= start && next <= end))
      throw new RangeError("An array is out of place.");
    return new Kind(new Uint8Array(bytes.subarray(start, next)).buffer);
  };
  try {
    return JSON.parse(new TextDecoder().decode(bytes.subarray(JSON_AT, arraysAt)), (_, value) => {
      if (Array.isArray(value?.$array)) return arrayOf(value.$array);
      return typeof value?.$number === "string" ? Number(value.$number) : value;
    });
  } catch {
    throw damagedModel("its content cannot be read");
  }
}
