import { scaleLinear } from "d3-scale";
import type { ReactElement } from "react";
import type { CandidateSplit, GainProfile } from "../compute/teaching/gain-profile.ts";
import { BottomAxis, LeftAxis } from "./axes.tsx";
import { axisTicks } from "./decision-map.tsx";
import { Crosshair, type Series, SeriesMarks, valuesOf } from "./marks.tsx";
import type { MethodStyle } from "./palette.ts";
import { Plot } from "./plot.tsx";
import { scaleOver, ticksOf } from "./scales.ts";
import "./teaching-charts.css";

export type GainCurve = MethodStyle & { of: "gain" | "freshGain" | "trueGain" };

export type GainCurvesProps = {
  description: string;
  profile: GainProfile;
  curves: readonly GainCurve[];
  cut: CandidateSplit;
  xLabel: string;
  yLabel: string;
  /** A gain that the axis must reach, so that noise is not magnified to fill the chart. */
  scaleTo?: number;
  /** The split was dragged to a threshold. */
  onThreshold: (at: number) => void;
};

/** The gain of every threshold in a node. What alpha forbids is shaded. */
export function GainCurves({
  description,
  profile,
  curves,
  cut,
  xLabel,
  yLabel,
  scaleTo = 0,
  onThreshold,
}: GainCurvesProps): ReactElement {
  const { cuts, levels, range } = profile;
  const [low, high] = range;
  // Along levels there are only a few cuts, and nothing between them.
  const reach = levels ? [-0.3, 0.3] : [0];
  const series: Series[] = curves.map(({ of, ...style }) => ({
    ...style,
    dashed: of === "trueGain",
    points: cuts.flatMap((each) =>
      reach.map((shift) => ({ at: each.at + shift, value: each[of], low: each[of], high: each[of] })),
    ),
  }));
  const allowed = cuts.filter((each) => each.allowed);
  const forbidden =
    allowed.length === 0
      ? [range]
      : [
          ...(cuts[0].allowed ? [] : [[low, allowed[0].at + reach[0]]]),
          ...(cuts.at(-1)!.allowed ? [] : [[allowed.at(-1)!.at - reach[0], high]]),
        ];
  const best = cuts[profile.best] as CandidateSplit | undefined;
  return (
    <Plot
      description={description}
      margin={{ top: 18 }}
      onDrag={({ u }) => onThreshold(low + u * (high - low))}
    >
      {(frame) => {
        const { width, height, zoom } = frame;
        const x = scaleLinear(range, [0, width]);
        const y = scaleOver([0, scaleTo, ...valuesOf(series)], [height, 0]);
        return (
          <>
            {forbidden.map(([from, to]) => (
              <rect key={from} className="forbidden" x={x(from)} width={x(to) - x(from)} height={height} />
            ))}
            <LeftAxis frame={frame} ticks={ticksOf(y, 48 * zoom)} label={yLabel} />
            <BottomAxis
              frame={frame}
              ticks={axisTicks({ name: xLabel, low, high, levels }, [0, width], 60 * zoom)}
              label={xLabel}
            />
            <line className="zero" x2={width} y1={y(0)} y2={y(0)} />
            <SeriesMarks series={series} x={x} y={y} />
            {best && (
              <text className="label" x={x(best.at)} y={y(best.gain) - 7 * zoom} textAnchor="middle">
                best
              </text>
            )}
            <Crosshair
              at={x(cut.at)}
              frame={frame}
              dots={curves.map((curve) => ({ ...curve, y: y(cut[curve.of]) }))}
            />
            <rect className="handle" x={x(cut.at) - 5} y={height - 18} width={10} height={18} rx={4} />
          </>
        );
      }}
    </Plot>
  );
}
