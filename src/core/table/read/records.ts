/** Formats that name their columns and type their values. Each value is spelled as in CSV, so that one set of rules reads them all. */

import type { Findings } from "./format.ts";
import { GridGatherer } from "./gather.ts";
import type { Grid } from "./grid.ts";
import { checkColumnCount, checkRowCount, checkSize } from "./limits.ts";

/** The longest spelling of a number or a date, which takes only eight bytes in the file. */
const LONGEST_VALUE = 30;

export type Records = {
  names: string[];
  /** What the file says of itself, before anything is unpacked. */
  rowCount: number;
  byteCount: number;
  /** The rows, some thousands at a time. */
  blocks: Iterable<string[][]> | AsyncIterable<string[][]>;
};

/** How many rows of this width make a block. */
export function blockLength(width: number): number {
  return Math.ceil(2 ** 14 / Math.max(1, width));
}

export async function gatherRecords(
  { names, rowCount, byteCount, blocks }: Records,
  findings: Findings,
  onProgress: (share: number) => void,
): Promise<Grid> {
  checkColumnCount(names.length);
  checkRowCount(rowCount);
  checkSize(Math.max(byteCount, rowCount * names.length));
  const gatherer = new GridGatherer(1, findings, true);
  let [row, size] = [1, 0];
  gatherer.visit(names, row);
  for await (const rows of blocks) {
    // A dictionary or a value label is stored once, and may then stand in every row.
    for (const cells of rows)
      for (const { length } of cells) size += length > LONGEST_VALUE ? length : Math.min(8, length + 1);
    checkSize(size);
    for (const cells of rows) gatherer.visit(cells, ++row);
    onProgress(Math.min(1, row / rowCount));
  }
  return gatherer.finish();
}
