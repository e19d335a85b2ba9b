import { type ReactElement, useId } from "react";
import { armColour } from "../../../charts/palette.ts";
import type { LevelAdvice } from "../../../compute/paper/plane.ts";

const SIDE = 100;

export type StripMapProps = {
  strips: readonly LevelAdvice[];
  x: number;
  y: number;
  width: number;
  height: number;
};

/** A rule on the two-dimensional model: x1 runs across, and the levels of x2 from the bottom up. */
export function StripMap({ strips, x, y, width, height }: StripMapProps): ReactElement {
  const hatch = useId();
  const band = height / strips.length;
  return (
    <g transform={`translate(${x} ${y})`}>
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
