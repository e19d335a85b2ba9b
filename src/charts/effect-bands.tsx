import { scaleLinear } from "d3-scale";
import { memo, type ReactElement } from "react";
import { BottomAxis, LeftAxis } from "./axes.tsx";
import { axisTicks, type MapAxis, stepAlong } from "./decision-map.tsx";
import { Crosshair, type Series, SeriesMarks, valuesOf } from "./marks.tsx";
import { Plot } from "./plot.tsx";
import { scaleOver, ticksOf } from "./scales.ts";

/** Holds the next panel's name. */
const PANEL_GAP = 20;

export type EffectBandsProps = {
  description: string;
  /** Their points run from 0 to 1 along the axis. */
  series: readonly Series[];
  truth: Series;
  axis: MapAxis;
  yLabel: string;
  cursor?: number;
  onCursor?: (position: number | undefined) => void;
};

export function pointNear({ points }: Series, position: number): Series["points"][number] {
  return points[Math.min(points.length - 1, Math.floor(position * points.length))];
}

/** A level's estimate holds across its whole band, with no slope towards the next. */
function inSteps(series: Series): Series {
  const half = 0.5 / series.points.length;
  return {
    ...series,
    points: series.points.flatMap((point) =>
      [-half, half].map((shift) => ({ ...point, at: point.at + shift })),
    ),
  };
}

/** One panel for each method, on one scale: bands laid over each other would blur into one. */
export const EffectBands = memo(function EffectBands({
  description,
  series,
  truth,
  axis,
  yLabel,
  cursor,
  onCursor,
}: EffectBandsProps): ReactElement {
  const shaped = (each: Series): Series => (axis.levels ? inSteps(each) : each);
  return (
    <Plot
      description={description}
      margin={{ top: PANEL_GAP, right: 2, left: 44 }}
      onPoint={onCursor && ((place) => onCursor(place?.u))}
      onStep={onCursor && ((across) => onCursor(stepAlong(axis, cursor ?? 0.5, across)))}
    >
      {(frame) => {
        const { width, zoom } = frame;
        const gap = PANEL_GAP * zoom;
        const panel = { ...frame, height: (frame.height + gap) / series.length - gap };
        const x = scaleLinear([0, width]);
        const y = scaleOver([0, ...valuesOf([...series, truth])], [panel.height, 0], 0);
        return (
          <>
            <LeftAxis frame={frame} ticks={[]} label={yLabel} />
            {series.map((each, at) => (
              <g key={each.label} transform={`translate(0 ${at * (panel.height + gap)})`}>
                <LeftAxis frame={panel} ticks={ticksOf(y, 36 * zoom)} />
                <line className="zero" x2={width} y1={y(0)} y2={y(0)} />
                <SeriesMarks series={[each, truth].map(shaped)} x={x} y={y} />
                <text className="label" y={-5 * zoom} style={{ fill: each.colour }}>
                  {each.label}
                  {at === 0 && <tspan className="aside"> and the truth, dashed</tspan>}
                </text>
                {cursor !== undefined && (
                  <Crosshair
                    at={x(cursor)}
                    frame={panel}
                    dots={[truth, each].map((line) => ({ ...line, y: y(pointNear(line, cursor).value) }))}
                  />
                )}
              </g>
            ))}
            <BottomAxis frame={frame} ticks={axisTicks(axis, [0, width], 60 * zoom)} label={axis.name} />
          </>
        );
      }}
    </Plot>
  );
});
