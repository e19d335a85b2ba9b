import { scaleLinear } from "d3-scale";
import type { ReactElement } from "react";
import { BottomAxis, LeftAxis } from "./axes.tsx";
import { withMargin } from "./format.ts";
import { endLabels, labelRoom, LineLabels, type Series, SeriesMarks, valuesOf } from "./marks.tsx";
import { Plot } from "./plot.tsx";
import { scaleOver, ticksOf } from "./scales.ts";

export type SweepChartProps = {
  description: string;
  /** The first has a point at every value of the setting, spaced evenly as on its slider. Others may stop short. */
  series: readonly Series[];
  xLabel: string;
  yLabel: string;
  format: (value: number) => string;
  current: number;
  /** Values that the axis must reach, to hold it still while points are added. */
  reach?: readonly number[];
  onAdopt: (value: number) => void;
};

export function SweepChart({
  description,
  series,
  xLabel,
  yLabel,
  format,
  current,
  reach = [],
  onAdopt,
}: SweepChartProps): ReactElement {
  const values = series[0].points.map(({ at }) => at);
  const methods = series.filter(({ dashed }) => !dashed);
  const offer = (index: number): string => {
    const known = methods.filter(({ points }) => index < points.length);
    const results = known.map(({ label, points }) => `${label} ${withMargin(points[index])}`).join(", ");
    return `Use ${format(values[index])}${results && `: ${results}`}`;
  };
  return (
    <Plot description={description} margin={{ top: 18, right: labelRoom(series) }} interactive>
      {(frame) => {
        const { width, height, zoom } = frame;
        const column = width / values.length;
        const x = scaleLinear(
          values,
          values.map((_, at) => (at + 0.5) * column),
        );
        const y = scaleOver([...reach, ...valuesOf(series)], [height, 0]);
        const every = Math.ceil(
          (6 + 6.6 * zoom * Math.max(...values.map((at) => format(at).length))) / column,
        );
        const ticks = values
          .filter((_, at) => at % every === 0)
          .map((at) => ({ at: x(at), label: format(at) }));
        return (
          <>
            <LeftAxis frame={frame} ticks={ticksOf(y, 48 * zoom)} label={yLabel} />
            <BottomAxis frame={frame} ticks={ticks} label={xLabel} />
            <SeriesMarks series={series} x={x} y={y} />
            {methods.map(({ label, colour, points }) =>
              points.map(({ at, value }) => (
                <circle key={label + at} cx={x(at)} cy={y(value)} r={3 * zoom} style={{ fill: colour }} />
              )),
            )}
            <LineLabels frame={frame} labels={endLabels(series, y)} />
            {current >= values[0] && current <= values.at(-1)! && (
              <g className="crosshair axis" transform={`translate(${x(current)} 0)`}>
                <line y2={height} />
                <text y={-6} textAnchor="middle">
                  Now {format(current)}
                </text>
              </g>
            )}
            {values.map((at, index) => (
              <rect
                key={at}
                className="target"
                x={index * column}
                width={column}
                height={height}
                role="button"
                tabIndex={0}
                onClick={() => onAdopt(at)}
                onKeyDown={(event) => {
                  if (event.key !== "Enter" && event.key !== " ") return;
                  event.preventDefault();
                  onAdopt(at);
                }}
              >
                <title>{offer(index)}</title>
              </rect>
            ))}
          </>
        );
      }}
    </Plot>
  );
}
