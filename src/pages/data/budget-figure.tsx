import { type ReactElement, useMemo, useState } from "react";
import { Figure } from "../../charts/figure.tsx";
import { percent } from "../../charts/format.ts";
import { INK, METHODS } from "../../charts/palette.ts";
import { levelSeries, type Series, seriesRows } from "../../charts/series.ts";
import { curvePoints, UpliftCurves } from "../../charts/uplift-curves.tsx";
import { CURVE_STEPS, type CurvePoint } from "../../core/scoring/curve.ts";
import type { Result } from "../../state/data/work.ts";
import { Slider } from "../../ui/slider.tsx";
import { roughly, Units } from "./units.ts";
import { people, quoted } from "./words.ts";

const SHARES = Array.from({ length: CURVE_STEPS + 1 }, (_, step) => step / CURVE_STEPS);

/** A third band over the other two would only muddy them. The words under the chart give its interval. */
function withoutBand(point: CurvePoint): CurvePoint {
  return { ...point, low: point.value, high: point.value };
}

function seriesOf({ answer, review }: Result): Series[] {
  const units = new Units(review);
  const points = (curve: CurvePoint[]): Series["points"] =>
    curvePoints(curve.map((point) => units.scaled(point)));
  const isMixed = answer.folds.some(({ method }) => method !== answer.folds[0].method);
  return [
    levelSeries("One for all", SHARES, answer.single.value * units.scale),
    ...answer.methods.map(({ method, curve }) => ({ ...METHODS[method], points: points(curve) })),
    ...(isMixed
      ? [{ label: "Chosen", colour: INK, points: points(answer.budget.value.map(withoutBand)) }]
      : []),
  ];
}

export function BudgetFigure({ result }: { result: Result }): ReactElement {
  const [share, setShare] = useState(0.5);
  const series = useMemo(() => seriesOf(result), [result]);
  const { answer, review, rowCount } = result;
  const units = new Units(review);
  const step = Math.round(share * CURVE_STEPS);
  const cost = answer.budget.cost[step];
  const reading =
    `If the top ${percent(share)} (${people(share * rowCount)}) get their advice and the rest get ${quoted(review.setup.control)}, ` +
    `${units.name} is ${units.level(answer.budget.value[step])}: ${units.change(answer.budget.overControl[step])} ${units.per} over the control alone.` +
    (cost === 0 ? "" : ` It adds ${roughly(cost)} per person in costs, ${roughly(cost * rowCount)} in all.`);
  return (
    <Figure
      name="uplift-curves"
      title="What a budget buys: modified uplift curves"
      subtitle="Those with the largest predicted gain go first. Bands: 95% interval from held-out people"
      rows={() => seriesRows(series, "share", units.levelAxis)}
      footer={
        <>
          <div data-screen-only>
            <Slider
              label="Budget: people who get their advice"
              stops={SHARES}
              format={percent}
              value={share}
              onChange={setShare}
            />
          </div>
          <p className="reading">{reading}</p>
        </>
      }
    >
      <UpliftCurves
        description={reading}
        series={series}
        yLabel={units.levelAxis}
        share={share}
        onShare={setShare}
      />
    </Figure>
  );
}
