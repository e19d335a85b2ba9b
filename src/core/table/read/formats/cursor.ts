import { startsWith } from "../../../bytes.ts";
import { verify } from "../format.ts";

/** Reads a binary file from front to back. Any step past its end throws. */
export class Cursor {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  isLittleEndian: boolean;
  offset: number = 0;

  constructor(bytes: Uint8Array, isLittleEndian: boolean = true) {
    [this.bytes, this.isLittleEndian] = [bytes, isLittleEndian];
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get isAtEnd(): boolean {
    return this.offset === this.bytes.length;
  }

  /** Gives the offset before the step. */
  skip(count: number): number {
    verify(count >= 0 && this.offset + count <= this.bytes.length);
    return (this.offset += count) - count;
  }

  take(count: number): Uint8Array {
    return this.bytes.subarray(this.skip(count), this.offset);
  }

  /** The next bytes, as a file of their own. */
  part(count: number): Cursor {
    return new Cursor(this.take(count), this.isLittleEndian);
  }

  unsigned(width: number): number {
    const start = this.skip(width);
    let value = 0;
    for (let place = 0; place < width; place++)
      value = 256 * value + this.bytes[start + (this.isLittleEndian ? width - 1 - place : place)];
    return value;
  }

  int32(): number {
    return this.view.getInt32(this.skip(4), this.isLittleEndian);
  }

  double(): number {
    return this.view.getFloat64(this.skip(8), this.isLittleEndian);
  }

  /** Steps over `text`, if that is what comes next. */
  accept(text: string): boolean {
    const isNext = startsWith(this.bytes.subarray(this.offset), text);
    if (isNext) this.skip(text.length);
    return isNext;
  }

  /** `count` items, each of which takes at least a byte. */
  list<T>(count: number, read: (place: number) => T): T[] {
    verify(count >= 0 && count <= this.bytes.length - this.offset);
    return Array.from({ length: count }, (_, place) => read(place));
  }
}
