import { Gunzip } from "fflate";
import { crc32, joined } from "../../bytes.ts";
import { damaged, type Note } from "./format.ts";

/** Deflate packs at most about 1,000 to 1, so a slice of this size unpacks to no more than 16 MB. */
export const GZIP_SLICE: number = 1 << 14;
const TRAILER_BYTES = 8;
/** The end of a member that is nothing but zeros: the trailer of an empty one, and a byte before it. */
const MOST_LAST_ZEROS = TRAILER_BYTES + 1;

export const GZIP_NOTE: Note = { text: "Unpacked the file from gzip." };

/** Unpacks gzip a slice at a time, and holds each member to its checksum, which fflate does not. */
export class GzipReader {
  private readonly stream: Gunzip;
  private parts: Uint8Array[] = [];
  private crc: number = 0;
  private size: number = 0;
  private pushed: number = 0;
  /** The bytes that were pushed last. */
  private recent: Uint8Array = new Uint8Array(0);
  /** Tapes and some tools pad a file with zeros, so zeros are held back until something else follows. */
  private zeros: number = 0;

  constructor() {
    this.stream = new Gunzip((part) => {
      this.parts.push(part);
      this.crc = crc32(part, this.crc);
      this.size += part.length;
    });
    this.stream.onmember = (start) => {
      if (!this.hasTrailerBefore(this.recent.length - (this.pushed - start))) throw damaged("gzip file");
      [this.crc, this.size] = [0, 0];
    };
  }

  /** What the next slice of the file unpacks to. */
  push(slice: Uint8Array): Uint8Array[] {
    const end = slice.findLastIndex((byte) => byte !== 0) + 1;
    this.parts = [];
    if (end > 0) {
      const bytes = new Uint8Array(this.zeros + end);
      bytes.set(slice.subarray(0, end), this.zeros);
      this.recent = joined([this.recent.subarray(-GZIP_SLICE), bytes]);
      this.pushed += bytes.length;
      this.zeros = 0;
      try {
        this.stream.push(bytes);
      } catch (cause) {
        throw damaged("gzip file", cause);
      }
    }
    this.zeros += slice.length - end;
    return this.parts;
  }

  finish(): void {
    const written = this.recent.length;
    this.recent = joined([this.recent, new Uint8Array(Math.min(this.zeros, MOST_LAST_ZEROS))]);
    for (let end = written; end <= this.recent.length; end++) if (this.hasTrailerBefore(end)) return;
    throw damaged("gzip file");
  }

  private hasTrailerBefore(end: number): boolean {
    if (end < TRAILER_BYTES) return false;
    const trailer = new DataView(this.recent.buffer, end - TRAILER_BYTES);
    return trailer.getUint32(0, true) === this.crc && trailer.getUint32(4, true) === this.size >>> 0;
  }
}
