import { type ReactElement, useId } from "react";
import type { Mark } from "../../../charts/chart.tsx";
import { armColour, type MethodStyle } from "../../../charts/palette.ts";
import { Plot } from "../../../charts/plot.tsx";
import { roughness, type LevelAdvice } from "../../../compute/paper/plane.ts";

const SIDE = 100;

type StripMapProps = { strips: readonly LevelAdvice[]; x: number; width: number; height: number };

/** A rule on the two-dimensional model: x1 runs across, and the levels of x2 from the bottom up. */
function StripMap({ strips, x, width, height }: StripMapProps): ReactElement {
  const hatch = useId();
  const band = height / strips.length;
  return (
    <g transform={`translate(${x} 0)`}>
      <pattern id={hatch} width={6} height={6} patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
        <rect width={6} height={6} fill={armColour(1)} />
        <rect width={1} height={6} fill="#ffffff" fillOpacity={0.4} />
      </pattern>
      {strips.map(({ first, flips }, level) =>
        [0, ...flips].map((from, stretch) => (
          <rect
            key={`${level} ${from}`}
            x={(from * width) / SIDE}
            width={(((flips[stretch] ?? SIDE) - from) * width) / SIDE}
            y={height - (level + 1) * band}
            height={band - 1}
            fill={(first + stretch) % 2 === 0 ? armColour(0) : `url(#${hatch})`}
          />
        )),
      )}
      <line className="boundary-halo" x1={width / 2} x2={width / 2} y2={height} />
      <line className="boundary" x1={width / 2} x2={width / 2} y2={height} />
    </g>
  );
}

export function stripMap(strips: readonly LevelAdvice[]): Mark {
  return { draw: ({ width, height }) => <StripMap {...{ strips, width, height }} x={0} /> };
}

type RuleRow = { set: number; href: string; rules: (readonly LevelAdvice[])[] };

type RuleMapsProps = { methods: readonly MethodStyle[]; rows: readonly RuleRow[]; description: string };

/** A row for each training set and a column for each method, with the flips on each half under each map. */
export function RuleMaps({ methods, rows, description }: RuleMapsProps): ReactElement {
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
                color={colour}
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
                      <StripMap strips={strips} x={at * column} width={mapWidth} height={mapHeight} />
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
