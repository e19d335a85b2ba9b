import type { ReactElement } from "react";
import { BottomAxis, LeftAxis } from "../../../charts/axes.tsx";
import type { MethodStyle } from "../../../charts/palette.ts";
import { Plot } from "../../../charts/plot.tsx";
import { roughness, type LevelAdvice } from "../../../compute/paper/plane.ts";
import { StripMap } from "./strip-map.tsx";

const LEVELS = ["A", "B", "C"];

export function TrueRuleMap({
  strips,
  description,
}: {
  strips: readonly LevelAdvice[];
  description: string;
}): ReactElement {
  return (
    <Plot description={description} margin={{ left: 34 }}>
      {(frame) => {
        const { width, height } = frame;
        return (
          <>
            <StripMap strips={strips} x={0} y={0} width={width} height={height} />
            <LeftAxis
              frame={frame}
              grid={false}
              label="x2"
              ticks={LEVELS.map((label, at) => ({ label, at: height * (1 - (at + 0.5) / LEVELS.length) }))}
            />
            <BottomAxis
              frame={frame}
              label="x1"
              ticks={[0, 25, 50, 75, 100].map((at) => ({ label: String(at), at: (at * width) / 100 }))}
            />
          </>
        );
      }}
    </Plot>
  );
}

export type RuleRow = { set: number; href: string; rules: (readonly LevelAdvice[])[] };

/** A row for each training set and a column for each method, with the flips on each half under each map. */
export function RuleMaps({
  methods,
  rows,
  description,
}: {
  methods: readonly MethodStyle[];
  rows: readonly RuleRow[];
  description: string;
}): ReactElement {
  return (
    <Plot description={description} margin={{ top: 22, left: 46, right: 0, bottom: 0 }} interactive>
      {({ width, height, zoom, margin }) => {
        const gap = 12 * zoom;
        const column = (width + gap) / methods.length;
        const mapWidth = column - gap;
        const step = height / rows.length;
        const mapHeight = step - 24 * zoom;
        return (
          <>
            {methods.map(({ label, colour }, at) => (
              <text
                key={label}
                className="label"
                x={at * column + mapWidth / 2}
                y={-7}
                textAnchor="middle"
                style={{ fill: colour }}
              >
                {label}
              </text>
            ))}
            {rows.map(({ set, href, rules }, row) => (
              <a key={row} href={href} aria-label={`Open training set ${set} in the playground`}>
                <g transform={`translate(0 ${row * step})`}>
                  <text className="label set-name" x={-margin.left} y={mapHeight / 2} dy="0.34em">
                    Set {set}
                  </text>
                  {rules.map((strips, at) => (
                    <g key={at} className="axis" textAnchor="middle">
                      <StripMap strips={strips} x={at * column} y={0} width={mapWidth} height={mapHeight} />
                      {Object.entries(roughness(strips)).map(([side, flips], half) => (
                        <text
                          key={side}
                          x={at * column + ((half + 0.5) * mapWidth) / 2}
                          y={mapHeight + 12 * zoom}
                        >
                          {flips} {side}
                        </text>
                      ))}
                    </g>
                  ))}
                </g>
              </a>
            ))}
          </>
        );
      }}
    </Plot>
  );
}
