import { checkOptions } from "../../../core/checks.ts";
import { showCount } from "../../../core/format.ts";
import type { Findings, Note, ReadOptions } from "../../../core/table/read/format.ts";
import { checkSize } from "../../../core/table/read/limits.ts";
import { kindsTold, type KnownKinds } from "../../../core/table/read/names.ts";
import { OPTION_CHECKS, readFileAsync, type Reading } from "../../../core/table/read/read-table.ts";
import { bytesBetween, type StoredFile } from "../../../core/table/read/stored-file.ts";
import { openGrids } from "./grids.ts";
import { SettledColumns } from "./settled-columns.ts";

const CELLS_IN_A_BATCH = 1 << 17;

/** `share` is how much of the file has been read. `notes` has only what no earlier batch has said. */
export type Batch = Reading & { share: number; notes: Note[] };

/**
 * Reads separated text, JSON Lines (both also gzipped) and Parquet of any length in constant memory. Other formats
 * come as one batch, within the usual limits. No batch is empty, and all have the same columns.
 */
export async function* readBatches(
  file: StoredFile,
  options: ReadOptions,
  kinds: KnownKinds,
  cellCount: number = CELLS_IN_A_BATCH,
): AsyncGenerator<Batch> {
  checkOptions("readBatches", options, OPTION_CHECKS);
  const findings: Findings = { format: {}, notes: [] };
  const grids = await openGrids(file, options, cellCount);
  if (!grids) {
    checkSize(file.size);
    const reading = await readFileAsync(await bytesBetween(file, 0, file.size), options, findings, { kinds });
    yield { ...reading, share: 1, notes: findings.notes };
    return;
  }
  const said = new Set<string>();
  let columns: SettledColumns | undefined;
  // A batch waits for the next, because the file may end in rows that are skipped with a note.
  let waiting: Batch | undefined;
  for await (const { grid, share, isLast } of grids(findings)) {
    const notes = findings.notes.splice(0);
    if (grid.rowNumbers.length === 0) {
      waiting = { ...waiting!, share, notes: [...waiting!.notes, ...notes] };
      continue;
    }
    const isWhole = isLast && !waiting;
    if (waiting) yield waiting;
    columns ??= new SettledColumns(kindsTold(grid.names, kinds), grids, options, findings, isWhole);
    const ofColumns: Note[] = [];
    const reading = await columns.read(grid, ofColumns);
    for (const note of ofColumns) {
      const gist = isWhole ? note.text : gistOf(note);
      if (!said.has(gist)) notes.push(isWhole ? note : withRows(note, grid.rowNumbers));
      said.add(gist);
    }
    waiting = { ...reading, share, notes };
  }
  yield waiting!;
}

/** A note without its examples and counts. */
function gistOf({ text }: Note): string {
  const [, column, rest] = /^(Column ".*?": )?(.*)$/s.exec(text)!;
  return column + rest.replace(/"(?:[^"\\]|\\.)*"|\bcells?\b|\band\b|\bmore\b|[^\p{L}]/gu, "");
}

/** A note counts only the cells of its own batch. */
function withRows(note: Note, rowNumbers: Int32Array): Note {
  const rows = `in rows ${showCount(rowNumbers[0])} to ${showCount(rowNumbers.at(-1)!)}`;
  return { ...note, text: note.text.replace(/(\([\d,]+ (?:such )?cells?)\)/, `$1 ${rows})`) };
}
