import type { Estimate } from "../core/types.ts";
import { INK, type MethodStyle } from "./palette.ts";

/** An estimate at a place along an axis. */
export type SeriesPoint = Estimate & { at: number };

/** A line with its band. The truth is dashed. */
export type Series = MethodStyle & { points: readonly SeriesPoint[]; dashed?: boolean };

/** A value that is known exactly, so that it has no band. */
export function exactly(at: number, value: number): SeriesPoint {
  return { at, value, low: value, high: value };
}

export function truthSeries(label: string, points: readonly SeriesPoint[]): Series {
  return { label, colour: INK, dashed: true, points };
}

/** A truth that is the same at every place. */
export function levelSeries(label: string, places: readonly number[], value: number): Series {
  return truthSeries(
    label,
    places.map((at) => exactly(at, value)),
  );
}

/** Rows for a CSV, in long form. */
export function seriesRows(
  series: readonly Series[],
  atName: string,
  valueName: string,
): (string | number)[][] {
  const rows = series.flatMap(({ label, points }) =>
    points.map(({ at, value, low, high }) => [label, at, value, low, high]),
  );
  return [["method", atName, valueName, "low", "high"], ...rows];
}
