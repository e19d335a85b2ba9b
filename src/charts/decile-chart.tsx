import type { ReactElement } from "react";
import type { Decile } from "../core/analysis/deciles.ts";
import { BottomAxis, LeftAxis } from "./axes.tsx";
import { Plot } from "./plot.tsx";
import { scaleOver, ticksOf } from "./scales.ts";

export type DecileChartProps = {
  description: string;
  deciles: readonly Decile[];
  colour: string;
  yLabel: string;
};

/** For each tenth of the people, the predicted uplift (a ring) and the observed one (a dot with its interval). */
export function DecileChart({ description, deciles, colour, yLabel }: DecileChartProps): ReactElement {
  const values = deciles.flatMap(({ predicted, observed }) =>
    observed ? [predicted, observed.low, observed.high] : [predicted],
  );
  return (
    <Plot description={description}>
      {(frame) => {
        const { width, height, zoom } = frame;
        const y = scaleOver([0, ...values], [height, 0]);
        const column = width / deciles.length;
        const aside = Math.min(6 * zoom, column / 5);
        const ticks = deciles.map((_, place) => ({ at: (place + 0.5) * column, label: String(place + 1) }));
        return (
          <>
            <LeftAxis frame={frame} ticks={ticksOf(y, 48 * zoom)} label={yLabel} />
            <BottomAxis frame={frame} ticks={ticks} label="Tenths of people, most promising first" />
            <line className="zero" x2={width} y1={y(0)} y2={y(0)} />
            {deciles.map(({ predicted, observed }, place) => (
              <g key={place} transform={`translate(${ticks[place].at} 0)`} style={{ color: colour }}>
                <circle className="promised" cx={-aside} cy={y(predicted)} r={3.5 * zoom} />
                {observed && (
                  <>
                    <line
                      className="interval"
                      x1={aside}
                      x2={aside}
                      y1={y(observed.low)}
                      y2={y(observed.high)}
                    />
                    <circle className="delivered" cx={aside} cy={y(observed.value)} r={3.5 * zoom} />
                  </>
                )}
              </g>
            ))}
          </>
        );
      }}
    </Plot>
  );
}
