// A chart is two axes and a list of marks, which share their scales:
//
//   <Chart description="…" x={linearAxis("Age")} y={linearAxis("Uplift")} marks={[zeroRule, lines(series)]} />
//
// The axes are in scales.ts, and the common marks in marks.tsx. A mark is a plain object, so a figure may bring its own.
import { Fragment, type ReactElement, type ReactNode } from "react";
import { type Frame, type Margin, type Place, Plot, type PlotProps, type Pointing } from "./plot.tsx";
import type { Axis, Scale } from "./scales.ts";

/** Holds the next panel's name. */
const PANEL_GAP = 20;

/** What a mark is drawn in. */
export type Panel = Frame & { x: Scale; y: Scale };

export type Mark = {
  /** The values that each axis must cover for it. */
  x?: readonly number[];
  y?: readonly number[];
  /** The room that it needs outside the axes. */
  margin?: Partial<Margin>;
  draw: (panel: Panel) => ReactNode;
};

/** Later marks lie over earlier ones. A mark that is not wanted may be left in as `false`. */
export type Marks = readonly (Mark | false | undefined)[];

/** A place in the values of the axes. */
export type ChartPoint = { x: number; y: number };

export type ChartProps = Omit<PlotProps, "children" | keyof Pointing<Place>> &
  Pointing<ChartPoint> & { x: Axis; y: Axis } & (
    | { marks: Marks }
    /** Panels that stand one above the other, on the same scales. */
    | { panels: readonly Marks[] }
  );

export function Chart(props: ChartProps): ReactElement {
  const { x, y, onPoint, onDrag, onPick } = props;
  const panels = ("panels" in props ? props.panels : [props.marks]).map((marks) =>
    marks.filter((mark) => !!mark),
  );
  const all = panels.flat();
  // Pointing redraws the chart, and `concat` is many times quicker than `flatMap` on long lines.
  const [xs, ys] = (["x", "y"] as const).map((side) =>
    ([] as number[]).concat(...all.map((mark) => mark[side] ?? [])),
  );
  const pointAt = ({ u, v }: Place): ChartPoint => ({
    x: x.scale(xs, [0, 1]).invert(u),
    y: y.scale(ys, [1, 0]).invert(1 - v),
  });
  return (
    <Plot
      {...props}
      margin={Object.assign({}, ...all.map(({ margin }) => margin), props.margin)}
      onPoint={onPoint && ((place) => onPoint(place && pointAt(place)))}
      onDrag={onDrag && ((place) => onDrag(pointAt(place)))}
      onPick={onPick && ((place) => onPick(pointAt(place)))}
    >
      {(frame) => {
        const gap = PANEL_GAP * frame.zoom;
        const height = (frame.height + gap) / panels.length - gap;
        const panel = { ...frame, height, x: x.scale(xs, [0, frame.width]), y: y.scale(ys, [height, 0]) };
        const hasLeftAxis = frame.margin.left > 10;
        return (
          <>
            {bottomAxis(x, panel.x, frame)}
            {hasLeftAxis && leftLabel(y, frame)}
            {panels.map((marks, at) => (
              <g key={at} transform={`translate(0 ${at * (height + gap)})`}>
                {hasLeftAxis && leftTicks(y, panel)}
                {marks.map(({ draw }, layer) => (
                  <Fragment key={layer}>{draw(panel)}</Fragment>
                ))}
              </g>
            ))}
          </>
        );
      }}
    </Plot>
  );
}

function bottomAxis({ ticks, label, grid }: Axis, x: Scale, frame: Frame): ReactElement {
  const { width, height, margin, zoom } = frame;
  return (
    <g className="axis" textAnchor="middle">
      {ticks(x, zoom).map(({ at, label: text }) => {
        // A label at the very end may not fit centred.
        const half = 3.4 * zoom * text.length;
        return (
          <Fragment key={at}>
            {grid && <line x1={at} x2={at} y2={height} />}
            <text
              x={Math.min(width + margin.right - half, Math.max(half - margin.left, at))}
              y={height + 14 * zoom}
            >
              {text}
            </text>
          </Fragment>
        );
      })}
      <text x={width / 2} y={height + margin.bottom - 4 * zoom}>
        {label}
      </text>
    </g>
  );
}

function leftTicks({ ticks, grid }: Axis, { y, width, zoom }: Panel): ReactElement[] {
  return ticks(y, zoom).map(({ at, label }) => (
    <g key={at} className="axis" transform={`translate(0 ${at})`}>
      {grid && <line x2={width} />}
      <text x={-5 * zoom} dy="0.34em" textAnchor="end">
        {label}
      </text>
    </g>
  ));
}

function leftLabel({ label }: Axis, { height, margin, zoom }: Frame): ReactElement {
  const place = `translate(${10 * zoom - margin.left} ${height / 2}) rotate(-90)`;
  return (
    <text className="aside" transform={place} textAnchor="middle">
      {label}
    </text>
  );
}
