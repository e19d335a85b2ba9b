import { type ReactElement, useState } from "react";
import { Chart } from "../../../charts/chart.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { lineLabels, lines, tickRoom, verticalRule } from "../../../charts/marks.tsx";
import { armColour } from "../../../charts/palette.ts";
import { type ChartRow, RowChart, rowChartHeight } from "../../../charts/row-chart.tsx";
import { linearAxis } from "../../../charts/scales.ts";
import { exactly, type Series, seriesRows } from "../../../charts/series.ts";
import { curvePoints } from "../../../charts/uplift-curves.tsx";
import { quoted } from "../../../compute/data/words/phrases.ts";
import { Units } from "../../../compute/data/words/units.ts";
import { suitedMethods } from "../../../compute/paper/own-experiment.ts";
import { PRICING } from "../../../compute/paper/pricing.ts";
import { percent, showCount } from "../../../core/format.ts";
import type { OwnRun } from "../../../state/paper/own-file.ts";
import { Select } from "../../../ui/select.tsx";
import { STYLES } from "../methods.ts";

export type OwnFigureProps = { run: OwnRun; stale: boolean };

function sourceNote({ file, seed, baselines: { trainingPeople, testPeople } }: OwnRun): string {
  const direction = file.review.setup.goal === "min" ? " Lower is better." : "";
  return `${file.source.name}, split ${seed}: ${showCount(trainingPeople)} training and ${showCount(testPeople)} test people.${direction}`;
}

/** Figure 5. */
export function OwnValues({ run, stale }: OwnFigureProps): ReactElement {
  const { file, baselines, results } = run;
  const { arms, goal } = file.review.setup;
  const units = new Units(file.review);
  const control = units.scaled(baselines.control).value;
  const { arm, value: singleValue } = baselines.single;
  const ranked = results.toSorted((a, b) => (goal === "max" ? 1 : -1) * (b.value.value - a.value.value));
  const rows: ChartRow[] = [
    ...ranked.map(({ method, value, overSingle }) => ({
      ...STYLES[method],
      textColour: STYLES[method].colour,
      note: units.change(overSingle),
      estimate: units.scaled(value),
    })),
    { label: "Best single", colour: armColour(arm), note: "", estimate: units.scaled(singleValue) },
  ].map((row) => ({ ...row, bar: [control, row.estimate.value] }));
  return (
    <Figure
      name="your-figure-5"
      height={rowChartHeight(suitedMethods(file.review).length + 3)}
      title="What each method’s advice is worth"
      subtitle={`${sourceNote(run)} Lines are 95% intervals from the test people. On the right is the paired difference from the best single treatment, ${quoted(arms[arm])} for all.`}
      stale={stale}
      rows={() => [
        ["method", "value", "low", "high", "over the best single treatment", "low of that", "high of that"],
        ...ranked.map(({ method, value, overSingle }) => [
          STYLES[method].label,
          ...[value, overSingle].flatMap((each) => [each.value, each.low, each.high]),
        ]),
        [`${arms[arm]} for all`, singleValue.value, singleValue.low, singleValue.high, 0, 0, 0],
      ]}
    >
      <RowChart
        description={ranked
          .map(({ method, value }) => `${STYLES[method].label} ${units.level(value)}`)
          .join(", ")}
        rows={rows}
        x={linearAxis(units.levelAxis, { padding: 0.02, gap: 64, grid: false })}
        marks={[verticalRule({ label: "Control for all", value: control })]}
      />
    </Figure>
  );
}

/** Figure 6. Seven bands would hide each other, so one is drawn at a time. */
export function OwnCurves({ run, stale }: OwnFigureProps): ReactElement {
  const { file, results } = run;
  const units = new Units(file.review);
  const [chosen, setChosen] = useState<string>("ucts");
  const banded = (results.find(({ method }) => method === chosen) ?? results[0]).method;
  const series: Series[] = results.toReversed().map(({ method, curve }) => {
    const points = curvePoints(curve.filter((_, step) => step % PRICING.curveStep === 0));
    return {
      ...STYLES[method],
      points: points.map((point) => units.scaled(method === banded ? point : exactly(point.at, point.value))),
    };
  });
  return (
    <Figure
      name="your-figure-6"
      height="21rem"
      title="Modified uplift curves"
      subtitle={`${sourceNote(run)} The rest get the control. The band is the 95% interval of ${STYLES[banded].label} from the test people.`}
      stale={stale}
      rows={() =>
        seriesRows(
          results.map(({ method, curve }) => ({ ...STYLES[method], points: curvePoints(curve) })),
          "share",
          "value",
        )
      }
      footer={
        <Select
          label="Band of"
          choices={results.map(({ method }) => ({ value: method, label: STYLES[method].label }))}
          value={banded}
          onChange={setChosen}
        />
      }
    >
      <Chart
        description={`The ${units.name} under each method, as more people get its advice in place of the control.`}
        x={linearAxis("People given their advised treatment", {
          domain: [0, 1],
          gap: 100,
          format: percent,
          grid: false,
        })}
        y={linearAxis(units.levelAxis, { padding: 0.01 })}
        marks={[tickRoom(series.flatMap(({ points }) => points)), lines(series), lineLabels(series)]}
      />
    </Figure>
  );
}
