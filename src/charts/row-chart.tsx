import type { ReactElement } from "react";
import type { Estimate } from "../core/types.ts";
import { Chart, type Mark, type Marks } from "./chart.tsx";
import { intervals, labelRoom } from "./marks.tsx";
import { type Axis, bandAxis } from "./scales.ts";

const LONGEST_LABEL = 17;
/** Long names tend to differ at their ends. */
const KEPT_ENDING = 5;

/** A row has a bar, a dot with its interval, or both. */
export type ChartRow = {
  label: string;
  note: string;
  colour: string;
  /** Of the label and the note. */
  textColour?: string;
  bar?: readonly [from: number, to: number];
  estimate?: Estimate;
};

/** Further marks find the first row at 0 on the vertical axis. */
export type RowChartProps = { description: string; rows: readonly ChartRow[]; x: Axis; marks?: Marks };

/** The height of the figure that so many rows need. */
export function rowChartHeight(rowCount: number): string {
  return `${2.9 + 1.65 * rowCount}rem`;
}

function shortened(label: string): string {
  return label.length > LONGEST_LABEL
    ? `${label.slice(0, LONGEST_LABEL - 1 - KEPT_ENDING)}…${label.slice(-KEPT_ENDING)}`
    : label;
}

/** Named rows on one horizontal scale, each with a note at its right. */
export function RowChart({ description, rows, x, marks = [] }: RowChartProps): ReactElement {
  const estimates = rows.flatMap(({ estimate, colour }, at) => (estimate ? { ...estimate, at, colour } : []));
  return (
    <Chart
      {...{ description, x }}
      y={bandAxis([...rows.keys()])}
      marks={[bars(rows), intervals(estimates, { horizontal: true, radius: 3.2 }), ...marks, names(rows)]}
    />
  );
}

function bars(rows: readonly ChartRow[]): Mark {
  return {
    x: rows.flatMap(({ bar }) => bar ?? []),
    draw: ({ x, y }) =>
      rows.map(
        ({ bar, colour, estimate }, at) =>
          bar && (
            <path
              key={at}
              d={`M${x(bar[0])} ${y(at)}H${x(bar[1])}`}
              stroke={colour}
              strokeWidth={0.55 * (y(1) - y(0))}
              strokeOpacity={estimate ? 0.3 : 1}
            />
          ),
      ),
  };
}

function names(rows: readonly ChartRow[]): Mark {
  const labels = rows.map(({ label }) => shortened(label));
  return {
    margin: { left: labelRoom(labels), right: labelRoom(rows.map(({ note }) => note)) },
    draw: ({ y, width, margin, zoom }) =>
      rows.map(({ note, textColour }, at) => (
        <g key={at} transform={`translate(0 ${y(at)})`} color={textColour} textAnchor="end">
          <text className="label" x={-8 * zoom} dy="0.34em">
            {labels[at]}
          </text>
          <text className={textColour ? "label" : "aside"} x={width + margin.right} dy="0.34em">
            {note}
          </text>
        </g>
      )),
  };
}
