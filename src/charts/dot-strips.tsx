import { least } from "d3-array";
import type { ReactElement } from "react";
import { mean } from "../core/arrays.ts";
import { armSymbol } from "./arm-symbol.ts";
import { BottomAxis } from "./axes.tsx";
import { armColour, INK, type MethodStyle } from "./palette.ts";
import { Plot } from "./plot.tsx";
import { scaleOver, ticksOf } from "./scales.ts";
import "./teaching-charts.css";

export type Strip = MethodStyle & {
  values: readonly number[];
  /** Follows the label, as a rule with the average. */
  note: string;
  /** Gives each dot the colour and shape of an arm. */
  arms?: readonly number[];
};

export type DotStripsProps = {
  description: string;
  strips: readonly Strip[];
  xLabel: string;
  /** A dashed line. */
  reference: { label: string; value: number };
  /** Values that the axis must reach, which keep it still while the dots change. */
  reach?: readonly number[];
  onDot?: (strip: number, index: number) => void;
};

/** Dots that share a column stack outwards from the strip's middle. */
function stacked(places: number[], size: number): { x: number; level: number }[] {
  const heights = new Map<number, number>();
  return places.map((x) => {
    const column = Math.round(x / size);
    const height = heights.get(column) ?? 0;
    heights.set(column, height + 1);
    return { x, level: Math.ceil(height / 2) * (height % 2 ? -1 : 1) };
  });
}

/** One row of dots for each group of values, with a bar at its average. */
export function DotStrips({
  description,
  strips,
  xLabel,
  reference,
  reach = [],
  onDot,
}: DotStripsProps): ReactElement {
  const all = [reference.value, ...reach, ...strips.flatMap(({ values }) => values)];
  const unit = scaleOver(all, [0, 1]);
  return (
    <Plot
      description={description}
      margin={{ top: 20, left: 12, right: 12 }}
      onPick={
        onDot &&
        (({ u, v }) => {
          const strip = Math.min(strips.length - 1, Math.floor((1 - v) * strips.length));
          const { values } = strips[strip];
          onDot(
            strip,
            least(values.keys(), (index) => Math.abs(unit(values[index]) - u))!,
          );
        })
      }
    >
      {(frame) => {
        const { width, height, zoom } = frame;
        const x = scaleOver(all, [0, width]);
        const band = height / strips.length;
        const room = band - 26 * zoom;
        return (
          <>
            <BottomAxis frame={frame} ticks={ticksOf(x, 70 * zoom)} label={xLabel} />
            <g transform={`translate(${x(reference.value)} 0)`}>
              <line className="line truth" y1={-4} y2={height} style={{ stroke: INK }} />
              <text
                className="label"
                y={-8 * zoom}
                textAnchor={(["start", "middle", "end"] as const)[Math.floor(2.99 * unit(reference.value))]}
              >
                {reference.label}
              </text>
            </g>
            {strips.map(({ label, colour, values, note, arms }, at) => {
              const radius = zoom * Math.min(6, Math.max(2, Math.sqrt((width * room) / values.length) / 9));
              const dots = stacked(values.map(x), 2 * radius);
              const rise = Math.min(
                2 * radius,
                (room / 2 - radius) / Math.max(1, ...dots.map(({ level }) => Math.abs(level))),
              );
              const middle = band - room / 2 - 4 * zoom;
              const average = x(mean(values));
              return (
                <g key={label} transform={`translate(0 ${at * band})`} style={{ color: colour }}>
                  <line className="rule" x2={width} y1={band} y2={band} />
                  {dots.map((dot, index) => (
                    <path
                      key={index}
                      className="dot"
                      transform={`translate(${dot.x.toFixed(1)} ${(middle + dot.level * rise).toFixed(1)})`}
                      d={armSymbol(arms?.[index] ?? 0, radius)}
                      fill={arms ? armColour(arms[index]) : "currentColor"}
                    />
                  ))}
                  {values.length > 1 && (
                    <line
                      className="average"
                      x1={average}
                      x2={average}
                      y1={middle - room / 2}
                      y2={middle + room / 2}
                    />
                  )}
                  <text className="label" y={15 * zoom}>
                    {label} <tspan className="aside">{note}</tspan>
                  </text>
                </g>
              );
            })}
          </>
        );
      }}
    </Plot>
  );
}
