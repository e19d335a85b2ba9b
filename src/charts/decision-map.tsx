import { scaleLinear } from "d3-scale";
import { line } from "d3-shape";
import { type ReactElement, type ReactNode, useMemo } from "react";
import type { MapLine } from "../compute/simulation/boundary.ts";
import type { Dots } from "../compute/simulation/sample-views.ts";
import { BottomAxis, LeftAxis } from "./axes.tsx";
import { MapCanvas } from "./map-canvas.tsx";
import type { MapLayer } from "./map-layers.ts";
import { type Frame, type Margin, type Place, Plot } from "./plot.tsx";
import { type Tick, ticksOf } from "./scales.ts";

const KEY_STEP = 0.02;
const LONGEST_LEVEL_LABEL = 9;

/** A feature along one side of a map: from `low` to `high`, or its levels in equal bands. */
export type MapAxis = { name: string; low: number; high: number; levels?: readonly string[] };

export type DecisionMapProps = {
  description: string;
  /** Until there is one, the map shows only its axes. */
  layer?: MapLayer;
  x: MapAxis;
  y: MapAxis;
  boundary?: readonly MapLine[];
  dots?: Dots;
  /** The point that all linked maps mark. */
  cursor?: Place;
  onCursor?: (place: Place | undefined) => void;
  onPick?: (place: Place) => void;
  onDrag?: (place: Place) => void;
  margin?: Partial<Margin>;
  /** More marks, over the map. */
  children?: (frame: Frame) => ReactNode;
};

export function cellAt({ width, height }: { width: number; height: number }, { u, v }: Place): number {
  return Math.min(height - 1, Math.floor(v * height)) * width + Math.min(width - 1, Math.floor(u * width));
}

/** The feature's value, or level, at a position from 0 to 1. */
export function valueAlong({ low, high, levels }: MapAxis, position: number): number | string {
  return levels
    ? levels[Math.min(levels.length - 1, Math.floor(position * levels.length))]
    : low + position * (high - low);
}

export function axisTicks({ low, high, levels }: MapAxis, range: [number, number], gap: number): Tick[] {
  if (!levels) return ticksOf(scaleLinear([low, high], range), gap);
  const band = scaleLinear([0, levels.length], range);
  const short = (level: string): string =>
    level.length > LONGEST_LEVEL_LABEL ? `${level.slice(0, LONGEST_LEVEL_LABEL - 1)}…` : level;
  const upright = range[0] > range[1];
  const room = upright ? 13 : 6 + 7 * Math.max(...levels.map((level) => short(level).length));
  const every = Math.ceil((room * levels.length) / Math.abs(range[1] - range[0]));
  return levels
    .map((level, at) => ({ at: band(at + 0.5), label: short(level) }))
    .filter((_, at) => at % every === 0);
}

/** Moves a position by whole levels, or by small steps along a number. */
export function stepAlong({ levels }: MapAxis, position: number, steps: number): number {
  const size = levels ? 1 / levels.length : KEY_STEP;
  const edge = levels ? size / 2 : 0;
  return Math.min(1 - edge, Math.max(edge, position + steps * size));
}

type BoundaryProps = { lines?: readonly MapLine[]; width: number; height: number };

function Boundary({ lines, width, height }: BoundaryProps): ReactElement {
  const dashes = useMemo(() => {
    const trace = line<MapLine[number]>(
      ([u]) => u * width,
      ([, v]) => (1 - v) * height,
    ).digits(1);
    return lines?.map(trace).join("") ?? "";
  }, [lines, width, height]);
  return (
    <>
      <path className="boundary-halo" d={dashes} />
      <path className="boundary" d={dashes} />
    </>
  );
}

export function DecisionMap(props: DecisionMapProps): ReactElement {
  const { description, layer, x, y, boundary, dots, cursor, onCursor, onPick, onDrag, children } = props;
  const longestTick = Math.max(3, ...axisTicks(y, [200, 0], 50).map(({ label }) => label.length));
  const from = cursor ?? { u: 0.5, v: 0.5 };
  return (
    <Plot
      description={description}
      margin={{ top: 5, right: 2, bottom: 31, left: 20 + 6.6 * longestTick, ...props.margin }}
      backdrop={layer && <MapCanvas layer={layer} dots={dots} />}
      onPoint={onCursor}
      onPick={onPick}
      onDrag={onDrag}
      onStep={
        onCursor &&
        ((across, up) => onCursor({ u: stepAlong(x, from.u, across), v: stepAlong(y, from.v, up) }))
      }
      onEnter={() => cursor && onPick?.(cursor)}
    >
      {(frame) => {
        const { width, height, zoom } = frame;
        return (
          <>
            <rect className="map-edge" width={width} height={height} />
            <Boundary lines={boundary} width={width} height={height} />
            {frame.margin.left > 10 && (
              <LeftAxis
                frame={frame}
                ticks={axisTicks(y, [height, 0], 60 * zoom)}
                label={y.name}
                grid={false}
              />
            )}
            <BottomAxis frame={frame} ticks={axisTicks(x, [0, width], 60 * zoom)} label={x.name} />
            {children?.(frame)}
            {cursor && (
              <g
                className="map-cursor"
                transform={`translate(${cursor.u * width} ${(1 - cursor.v) * height})`}
              >
                <circle r={6 * zoom} />
                <circle r={6 * zoom} />
              </g>
            )}
          </>
        );
      }}
    </Plot>
  );
}
