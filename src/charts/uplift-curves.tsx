import { scaleLinear } from "d3-scale";
import { memo, type ReactElement } from "react";
import type { CurvePoint } from "../core/scoring/curve.ts";
import { BottomAxis, LeftAxis } from "./axes.tsx";
import { percent } from "./format.ts";
import {
  type BandPoint,
  Crosshair,
  endLabels,
  labelRoom,
  LineLabels,
  type Series,
  SeriesMarks,
  valuesOf,
} from "./marks.tsx";
import { Plot } from "./plot.tsx";
import { scaleOver, ticksOf } from "./scales.ts";

export type UpliftCurvesProps = {
  description: string;
  /** Each has a point at every whole percent. */
  series: readonly Series[];
  yLabel: string;
  /** The marked share, which dragging or the arrow keys move. */
  share?: number;
  onShare?: (share: number) => void;
};

export function curvePoints(curve: readonly CurvePoint[]): BandPoint[] {
  return curve.map(({ share, ...estimate }) => ({ at: share, ...estimate }));
}

export function pointAtShare({ points }: Series, share: number): BandPoint {
  return points[Math.round(share * (points.length - 1))];
}

/** Modified uplift curves: the value when only those with the largest predicted uplift follow the advice. */
export const UpliftCurves = memo(function UpliftCurves({
  description,
  series,
  yLabel,
  share,
  onShare,
}: UpliftCurvesProps): ReactElement {
  const move = (to: number): void => onShare?.(Math.min(100, Math.max(0, Math.round(100 * to))) / 100);
  return (
    <Plot
      description={description}
      margin={{ right: labelRoom(series) + 4 }}
      onDrag={onShare && (({ u }) => move(u))}
      onStep={onShare && ((across, up) => move((share ?? 1) + 0.02 * (across + up)))}
    >
      {(frame) => {
        const { width, height, zoom } = frame;
        const x = scaleLinear([0, width]);
        const y = scaleOver(valuesOf(series), [height, 0]);
        return (
          <>
            <LeftAxis frame={frame} ticks={ticksOf(y, 48 * zoom)} label={yLabel} />
            <BottomAxis
              frame={frame}
              ticks={ticksOf(x, 56 * zoom, percent)}
              label="People given their advised treatment"
            />
            <SeriesMarks series={series} x={x} y={y} />
            <LineLabels frame={frame} x={width + 8} labels={endLabels(series, y)} />
            {share !== undefined && (
              <>
                <Crosshair
                  at={x(share)}
                  frame={frame}
                  dots={series.map((each) => ({ ...each, y: y(pointAtShare(each, share).value) }))}
                />
                {onShare && (
                  <rect className="handle" x={x(share) - 5} y={height - 18} width={10} height={18} rx={4} />
                )}
              </>
            )}
          </>
        );
      }}
    </Plot>
  );
});
