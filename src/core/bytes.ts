import { show } from "./checks.ts";

export function checkBytes(bytes: unknown): void {
  // `instanceof` would refuse bytes from another frame or context.
  if (Object.prototype.toString.call(bytes) === "[object Uint8Array]") return;
  throw new Error(`bytes must be a Uint8Array with the file's content, but it is ${show(bytes)}.`);
}

/** Whether the bytes, read as Latin-1, begin with `signature`. */
export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return String.fromCharCode(...bytes.subarray(0, signature.length)) === signature;
}

export function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, { length }) => size + length, 0));
  let filled = 0;
  for (const part of parts) {
    whole.set(part, filled);
    filled += part.length;
  }
  return whole;
}

const CRC_OF_BYTE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** The CRC-32 that gzip and zip store. fflate writes it, but neither checks nor exports it. `before` is that of the bytes so far. */
export function crc32(bytes: Uint8Array, before: number = 0): number {
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = CRC_OF_BYTE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
