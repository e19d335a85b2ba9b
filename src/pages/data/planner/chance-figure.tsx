import { scaleLog } from "d3-scale";
import type { ReactElement } from "react";
import { Chart } from "../../../charts/chart.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { crosshair, horizontalRules, lines, verticalRule } from "../../../charts/marks.tsx";
import { type Axis, linearAxis } from "../../../charts/scales.ts";
import { exactly } from "../../../charts/series.ts";
import { roundSizes } from "../../../compute/data/planning.ts";
import { percent } from "../../../core/format.ts";
import type { PlanAnswer } from "./answer.ts";
import type { PlanSettings } from "./settings.ts";

const CHANCES = linearAxis("Chance of finding it", { domain: [0, 1], format: percent });
const COMPACT = new Intl.NumberFormat("en", { notation: "compact" });
/** The axis stays on these powers of ten while it can, so that a slider moves the curve and not the scale. */
const USUAL_POWERS = [2, 6];

function peopleAxis(first: number, last: number): Axis {
  const sizes = Array.from({ length: last - first + 1 }, (_, step) => 10 ** (first + step));
  return {
    label: "People in the test, both treatments together",
    grid: true,
    scale: (_, range) => scaleLog<number, number, never>([sizes[0], sizes.at(-1)!], range),
    ticks: (scale) =>
      sizes
        .filter((_, at) => sizes.length < 8 || at % 2 === 0)
        .map((size) => ({ at: scale(size), label: COMPACT.format(size) })),
  };
}

export function ChanceFigure({
  answer,
  settings,
}: {
  answer: PlanAnswer;
  settings: PlanSettings;
}): ReactElement {
  const { curves, people, headline } = answer;
  const marked = [people ?? 0, settings.people].filter((size) => size > 0).map(Math.log10);
  const first = Math.max(1, Math.min(USUAL_POWERS[0], ...marked.map(Math.floor)));
  const last = Math.max(USUAL_POWERS[1], ...marked.map((power) => Math.ceil(power + 0.2)));
  const sizes = [...roundSizes(10 ** first, 10 ** last)];
  const series = curves.map(({ chanceAt, ...style }) => ({
    ...style,
    points: sizes.map((size) => exactly(size, chanceAt(size))),
  }));
  return (
    <Figure
      name="test-size"
      title="The chance, by the test’s size"
      legend={series}
      rows={() => [
        ["people", ...series.map(({ label }) => label)],
        ...sizes.map((size, at) => [size, ...series.map(({ points }) => points[at].value)]),
      ]}
    >
      <Chart
        description={headline}
        x={peopleAxis(first, last)}
        y={CHANCES}
        marks={[
          horizontalRules([{ label: percent(settings.power), value: settings.power }]),
          settings.people >= sizes[0] && verticalRule({ label: "Your test", value: settings.people }),
          lines(series),
          people !== undefined &&
            people >= sizes[0] &&
            crosshair(people, [{ colour: curves[0].colour, value: curves[0].chanceAt(people) }]),
        ]}
      />
    </Figure>
  );
}
