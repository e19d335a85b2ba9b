import { scaleLinear, scaleLog } from "d3-scale";
import type { ReactElement } from "react";
import { BottomAxis, LeftAxis } from "../../../charts/axes.tsx";
import {
  endLabels,
  labelRoom,
  LineLabels,
  type Series,
  SeriesMarks,
  valuesOf,
} from "../../../charts/marks.tsx";
import { Plot } from "../../../charts/plot.tsx";
import { scaleOver, type Tick, ticksOf } from "../../../charts/scales.ts";
import { extent } from "../../../core/arrays.ts";

/** A result computed in this browser, drawn over the stored lines. */
export type FreshPoint = { at: number; value: number; colour: string };

export type LineChartProps = {
  description: string;
  series: readonly Series[];
  fresh?: readonly FreshPoint[];
  /** The ticks of the horizontal axis, whose first and last are its ends. */
  x: { label: string; ticks: readonly number[]; format: (value: number) => string; log?: boolean };
  /** `cover` keeps values in view whatever the series are, so that a control does not move the axis. */
  y: { label: string; log?: boolean; cover?: readonly number[] };
  dots?: boolean;
};

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export function powerOfTen(exponent: number): string {
  const digits = [...String(Math.abs(exponent))].map((digit) => SUPERSCRIPTS[Number(digit)]).join("");
  return `10${exponent < 0 ? "⁻" : ""}${digits}`;
}

function logAxis(values: number[], height: number): { place: (value: number) => number; ticks: Tick[] } {
  const [low, high] = extent(values.filter((value) => value > 0).map(Math.log10));
  const [first, last] = [Math.floor(low), Math.ceil(high)];
  const scale = scaleLinear([first, last], [height, 0]).clamp(true);
  const ticks = Array.from({ length: last - first + 1 }, (_, step) => first + step).map((exponent) => ({
    at: scale(exponent),
    label: first < -3 ? powerOfTen(exponent) : String(Number(`1e${exponent}`)),
  }));
  return { place: (value) => (value > 0 ? scale(Math.log10(value)) : height), ticks };
}

function linearAxis(values: number[], height: number, gap: number): ReturnType<typeof logAxis> {
  const scale = scaleOver(values, [height, 0], 0.01);
  return { place: scale, ticks: ticksOf(scale, gap) };
}

export function LineChart({
  description,
  series,
  fresh = [],
  x,
  y,
  dots = true,
}: LineChartProps): ReactElement {
  const drawn = series.filter(({ points }) => points.length > 0);
  const middles = drawn.flatMap(({ points }) => points.map(({ value }) => value));
  const values = [
    ...(y.log ? middles : valuesOf(drawn)),
    ...fresh.map(({ value }) => value),
    ...(y.cover ?? []),
  ];
  return (
    <Plot description={description} margin={{ right: labelRoom(series) + 4 }}>
      {(frame) => {
        const { width, height, zoom } = frame;
        const across = (x.log ? scaleLog() : scaleLinear())
          .domain([x.ticks[0], x.ticks.at(-1)!])
          .range([x.log ? 8 : 0, width]);
        const { place, ticks } = y.log ? logAxis(values, height) : linearAxis(values, height, 48 * zoom);
        return (
          <>
            <LeftAxis frame={frame} ticks={ticks} label={y.label} />
            <BottomAxis
              frame={frame}
              ticks={x.ticks.map((at) => ({ at: across(at), label: x.format(at) }))}
              label={x.label}
            />
            <SeriesMarks series={drawn} x={across} y={place} />
            {drawn.map(
              ({ label, colour, points, dashed }) =>
                (points.length === 1 || (dots && !dashed)) &&
                points.map(({ at, value }) => (
                  <circle
                    key={label + at}
                    cx={across(at)}
                    cy={place(value)}
                    r={2.8 * zoom}
                    style={{ fill: colour }}
                  />
                )),
            )}
            {fresh.map(({ at, value, colour }, index) => (
              <circle
                key={index}
                className="fresh"
                cx={across(at)}
                cy={place(value)}
                r={(dots ? 5 : 2.5) * zoom}
                style={{ stroke: colour }}
              />
            ))}
            <LineLabels frame={frame} x={width + 9} labels={endLabels(drawn, place)} />
          </>
        );
      }}
    </Plot>
  );
}

/** The axis of training sizes. */
export function sizeAxis(ticks: readonly number[]): LineChartProps["x"] {
  return {
    label: "People per treatment",
    ticks,
    log: true,
    format: (size) => (size < 1000 ? String(size) : `${size / 1000}k`),
  };
}
