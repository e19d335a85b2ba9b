import { line } from "d3-shape";
import { memo, type ReactElement } from "react";
import { Chart, type Mark, type Marks, type ChartPoint } from "./chart.tsx";
import { MapCanvas, type MapDots } from "./map-canvas.tsx";
import type { MapLayer } from "./map-layers.ts";
import type { Margin, Place } from "./plot.tsx";
import { featureAxis, type FeatureSpan, LETTER_WIDTH, stepAlong } from "./scales.ts";

/** Lines of places, each as `[u, v]`. */
type Outline = readonly (readonly (readonly [number, number])[])[];

export type DecisionMapProps = {
  description: string;
  /** Until there is one, the map shows only its axes. */
  layer?: MapLayer;
  x: FeatureSpan;
  y: FeatureSpan;
  boundary?: Outline;
  dots?: MapDots;
  /** The point that all linked maps mark. */
  cursor?: Place;
  onCursor?: (place: Place | undefined) => void;
  onPick?: (place: Place) => void;
  onDrag?: (place: Place) => void;
  margin?: Partial<Margin>;
  /** More marks, over the map. Both their axes run from 0 to 1. */
  marks?: Marks;
};

export function DecisionMap(props: DecisionMapProps): ReactElement {
  const { description, layer, x, y, boundary, dots, cursor, onCursor, onPick, onDrag, marks = [] } = props;
  const up = featureAxis(y);
  const longestTick = Math.max(3, ...up.ticks(up.scale([], [240, 0]), 1).map(({ label }) => label.length));
  const { u, v } = cursor ?? { u: 0.5, v: 0.5 };
  const placeOf = (point: ChartPoint): Place => ({ u: point.x, v: point.y });
  return (
    <Chart
      description={description}
      margin={{ top: 5, right: 2, bottom: 31, left: 20 + LETTER_WIDTH * longestTick, ...props.margin }}
      backdrop={layer && <MapCanvas layer={layer} dots={dots} />}
      x={featureAxis(x)}
      y={up}
      marks={[edge, boundary && dashes(boundary), ...marks, cursor && ring(cursor)]}
      onPoint={onCursor && ((point) => onCursor(point && placeOf(point)))}
      onPick={onPick && ((point) => onPick(placeOf(point)))}
      onDrag={onDrag && ((point) => onDrag(placeOf(point)))}
      onStep={onCursor && ((right, top) => onCursor({ u: stepAlong(x, u, right), v: stepAlong(y, v, top) }))}
      onEnter={() => cursor && onPick?.(cursor)}
    />
  );
}

const edge: Mark = { draw: ({ width, height }) => <rect className="map-edge" {...{ width, height }} /> };

type BoundaryProps = { lines: Outline; width: number; height: number };

/** A component, so that a long boundary is not traced again at every move of the pointer. */
const Boundary = memo(function Boundary({ lines, width, height }: BoundaryProps): ReactElement {
  const trace = line<readonly [number, number]>(
    ([u]) => u * width,
    ([, v]) => (1 - v) * height,
  ).digits(1);
  const path = lines.map(trace).join("");
  return (
    <>
      <path className="boundary-halo" d={path} />
      <path className="boundary" d={path} />
    </>
  );
});

function dashes(lines: Outline): Mark {
  return { draw: ({ width, height }) => <Boundary {...{ lines, width, height }} /> };
}

function ring({ u, v }: Place): Mark {
  return {
    draw: ({ x, y, zoom }) => (
      <g className="map-cursor" transform={`translate(${x(u)} ${y(v)})`}>
        <circle r={6 * zoom} />
        <circle r={6 * zoom} />
      </g>
    ),
  };
}
