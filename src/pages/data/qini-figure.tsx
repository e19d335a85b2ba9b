import type { ReactElement } from "react";
import { Chart } from "../../charts/chart.tsx";
import { Figure } from "../../charts/figure.tsx";
import { lineLabels, lines, tickRoom, zeroRule } from "../../charts/marks.tsx";
import { METHOD_STYLES } from "../../charts/palette.ts";
import { linearAxis } from "../../charts/scales.ts";
import { exactly, seriesRows, truthSeries } from "../../charts/series.ts";
import { curvePoints } from "../../charts/uplift-curves.tsx";
import type { RankingMeasures } from "../../core/analysis/ranking.ts";
import type { AnsweredResult } from "../../state/data/work.ts";
import { Units } from "../../compute/data/words/units.ts";
import { quoted } from "../../compute/data/words/phrases.ts";
import { percent } from "../../core/format.ts";

const LEAST_P_SHOWN = 0.001;

export function QiniFigure({
  result,
  ranking,
}: {
  result: AnsweredResult;
  ranking: RankingMeasures;
}): ReactElement {
  const { qiniCurve, qini, rate } = ranking;
  const { arms, goal } = result.review.setup;
  const units = new Units(result.review);
  const points = curvePoints(qiniCurve.map((point) => units.scaled(point)));
  const series = [
    truthSeries("Random", [exactly(0, 0), exactly(1, points.at(-1)!.value)]),
    { ...METHOD_STYLES[result.answer.methods[0].method], points },
  ];
  const treatment = arms.length === 2 ? quoted(arms[1]) : "their best other treatment";
  const yLabel = `${goal === "max" ? "Gain" : "Fall"} in ${units.changeAxis}${result.review.isYesNo ? "" : " per person"}`;
  const p =
    rate.pValue < LEAST_P_SHOWN
      ? `p < ${LEAST_P_SHOWN}`
      : `p = ${rate.pValue.toPrecision(rate.pValue < 0.01 ? 1 : 2)}`;
  const area = `The area between the curve and a random order (Qini) is ${units.range(qini)} ${units.per}.`;
  const test = `Those ranked first gain ${units.range(rate)} more than the average person (rank-weighted average treatment effect, RATE; one-sided ${p}).`;
  const reading =
    rate.low === rate.high
      ? "The model ranks everyone alike, so there is no order to test."
      : `${area} ${test}`;
  return (
    <Figure
      name="qini"
      title={`The ranking ${rate.low > 0 ? "beats" : "is not shown to beat"} chance: the Qini curve`}
      subtitle={`When only the top share get ${treatment}. Band: 95% interval, held out`}
      rows={() => seriesRows(series, "share", yLabel)}
      footer={<p className="reading">{reading}</p>}
    >
      <Chart
        description={reading}
        x={linearAxis("People treated, most promising first", {
          domain: [0, 1],
          gap: 56,
          format: percent,
          grid: false,
        })}
        y={linearAxis(yLabel)}
        marks={[tickRoom(points), zeroRule, lines(series), lineLabels(series)]}
      />
    </Figure>
  );
}
