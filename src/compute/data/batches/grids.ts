/** The cells of a file of any length, some thousands of rows at a time. */

import { isRecord } from "../../../core/checks.ts";
import { decodeText } from "../../../core/table/read/decode.ts";
import { DelimitedParser } from "../../../core/table/read/delimited.ts";
import type { Findings, ReadOptions, RowSource } from "../../../core/table/read/format.ts";
import { GridGatherer } from "../../../core/table/read/gather.ts";
import type { Grid } from "../../../core/table/read/grid.ts";
import { GZIP_NOTE } from "../../../core/table/read/gzip.ts";
import { JsonFields, jsonLines, looksLikeJson } from "../../../core/table/read/json.ts";
import { checkColumnCount } from "../../../core/table/read/limits.ts";
import { openParquet } from "../../../core/table/read/on-demand.ts";
import type { StoredFile } from "../../../core/table/read/stored-file.ts";
import { formatOf } from "../../../core/table/read/unpack.ts";
import { chunksOf, isGzipped, type Piece, piecesOf } from "./text-pieces.ts";

/** Long cells end a batch before it has its number of them. */
const MOST_CHARACTERS_IN_A_BATCH = 1 << 23;

/** One pass over a file. It may be made again, to look ahead. */
export type Grids = (findings: Findings) => AsyncGenerator<{ grid: Grid; share: number; isLast: boolean }>;

type Rows = AsyncGenerator<{ source: RowSource; share: number }>;

/** Nothing, for a format that can only be read whole. */
export async function openGrids(
  file: StoredFile,
  options: ReadOptions,
  cellCount: number,
): Promise<Grids | undefined> {
  const head = (await chunksOf(file).next()).value!.bytes;
  const format = formatOf(head);
  if (format === "Parquet" && !(await isGzipped(file)))
    return (findings) =>
      inBatches(parquetRows(file, findings), new GridGatherer(1, findings, true), cellCount);
  if (format !== "text") return undefined;
  const text = decodeText(head, options.encoding, { format: {}, notes: [] });
  if (!looksLikeJson(text)) {
    return (findings) =>
      inBatches(
        delimitedRows(file, options, findings),
        new GridGatherer(options.headerRow, findings, false),
        cellCount,
      );
  }
  if (!isJsonLines(text)) return undefined;
  const fields = new JsonFields();
  for await (const piece of piecesOf(file, options.encoding, { format: {}, notes: [] }))
    for (const record of recordsIn(piece)) fields.survey(record);
  return (findings) =>
    inBatches(jsonRows(file, options, findings, fields), new GridGatherer(1, findings, true), cellCount);
}

async function* inBatches(rows: Rows, gatherer: GridGatherer, cellCount: number): ReturnType<Grids> {
  for await (const { source, share } of rows) {
    source(gatherer.visit);
    const grid = gatherer.takeBatch(cellCount, MOST_CHARACTERS_IN_A_BATCH);
    if (grid) yield { grid, share, isLast: false };
  }
  yield { grid: gatherer.finish(), share: 1, isLast: true };
}

async function* parquetRows(file: StoredFile, findings: Findings): Rows {
  const { names, rowCount, blocks } = await openParquet(file, findings);
  checkColumnCount(names.length);
  let row = 1;
  yield { source: (visit) => visit(names, row), share: 0 };
  for await (const rows of blocks) {
    const share = (row - 1 + rows.length) / rowCount;
    yield { source: (visit) => rows.forEach((cells) => visit(cells, ++row)), share };
  }
}

async function* delimitedRows(file: StoredFile, options: ReadOptions, findings: Findings): Rows {
  if (await isGzipped(file)) findings.notes.push(GZIP_NOTE);
  let parser: DelimitedParser | undefined;
  for await (const { text, share, isLast } of piecesOf(file, options.encoding, findings)) {
    parser ??= new DelimitedParser(text, options.separator, findings);
    yield { source: parser.rowsOf(text, isLast), share };
  }
}

async function* jsonRows(
  file: StoredFile,
  options: ReadOptions,
  findings: Findings,
  fields: JsonFields,
): Rows {
  if (await isGzipped(file)) findings.notes.push(GZIP_NOTE);
  let row = 1;
  yield { source: (visit) => visit(fields.settle(findings.notes), row), share: 0 };
  for await (const piece of piecesOf(file, options.encoding, findings)) {
    const records = recordsIn(piece);
    yield {
      source: (visit) => records.forEach((record) => visit(fields.cellsOf(record), ++row)),
      share: piece.share,
    };
  }
}

/** Whether the first line is a whole record, and another follows. */
function isJsonLines(head: string): boolean {
  const firstLine = /^\s*(\{[^\n]*)\n\s*\{/.exec(head)?.[1];
  try {
    return firstLine !== undefined && isRecord(jsonLines(firstLine)[0]);
  } catch {
    return false;
  }
}

function recordsIn({ text, firstLine }: Piece): Record<string, unknown>[] {
  const values = jsonLines(text, firstLine);
  if (values.every(isRecord)) return values;
  throw new Error('A line of the file is not a record. Export one on each line, such as { "age": 31 }.');
}
