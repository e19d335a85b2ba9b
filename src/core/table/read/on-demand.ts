/** The formats whose readers are loaded only when such a file is opened. The site does not fetch them in advance. */

import type { Findings, ReadOptions } from "./format.ts";
import { gatherGrid } from "./gather.ts";
import type { Grid } from "./grid.ts";
import type { KnownKinds } from "./names.ts";
import { gatherRecords, type Records } from "./records.ts";
import { fileOf, type StoredFile } from "./stored-file.ts";
import { openZip } from "./zip.ts";

export type OnDemand = { format: "Parquet" | ".xls" | ".ods" | "SPSS" | "Stata"; bytes: Uint8Array };

export async function readOnDemand(
  { format, bytes }: OnDemand,
  options: ReadOptions,
  findings: Findings,
  kinds: KnownKinds,
  onProgress: (share: number) => void,
): Promise<Grid> {
  const { sheet, headerRow } = options;
  if (format !== ".xls" && format !== ".ods") findings.format.hasFields = true;
  if (format === "Parquet")
    return gatherRecords(await openParquet(fileOf(bytes), findings), findings, onProgress);
  if (format === ".xls") {
    const { xlsRows } = await loaded(format, import("./formats/xls.ts"));
    return gatherGrid(xlsRows(bytes, sheet, findings), headerRow, findings);
  }
  if (format === ".ods") {
    const { odsRows } = await loaded(format, import("./formats/ods.ts"));
    return gatherGrid(odsRows(openZip(bytes), sheet, findings), headerRow, findings);
  }
  const { datasetRecords } = await loaded(format, import("./formats/datasets.ts"));
  return gatherRecords(datasetRecords(format, bytes, options, kinds, findings), findings, onProgress);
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
