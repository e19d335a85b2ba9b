import type { CsvCell } from "../core/table/csv.ts";
import { type FeatureSpan, valueAlong } from "./scales.ts";

export type MapColumn = { name: string; at: (cell: number) => number | string };

/** A map is held in single precision. */
function short(value: number | string): CsvCell {
  return typeof value === "number" ? +value.toPrecision(7) : value;
}

/** Rows for a CSV: the middle of each cell, and what the columns say of it. */
export function mapRows(
  { width, height }: { width: number; height: number },
  x: FeatureSpan,
  y: FeatureSpan,
  columns: readonly MapColumn[],
): CsvCell[][] {
  const rows = Array.from({ length: width * height }, (_, cell) =>
    [
      valueAlong(x, ((cell % width) + 0.5) / width),
      valueAlong(y, (Math.floor(cell / width) + 0.5) / height),
      ...columns.map(({ at }) => at(cell)),
    ].map(short),
  );
  return [[x.name, y.name, ...columns.map(({ name }) => name)], ...rows];
}
