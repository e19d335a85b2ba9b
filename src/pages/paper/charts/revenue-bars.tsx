import type { ReactElement } from "react";
import { BottomAxis } from "../../../charts/axes.tsx";
import { labelRoom } from "../../../charts/marks.tsx";
import { INK, type MethodStyle } from "../../../charts/palette.ts";
import { Plot } from "../../../charts/plot.tsx";
import { scaleOver, ticksOf } from "../../../charts/scales.ts";
import type { Estimate } from "../../../core/types.ts";

export type RevenueBar = MethodStyle & { value: number; measured: Estimate; note: string; fresh: number[] };

export type RevenueBarsProps = {
  description: string;
  bars: readonly RevenueBar[];
  fixed: number;
  optimal: number;
};

/** Each bar runs from the fixed price's revenue to a method's true revenue. The whisker is what the test measured. */
export function RevenueBars({ description, bars, fixed, optimal }: RevenueBarsProps): ReactElement {
  const values = [
    fixed,
    optimal,
    ...bars.flatMap(({ value, measured, fresh }) => [value, measured.low, measured.high, ...fresh]),
  ];
  return (
    <Plot description={description} margin={{ top: 22, left: labelRoom(bars), right: 50 }}>
      {(frame) => {
        const { width, height, zoom, margin } = frame;
        const x = scaleOver(values, [0, width], 0.01);
        const step = height / bars.length;
        return (
          <>
            <BottomAxis frame={frame} ticks={ticksOf(x, 64 * zoom)} label="Revenue per passenger (€)" />
            {bars.map(({ label, colour, value, measured, note, fresh }, at) => (
              <g key={label} transform={`translate(0 ${(at + 0.5) * step})`} style={{ color: colour }}>
                <text className="label" x={-margin.left} dy="0.34em">
                  {label}
                </text>
                <rect
                  className="bar"
                  x={x(Math.min(fixed, value))}
                  width={Math.abs(x(value) - x(fixed))}
                  y={-0.32 * step}
                  height={0.64 * step}
                />
                <line className="interval" x1={x(measured.low)} x2={x(measured.high)} />
                <circle className="delivered" cx={x(measured.value)} r={2.5 * zoom} />
                {fresh.map((revenue, index) => (
                  <circle
                    key={index}
                    className="fresh"
                    cx={x(revenue)}
                    r={5 * zoom}
                    style={{ stroke: colour }}
                  />
                ))}
                <text className="label" x={width + margin.right} dy="0.34em" textAnchor="end">
                  {note}
                </text>
              </g>
            ))}
            {Object.entries({ "€5 for all": fixed, Optimal: optimal }).map(([label, value]) => (
              <g key={label} transform={`translate(${x(value)} 0)`} style={{ color: INK }}>
                <line className="line truth" y2={height} style={{ stroke: INK }} />
                <text className="label" y={-7} textAnchor="middle">
                  {label}
                </text>
              </g>
            ))}
          </>
        );
      }}
    </Plot>
  );
}
