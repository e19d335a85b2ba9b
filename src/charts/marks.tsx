import { area, line } from "d3-shape";
import type { ReactElement } from "react";
import type { Estimate } from "../core/types.ts";
import { INK, type MethodStyle } from "./palette.ts";
import type { Frame } from "./plot.tsx";

type Position = (value: number) => number;

/** An estimate at a place along the horizontal axis. */
export type BandPoint = Estimate & { at: number };

/** A method's line with its band. The truth is dashed. */
export type Series = MethodStyle & { points: readonly BandPoint[]; dashed?: boolean };

export function truthSeries(label: string, points: readonly { at: number; value: number }[]): Series {
  return {
    label,
    colour: INK,
    dashed: true,
    points: points.map((point) => ({ low: point.value, high: point.value, ...point })),
  };
}

export function valuesOf(series: readonly Series[]): number[] {
  return series.flatMap(({ points }) => points.flatMap(({ low, high }) => [low, high]));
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

/** All the bands, and over them all the lines. */
export function SeriesMarks({
  series,
  x,
  y,
}: {
  series: readonly Series[];
  x: Position;
  y: Position;
}): ReactElement {
  const across = ({ at }: BandPoint): number => x(at);
  const band = area<BandPoint>(
    across,
    ({ low }) => y(low),
    ({ high }) => y(high),
  ).digits(1);
  const middle = line<BandPoint>(across, ({ value }) => y(value)).digits(1);
  return (
    <>
      {series.map(({ label, colour, points, dashed }) => (
        <path
          key={label}
          className={dashed ? "band faint" : "band"}
          d={band(points) ?? ""}
          style={{ fill: colour }}
        />
      ))}
      {series.map(({ label, colour, points, dashed }) => (
        <path
          key={label}
          className={dashed ? "line truth" : "line"}
          d={middle(points) ?? ""}
          style={{ stroke: colour }}
        />
      ))}
    </>
  );
}

export type LineLabel = MethodStyle & { y: number };

/** Labels at the right-hand ends of lines, moved apart as little as it takes. */
export function LineLabels({
  labels,
  frame,
  x,
}: {
  labels: readonly LineLabel[];
  frame: Frame;
  x?: number;
}): ReactElement {
  const gap = 13 * frame.zoom;
  const sorted = labels.toSorted((a, b) => a.y - b.y);
  const places = sorted.map(({ y }) => y);
  for (let at = 0; at < places.length; at++)
    places[at] = Math.max(places[at], at === 0 ? 0 : places[at - 1] + gap);
  for (let at = places.length - 1; at >= 0; at--)
    places[at] = Math.min(places[at], (places[at + 1] ?? frame.height + gap) - gap);
  return (
    <>
      {sorted.map(({ label, colour }, at) => (
        <text
          key={label}
          className="label"
          x={x ?? frame.width + 5}
          y={places[at]}
          dy="0.34em"
          style={{ fill: colour }}
        >
          {label}
        </text>
      ))}
    </>
  );
}

export function endLabels(series: readonly Series[], y: Position): LineLabel[] {
  return series.map(({ label, colour, points }) => ({ label, colour, y: y(points.at(-1)!.value) }));
}

/** The right margin that these labels need. */
export function labelRoom(series: readonly MethodStyle[]): number {
  return 10 + 6.6 * Math.max(...series.map(({ label }) => label.length));
}

/** A rule through one place on the horizontal axis, with a dot on each line. */
export function Crosshair({
  at,
  dots,
  frame,
}: {
  at: number;
  dots: readonly LineLabel[];
  frame: Frame;
}): ReactElement {
  return (
    <g className="crosshair">
      <line x1={at} x2={at} y2={frame.height} />
      {dots.map(({ label, colour, y }) => (
        <circle key={label} cx={at} cy={y} r={3.5 * frame.zoom} style={{ fill: colour }} />
      ))}
    </g>
  );
}
