/**
 * One column of one row group, a page at a time. hyparquet decodes the pages. Its own loop over them holds a
 * whole row group, believes every count in the file and checks no CRC, so the loop is ours.
 */

import { Gunzip } from "fflate";
import { decompress as fromZstandard } from "fzstd";
import type { ColumnMetaData, SchemaTree } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage, readDataPage, readDataPageV2 } from "hyparquet/src/datapage.js";
import { readPlain } from "hyparquet/src/plain.js";
import { getMaxDefinitionLevel } from "hyparquet/src/schema.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import type { ColumnDecoder, DataReader, Encoding, PageHeader } from "hyparquet/src/types.js";
import { crc32 } from "../../../bytes.ts";
import { verify } from "../format.ts";
import { GZIP_SLICE } from "../gzip.ts";
import { checkSize } from "../limits.ts";
import { bytesBetween, type StoredFile } from "../stored-file.ts";
import type { Speller } from "./parquet-values.ts";

/** A page's header is a few bytes, unless it quotes long values as its least and greatest. */
const HEADER_BYTES = [1 << 10, 1 << 22];
const MOST_VALUES_IN_A_PAGE = 1 << 24;
/** Writers pad the last run of a page, DuckDB to 256 values. */
const MOST_PADDING = 1 << 10;
const MOST_IN_A_DELTA_BLOCK = 1 << 20;

const COMPRESSORS = {
  GZIP(packed: Uint8Array, size: number): Uint8Array {
    const page = new Uint8Array(size);
    let filled = 0;
    // In slices, so that a page which unpacks to more than it says fails early.
    const stream = new Gunzip((part) => {
      page.set(part, filled);
      filled += part.length;
    });
    for (let at = 0; at < packed.length; at += GZIP_SLICE)
      stream.push(packed.subarray(at, at + GZIP_SLICE), at + GZIP_SLICE >= packed.length);
    return page.subarray(0, filled);
  },
  ZSTD: (packed: Uint8Array, size: number): Uint8Array => fromZstandard(packed, new Uint8Array(size)),
};

export const CODECS: readonly string[] = ["UNCOMPRESSED", "SNAPPY", ...Object.keys(COMPRESSORS)];

/** A column of single values, with the groups that it lies in from the root down. */
export type Leaf = { schemaPath: SchemaTree[]; spell: Speller };

/** `levels` tells which rows have a value. It is empty where all do. */
type Page = { length: number; levels: ArrayLike<number>; values: ArrayLike<unknown>; spell: Speller };

export class ColumnReader {
  private readonly file: StoredFile;
  private readonly leaf: Leaf;
  private readonly chunk: ColumnMetaData;
  private readonly fullLevel: number;
  private offset: number;
  private rowsLeft: number;
  private bytesLeft: number;
  private dictionary: string[] = [];
  private page: Page = { length: 0, levels: [], values: [], spell: String };
  private row: number = 0;
  private value: number = 0;

  constructor(file: StoredFile, leaf: Leaf, chunk: ColumnMetaData, rowCount: number) {
    [this.file, this.leaf, this.chunk, this.rowsLeft] = [file, leaf, chunk, rowCount];
    this.fullLevel = getMaxDefinitionLevel(leaf.schemaPath);
    this.offset = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    this.bytesLeft = Number(chunk.total_uncompressed_size);
    verify(chunk.type === leaf.schemaPath.at(-1)!.element.type && Number(chunk.num_values) === rowCount);
  }

  /** The next cells. */
  async take(count: number): Promise<string[]> {
    const cells: string[] = [];
    while (cells.length < count) {
      if (this.row === this.page.length) await this.turnPage();
      const { length, levels, values, spell } = this.page;
      for (; this.row < length && cells.length < count; this.row++) {
        const isNull = levels.length > 0 && levels[this.row] !== this.fullLevel;
        verify(isNull || this.value < values.length);
        cells.push(isNull ? "" : spell(values[this.value++] as never));
      }
    }
    return cells;
  }

  private async turnPage(): Promise<void> {
    const header = await this.nextHeader();
    const { compressed_page_size: packedSize, uncompressed_page_size: size, crc } = header;
    this.bytesLeft -= size;
    verify(packedSize >= 0 && size >= 0 && this.bytesLeft >= 0);
    checkSize(Math.max(size, packedSize));
    const packed = await bytesBetween(this.file, this.offset, (this.offset += packedSize));
    verify(packed.length === packedSize && (crc === undefined || crc32(packed) === crc >>> 0));
    if (header.type === "DICTIONARY_PAGE") this.readDictionary(header, packed);
    else if (header.type !== "INDEX_PAGE") this.readValues(header, packed);
  }

  private async nextHeader(): Promise<PageHeader> {
    let failure: unknown;
    for (const length of HEADER_BYTES) {
      const reader = readerOf(await bytesBetween(this.file, this.offset, this.offset + length));
      try {
        const header = parquetHeader(reader);
        this.offset += reader.offset;
        return header;
      } catch (error) {
        failure = error;
      }
    }
    throw failure;
  }

  /** The bytes are the page's own, so that a length which runs past the page fails. */
  private unpacked(packed: Uint8Array, size: number): Uint8Array {
    if (size === 0) return new Uint8Array(0);
    const bytes = decompressPage(packed, size, this.chunk.codec, COMPRESSORS);
    return bytes === packed ? new Uint8Array(bytes) : bytes;
  }

  private readDictionary(header: PageHeader, packed: Uint8Array): void {
    const bytes = this.unpacked(packed, header.uncompressed_page_size);
    const count = header.dictionary_page_header!.num_values;
    verify(count >= 0 && count <= Math.min(bytes.length + 1, MOST_VALUES_IN_A_PAGE));
    const { type_length: width } = this.leaf.schemaPath.at(-1)!.element;
    const values: ArrayLike<unknown> = readPlain(readerOf(bytes), this.chunk.type, count, width);
    this.dictionary = Array.from(values, (value) => this.leaf.spell(value as never));
  }

  private readValues(header: PageHeader, packed: Uint8Array): void {
    const { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: size } = header;
    const { num_values: length, encoding } = (first ?? second)!;
    verify(length >= 0 && length <= Math.min(this.rowsLeft, MOST_VALUES_IN_A_PAGE));
    this.rowsLeft -= length;

    let bytes: Uint8Array;
    let [levelsStart, levelsEnd] = [0, 0];
    if (first) {
      bytes = this.unpacked(packed, size);
      if (this.fullLevel > 0) [levelsStart, levelsEnd] = [4, 4 + readerOf(bytes).view.getUint32(0, true)];
    } else {
      // The second kind of page packs its values, but not its levels.
      levelsStart = second!.repetition_levels_byte_length;
      levelsEnd = levelsStart + second!.definition_levels_byte_length;
      verify(levelsStart >= 0 && levelsEnd >= levelsStart && second!.num_nulls >= 0);
      const rest = packed.subarray(levelsEnd);
      bytes = new Uint8Array(size);
      bytes.set(packed.subarray(0, levelsEnd));
      bytes.set(second!.is_compressed ? this.unpacked(rest, size - levelsEnd) : rest, levelsEnd);
    }
    const levelBits = 32 - Math.clz32(this.fullLevel);
    if (levelBits > 0) verify(countRuns(bytes.subarray(levelsStart, levelsEnd), levelBits, length) >= length);
    checkValues(bytes.subarray(levelsEnd), encoding, length);

    const { schemaPath, spell } = this.leaf;
    const { element } = schemaPath.at(-1)!;
    const decoder = { type: this.chunk.type, element, schemaPath, codec: "UNCOMPRESSED" } as ColumnDecoder;
    const { definitionLevels: levels, dataPage: values } = first
      ? readDataPage(bytes, first, decoder)
      : readDataPageV2(bytes, header, decoder);
    const lookUp = (index: number): string => {
      verify(index >= 0 && index < this.dictionary.length);
      return this.dictionary[index];
    };
    this.page = { length, levels, values, spell: encoding.endsWith("_DICTIONARY") ? lookUp : spell };
    [this.row, this.value] = [0, 0];
  }
}

function readerOf(bytes: Uint8Array): DataReader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

/** Five bytes can ask for a run of two billion values, and the decoder would write them all. */
function countRuns(bytes: Uint8Array, bits: number, wanted: number): number {
  const reader = readerOf(bytes);
  let count = 0;
  while (count < wanted && reader.offset < bytes.length) {
    const header = readVarInt(reader);
    const isPacked = header & 1;
    const run = (header >>> 1) * (isPacked ? 8 : 1);
    verify(run <= wanted + MOST_PADDING);
    reader.offset += Math.ceil((bits * (isPacked ? run : 1)) / 8);
    count += run;
  }
  return count;
}

function checkValues(bytes: Uint8Array, encoding: Encoding, length: number): void {
  if (bytes.length === 0) return;
  if (encoding === "RLE") countRuns(bytes.subarray(4), 1, length);
  else if (encoding.endsWith("_DICTIONARY")) {
    verify(bytes[0] <= 32);
    countRuns(bytes.subarray(1), bytes[0], length);
  } else if (encoding.startsWith("DELTA_")) {
    const reader = readerOf(bytes);
    const [block, parts] = [readVarInt(reader), readVarInt(reader)];
    verify(parts > 0 && block >= parts && block <= MOST_IN_A_DELTA_BLOCK);
  }
}
