import { showCount } from "../../format.ts";
import { refusal } from "./format.ts";

export const LIMITS = { rows: 1_000_000, columns: 500, megabytes: 200, arms: 20 } as const;

const MOST_BYTES: number = LIMITS.megabytes * 2 ** 20;

export function checkSize(byteCount: number): void {
  if (byteCount <= MOST_BYTES) return;
  throw refusal(
    `The file holds more than ${LIMITS.megabytes} MB once unpacked, which is the limit. ` +
      "Export fewer columns, or a random sample of the rows.",
  );
}

export function checkRowCount(rowCount: number): void {
  if (rowCount <= LIMITS.rows) return;
  throw refusal(
    `The file has more than ${showCount(LIMITS.rows)} rows, which is the limit. Export a random sample of them.`,
  );
}

export function checkColumnCount(columnCount: number): void {
  if (columnCount <= LIMITS.columns) return;
  throw refusal(
    `The file has ${showCount(columnCount)} columns, and the limit is ${LIMITS.columns}. Export fewer of them.`,
  );
}
