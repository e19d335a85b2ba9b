import { type FileMetaData, parquetMetadata, parquetSchema, type SchemaTree } from "hyparquet";
import { startsWith } from "../../../bytes.ts";
import { showList } from "../../../checks.ts";
import { asDamage, flattenedNote, type Note, refusal, verify } from "../format.ts";
import { checkSize } from "../limits.ts";
import { blockLength, type Records } from "../records.ts";
import { bytesBetween, type StoredFile } from "../stored-file.ts";
import { CODECS, ColumnReader, type Leaf } from "./parquet-pages.ts";
import { spellerOf } from "./parquet-values.ts";

const KIND = "Parquet file";
const FOOTER_BYTES = 8;

/** `place` counts all of the file's columns, the skipped ones too. */
type PlacedLeaf = Leaf & { place: number };

/** Reads the footer. The pages are read only as the rows are asked for. */
export async function parquetRecords(file: StoredFile, notes: Note[]): Promise<Records> {
  try {
    const metadata = await readFooter(file);
    const leaves = leavesOf(parquetSchema(metadata), notes);
    const groups = metadata.row_groups;
    const chunks = groups.flatMap(({ columns }) => leaves.map(({ place }) => columns[place].meta_data!));
    const other = chunks.find(({ codec }) => !CODECS.includes(codec));
    if (other) {
      verify(other.codec !== undefined);
      throw refusal(
        `The Parquet file is packed with ${other.codec}, which cannot be read here. Write it with Snappy, gzip or Zstandard.`,
      );
    }
    const rowCount = total(groups.map((group) => group.num_rows));
    verify(rowCount === Number(metadata.num_rows));
    return {
      names: leaves.map(({ schemaPath }) => schemaPath.at(-1)!.path.join(".")),
      rowCount,
      byteCount: total(chunks.map((chunk) => chunk.total_uncompressed_size)),
      blocks: blocksOf(file, metadata, leaves),
    };
  } catch (error) {
    throw asDamage(KIND, error);
  }
}

function total(counts: bigint[]): number {
  verify(counts.every((count) => count >= 0));
  return counts.reduce((sum, count) => sum + Number(count), 0);
}

async function readFooter(file: StoredFile): Promise<FileMetaData> {
  const end = await bytesBetween(file, file.size - FOOTER_BYTES, file.size);
  if (startsWith(end.subarray(4), "PARE"))
    throw refusal("The Parquet file is encrypted. Export it without encryption.");
  const length = new DataView(end.buffer, end.byteOffset).getUint32(0, true) + FOOTER_BYTES;
  verify(startsWith(end.subarray(4), "PAR1") && length <= file.size);
  checkSize(length);
  const footer = await bytesBetween(file, file.size - length, file.size);
  return parquetMetadata(new Uint8Array(footer).buffer, { geoparquet: false });
}

/** The fields of a struct become columns. A list or a map has no one value for its row. */
function leavesOf(root: SchemaTree, notes: Note[]): PlacedLeaf[] {
  const leaves: PlacedLeaf[] = [];
  const [nested, skipped] = [new Set<string>(), new Set<string>()];
  let place = 0;
  const visit = (schemaPath: SchemaTree[], skippedAs?: string): void => {
    const { element, children, path } = schemaPath.at(-1)!;
    verify(typeof element.name === "string");
    const isStruct = !element.converted_type && !element.logical_type;
    if (element.repetition_type === "REPEATED" || (children.length > 0 && !isStruct))
      skippedAs ??= path.join(".");
    for (const child of children) visit([...schemaPath, child], skippedAs);
    if (children.length > 0) return;
    const spell = skippedAs === undefined ? spellerOf(element) : undefined;
    if (spell) leaves.push({ schemaPath, spell, place });
    else skipped.add(skippedAs ?? path.join("."));
    if (spell && path.length > 1) nested.add(path[0]);
    place++;
  };
  for (const child of root.children) visit([root, child]);
  if (nested.size > 0) notes.push(flattenedNote([...nested]));
  if (skipped.size > 0)
    notes.push({ text: `Skipped the lists, maps or binary data in ${showList([...skipped], 4)}.` });
  if (leaves.length === 0)
    throw refusal("The Parquet file has no column of single values. Export one row for each person.");
  return leaves;
}

async function* blocksOf(
  file: StoredFile,
  metadata: FileMetaData,
  leaves: PlacedLeaf[],
): AsyncGenerator<string[][]> {
  const step = blockLength(leaves.length);
  try {
    for (const group of metadata.row_groups) {
      const rowCount = Number(group.num_rows);
      const readers = leaves.map(
        (leaf) => new ColumnReader(file, leaf, group.columns[leaf.place].meta_data!, rowCount),
      );
      for (let first = 0; first < rowCount; first += step) {
        const columns: string[][] = [];
        for (const reader of readers) columns.push(await reader.take(Math.min(step, rowCount - first)));
        yield columns[0].map((_, row) => columns.map((cells) => cells[row]));
      }
    }
  } catch (error) {
    throw asDamage(KIND, error);
  }
}
