import { memo, type ReactElement } from "react";
import { percent } from "../core/format.ts";
import { CURVE_STEPS, type CurvePoint } from "../core/scoring/curve.ts";
import { Chart } from "./chart.tsx";
import { crosshair, ghostLines, handle, lineLabels, lines, tickRoom } from "./marks.tsx";
import { linearAxis } from "./scales.ts";
import { exactly, type Series, type SeriesPoint } from "./series.ts";

const SHARES = linearAxis("People given their advised treatment", {
  domain: [0, 1],
  gap: 56,
  format: percent,
  grid: false,
});

export type UpliftCurvesProps = {
  description: string;
  /** Each has a point at every whole percent. */
  series: readonly Series[];
  /** Earlier curves, to compare with. */
  ghosts?: readonly Series[];
  yLabel: string;
  /** The marked share, which dragging or the arrow keys move. */
  share: number;
  onShare: (share: number) => void;
};

export function curvePoints(curve: readonly CurvePoint[]): SeriesPoint[] {
  return curve.map(({ share, ...estimate }) => ({ at: share, ...estimate }));
}

export function exactCurve(values: ArrayLike<number>): SeriesPoint[] {
  return Array.from(values, (value, step) => exactly(step / CURVE_STEPS, value));
}

export function pointAtShare({ points }: Series, share: number): SeriesPoint {
  return points[Math.round(share * (points.length - 1))];
}

/** Modified uplift curves: the value when only those with the largest predicted uplift follow the advice. */
export const UpliftCurves = memo(function UpliftCurves(props: UpliftCurvesProps): ReactElement {
  const { description, series, ghosts, yLabel, share, onShare } = props;
  const move = (to: number): void => onShare(Math.min(100, Math.max(0, Math.round(100 * to))) / 100);
  const met = series.map((each) => ({ ...each, ...pointAtShare(each, share) }));
  return (
    <Chart
      description={description}
      x={SHARES}
      y={linearAxis(yLabel)}
      marks={[
        tickRoom(series.flatMap(({ points }) => points)),
        lines(series),
        ghosts && ghostLines(ghosts),
        lineLabels(series),
        crosshair(share, met),
        handle(share),
      ]}
      onDrag={({ x }) => move(x)}
      onStep={(across, up) => move(share + 0.02 * (across + up))}
    />
  );
});
