import type { ReactElement } from "react";
import { Chart, type Mark } from "./chart.tsx";
import { withMargin } from "./format.ts";
import { crosshair, dots, dotsOf, ghostLines, lineLabels, lines } from "./marks.tsx";
import { bandAxis, linearAxis } from "./scales.ts";
import type { Series } from "./series.ts";

export type SweepChartProps = {
  description: string;
  /** The first has a point at every value of the setting, spaced evenly as on its slider. Others may stop short. */
  series: readonly Series[];
  /** Earlier lines, to compare with. */
  ghosts?: readonly Series[];
  xLabel: string;
  yLabel: string;
  format: (value: number) => string;
  current: number;
  reach?: readonly number[];
  onAdopt: (value: number) => void;
};

/** Results against the values of a setting, any of which a click adopts. */
export function SweepChart(props: SweepChartProps): ReactElement {
  const { description, series, ghosts, xLabel, yLabel, format, current, reach, onAdopt } = props;
  const values = series[0].points.map(({ at }) => at);
  const methods = series.filter(({ dashed }) => !dashed);
  const offer = (index: number): string => {
    const known = methods.filter(({ points }) => index < points.length);
    const results = known.map(({ label, points }) => `${label} ${withMargin(points[index])}`).join(", ");
    return `Use ${format(values[index])}${results && `: ${results}`}`;
  };
  const now: Mark = {
    draw: ({ x }) => (
      <text className="aside" x={x(current)} y={-6} textAnchor="middle">
        Now {format(current)}
      </text>
    ),
  };
  const buttons: Mark = {
    draw: ({ width, height }) =>
      values.map((value, index) => (
        <rect
          key={value}
          className="target"
          x={(index * width) / values.length}
          width={width / values.length}
          height={height}
          role="button"
          tabIndex={0}
          onClick={() => onAdopt(value)}
          onKeyDown={(event) => {
            if (event.key !== "Enter" && event.key !== " ") return;
            event.preventDefault();
            onAdopt(value);
          }}
        >
          <title>{offer(index)}</title>
        </rect>
      )),
  };
  const isSwept = current >= values[0] && current <= values.at(-1)!;
  return (
    <Chart
      description={description}
      margin={{ top: 18 }}
      x={bandAxis(values, xLabel, format)}
      y={linearAxis(yLabel, { reach })}
      marks={[
        lines(series),
        ghosts && ghostLines(ghosts),
        dots(dotsOf(methods), 3),
        lineLabels(series),
        isSwept && crosshair(current, []),
        isSwept && now,
        buttons,
      ]}
      interactive
    />
  );
}
