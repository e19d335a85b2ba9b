import { least } from "d3-array";
import type { ReactElement } from "react";
import { mean } from "../core/arrays.ts";
import { armSymbol } from "./arm-symbol.ts";
import { Chart, type Mark, type ChartPoint } from "./chart.tsx";
import { type Reference, verticalRule } from "./marks.tsx";
import { armColour, type MethodStyle } from "./palette.ts";
import { bandAxis, linearAxis } from "./scales.ts";

type DotStrip = MethodStyle & {
  values: readonly number[];
  /** Follows the label, as a rule with the average. */
  note: string;
  /** Gives each dot the colour and shape of an arm. */
  arms?: readonly number[];
};

export type DotStripsProps = {
  description: string;
  strips: readonly DotStrip[];
  xLabel: string;
  reference: Reference;
  reach?: readonly number[];
  onDot?: (strip: number, index: number) => void;
};

/** One row of dots for each group of values, with a bar at its average. */
export function DotStrips(props: DotStripsProps): ReactElement {
  const { description, strips, xLabel, reference, reach, onDot } = props;
  const pick = ({ x, y }: ChartPoint): void => {
    const row = least(strips.keys(), (at) => Math.abs(at - y))!;
    const distances = strips[row].values.map((value) => Math.abs(value - x));
    onDot?.(row, distances.indexOf(Math.min(...distances)));
  };
  return (
    <Chart
      description={description}
      margin={{ left: 12, right: 12 }}
      x={linearAxis(xLabel, { reach, gap: 70, grid: false })}
      y={bandAxis([...strips.keys()])}
      marks={[verticalRule(reference), ...strips.map(strip)]}
      onPick={pick}
    />
  );
}

/** Dots that share a column stack outwards from the strip's middle. */
function levelsOf(places: number[], size: number): number[] {
  const heights = new Map<number, number>();
  return places.map((x) => {
    const column = Math.round(x / size);
    const height = heights.get(column) ?? 0;
    heights.set(column, height + 1);
    return Math.ceil(height / 2) * (height % 2 ? -1 : 1);
  });
}

function strip({ label, colour, values, note, arms }: DotStrip, row: number): Mark {
  return {
    x: values,
    draw({ x, y, width, zoom }) {
      const band = y(1) - y(0);
      const room = band - 26 * zoom;
      const radius = zoom * Math.min(6, Math.max(2, Math.sqrt((width * room) / values.length) / 9));
      const levels = levelsOf(values.map(x), 2 * radius);
      const rise = Math.min(2 * radius, (room / 2 - radius) / Math.max(1, ...levels.map(Math.abs)));
      const middle = band - room / 2 - 4 * zoom;
      return (
        <g transform={`translate(0 ${row * band})`} color={colour}>
          <line className="rule" x2={width} y1={band} y2={band} />
          {values.map((value, index) => (
            <path
              key={index}
              className="dot"
              transform={`translate(${x(value).toFixed(1)} ${(middle + levels[index] * rise).toFixed(1)})`}
              d={armSymbol(arms?.[index] ?? 0, radius)}
              fill={arms ? armColour(arms[index]) : colour}
            />
          ))}
          {values.length > 1 && (
            <path className="average" d={`M${x(mean(values))} ${middle - room / 2}v${room}`} />
          )}
          <text className="label" y={15 * zoom}>
            {label} <tspan className="aside">{note}</tspan>
          </text>
        </g>
      );
    },
  };
}
