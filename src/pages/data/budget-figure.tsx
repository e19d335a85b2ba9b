import { type ReactElement, useMemo, useState } from "react";
import { Figure } from "../../charts/figure.tsx";
import { INK, METHOD_STYLES } from "../../charts/palette.ts";
import { exactly, levelSeries, type Series, seriesRows } from "../../charts/series.ts";
import { curvePoints, UpliftCurves } from "../../charts/uplift-curves.tsx";
import { CURVE_STEPS, type CurvePoint } from "../../core/scoring/curve.ts";
import type { AnsweredResult } from "../../state/data/work.ts";
import { Checkbox } from "../../ui/checkbox.tsx";
import { Slider } from "../../ui/slider.tsx";
import { roughly, Units } from "../../compute/data/words/units.ts";
import { people, quoted } from "../../compute/data/words/phrases.ts";
import { percent } from "../../core/format.ts";

const SHARES = Array.from({ length: CURVE_STEPS + 1 }, (_, step) => step / CURVE_STEPS);

/** More bands over the first would only muddy it. The table of scores gives their intervals. */
function withoutBand(series: Series): Series {
  return { ...series, points: series.points.map(({ at, value }) => exactly(at, value)) };
}

/** The baseline, then each method, the advising one first. */
function seriesOf({ answer, review }: AnsweredResult): Series[] {
  const units = new Units(review);
  const points = (curve: CurvePoint[]): Series["points"] =>
    curvePoints(curve.map((point) => units.scaled(point)));
  // The first release picked a method in each fold.
  const isMixed = answer.folds.some(({ method }) => method !== answer.folds[0].method);
  return [
    levelSeries("One for all", SHARES, answer.single.value * units.scale),
    ...answer.methods.map(({ method, curve }) => ({ ...METHOD_STYLES[method], points: points(curve) })),
    ...(isMixed ? [withoutBand({ label: "Chosen", colour: INK, points: points(answer.budget.value) })] : []),
  ];
}

export function BudgetFigure({ result }: { result: AnsweredResult }): ReactElement {
  const [share, setShare] = useState(0.5);
  const [withRivals, setWithRivals] = useState(false);
  const all = useMemo(() => seriesOf(result), [result]);
  const { isLegacy } = result;
  const series = useMemo(() => {
    const [baseline, adviser, ...rivals] = all;
    return isLegacy ? all : [baseline, ...(withRivals ? rivals.map(withoutBand) : []), adviser];
  }, [all, isLegacy, withRivals]);
  const { answer, review } = result;
  const rowCount = result.design.people;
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
      subtitle="Those with the largest predicted gain go first. Band: 95% interval from held-out people"
      rows={() => seriesRows(all, "share", units.levelAxis)}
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
          {!isLegacy && (
            <div data-screen-only>
              <Checkbox label="Show the other methods" value={withRivals} onChange={setWithRivals} />
            </div>
          )}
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
