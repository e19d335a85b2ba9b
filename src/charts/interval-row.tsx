import type { ReactElement } from "react";
import type { Estimate } from "../core/types.ts";
import { BottomAxis, LeftAxis } from "./axes.tsx";
import { INK } from "./palette.ts";
import { Plot } from "./plot.tsx";
import { scaleOver, ticksOf } from "./scales.ts";

export type IntervalRowProps = {
  description: string;
  estimates: readonly Estimate[];
  /** A name for each place in the row. Places beyond the estimates stay empty. */
  places: readonly string[];
  truth: number;
  xLabel: string;
  yLabel: string;
  /** Values that the axis must reach, which keep it still while estimates come and go. */
  reach?: readonly number[];
};

export function covers({ low, high }: Estimate, truth: number): boolean {
  return low <= truth && truth <= high;
}

/** Estimates side by side against the truth. One whose interval misses it has a hollow dot, in the colour of danger. */
export function IntervalRow({
  description,
  estimates,
  places,
  truth,
  xLabel,
  yLabel,
  reach = [],
}: IntervalRowProps): ReactElement {
  return (
    <Plot description={description} margin={{ right: 42 }}>
      {(frame) => {
        const { width, height, zoom } = frame;
        const column = width / places.length;
        const y = scaleOver(
          [truth, ...reach, ...estimates.flatMap(({ low, high }) => [low, high])],
          [height, 0],
        );
        const needed = (zoom * (8 + 6.6 * places.at(-1)!.length)) / column;
        const every = [1, 2, 5, 10, 20, 50].find((count) => count >= needed) ?? places.length;
        const ticks = places
          .map((label, at) => ({ at: (at + 0.5) * column, label }))
          .filter((_, at) => (at + 1) % every === 0);
        return (
          <>
            <LeftAxis frame={frame} ticks={ticksOf(y, 48 * zoom)} label={yLabel} />
            <BottomAxis frame={frame} ticks={ticks} label={xLabel} />
            {estimates.map((estimate, at) => {
              const hit = covers(estimate, truth);
              return (
                <g
                  key={at}
                  transform={`translate(${(at + 0.5) * column} 0)`}
                  style={{ color: hit ? "var(--edge)" : "var(--danger)" }}
                >
                  <line
                    className="interval"
                    y1={y(estimate.low)}
                    y2={y(estimate.high)}
                    style={{ strokeWidth: Math.min(2 * zoom, column / 2) }}
                  />
                  <circle
                    className={hit ? "delivered" : "promised"}
                    cy={y(estimate.value)}
                    r={
                      hit ? Math.min(4.5 * zoom, column / 5) : Math.min(4.5 * zoom, Math.max(2.5, column / 3))
                    }
                    style={hit ? { color: INK } : undefined}
                  />
                </g>
              );
            })}
            <line className="line truth" x2={width} y1={y(truth)} y2={y(truth)} style={{ stroke: INK }} />
            <text className="label" x={width + 5} y={y(truth)} dy="0.34em">
              Truth
            </text>
          </>
        );
      }}
    </Plot>
  );
}
