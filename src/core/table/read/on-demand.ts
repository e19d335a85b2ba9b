/** The formats whose readers are loaded only when such a file is opened. */

import type { Findings, ReadOptions } from "./format.ts";
import type { Grid } from "./grid.ts";
import { gatherRecords, type Records } from "./records.ts";
import { fileOf, type StoredFile } from "./stored-file.ts";

export type OnDemand = { format: "Parquet"; bytes: Uint8Array };

export async function readOnDemand(
  { bytes }: OnDemand,
  _options: ReadOptions,
  findings: Findings,
  onProgress: (share: number) => void,
): Promise<Grid> {
  return gatherRecords(await openParquet(fileOf(bytes), findings), findings, onProgress);
}

export async function openParquet(file: StoredFile, { notes }: Findings): Promise<Records> {
  const { parquetRecords } = await loaded("Parquet", import("./formats/parquet.ts"));
  return parquetRecords(file, notes);
}

async function loaded<T>(format: string, reader: Promise<T>): Promise<T> {
  try {
    return await reader;
  } catch (cause) {
    throw new Error(
      `The reader for ${format} files is fetched when it is first needed, and that failed. Go online and ` +
        "reload the page, or save the table as CSV.",
      { cause },
    );
  }
}
