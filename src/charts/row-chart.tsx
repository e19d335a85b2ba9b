import type { ReactElement } from "react";
import type { Estimate } from "../core/types.ts";
import { BottomAxis } from "./axes.tsx";
import { Plot } from "./plot.tsx";
import { scaleOver, ticksOf } from "./scales.ts";

const LONGEST_LABEL = 16;
/** Long names tend to differ at their ends. */
const KEPT_ENDING = 5;
const LETTER_WIDTH = 6.6;

/** A row has a dot with its interval, or a bar from zero. */
export type ChartRow = { label: string; colour: string; note: string } & (
  { estimate?: Estimate } | { bar: number }
);

export type RowChartProps = { description: string; rows: readonly ChartRow[]; xLabel: string };

/** The `--figure-height` that so many rows need. */
export function rowChartHeight(rowCount: number): string {
  return `${2.9 + 1.65 * rowCount}rem`;
}

function shortened(label: string): string {
  return label.length > LONGEST_LABEL
    ? `${label.slice(0, LONGEST_LABEL - 1 - KEPT_ENDING)}…${label.slice(-KEPT_ENDING)}`
    : label;
}

/** Named rows on one horizontal scale, each with a note at its right. */
export function RowChart({ description, rows, xLabel }: RowChartProps): ReactElement {
  const values = rows.flatMap((row) =>
    "bar" in row ? [0, row.bar] : row.estimate ? [row.estimate.low, row.estimate.high] : [],
  );
  const hasBars = rows.some((row) => "bar" in row);
  const room = (texts: string[]): number =>
    12 + LETTER_WIDTH * Math.max(...texts.map(({ length }) => length));
  const margin = {
    left: room(rows.map(({ label }) => shortened(label))),
    right: room(rows.map(({ note }) => note)),
  };
  return (
    <Plot description={description} margin={margin}>
      {(frame) => {
        const { width, height, zoom } = frame;
        const x = scaleOver(values.length > 0 ? values : [0], [0, width]);
        if (hasBars) x.domain([0, x.domain()[1]]);
        const ticks = ticksOf(x, 70 * zoom);
        const step = height / rows.length;
        return (
          <>
            <g className="axis">
              {ticks.map(({ at }) => (
                <line key={at} x1={at} x2={at} y2={height} />
              ))}
            </g>
            <BottomAxis frame={frame} ticks={ticks} label={xLabel} />
            {rows.map((row, place) => (
              <g key={row.label} transform={`translate(0 ${(place + 0.5) * step})`}>
                <text className="label" x={-8 * zoom} dy="0.34em" textAnchor="end">
                  {shortened(row.label)}
                </text>
                <text className="aside" x={width + frame.margin.right} dy="0.34em" textAnchor="end">
                  {row.note}
                </text>
                <g style={{ color: row.colour }}>
                  {"bar" in row && (
                    <rect y={-6 * zoom} width={x(row.bar)} height={12 * zoom} rx={2} fill="currentColor" />
                  )}
                  {"estimate" in row && row.estimate && (
                    <>
                      <line className="interval" x1={x(row.estimate.low)} x2={x(row.estimate.high)} />
                      <circle className="delivered" cx={x(row.estimate.value)} r={3.5 * zoom} />
                    </>
                  )}
                </g>
              </g>
            ))}
          </>
        );
      }}
    </Plot>
  );
}
