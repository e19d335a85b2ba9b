import type { ReactElement } from "react";
import { Chart } from "../../charts/chart.tsx";
import { Figure } from "../../charts/figure.tsx";
import { intervals, tickRoom, zeroRule } from "../../charts/marks.tsx";
import { INK, METHOD_STYLES } from "../../charts/palette.ts";
import { RowChart, rowChartHeight } from "../../charts/row-chart.tsx";
import { bandAxis, linearAxis } from "../../charts/scales.ts";
import { exactly } from "../../charts/series.ts";
import type { MethodName } from "../../core/methods/catalogue.ts";
import type { Member } from "../../core/methods/method.ts";
import type { Estimate } from "../../core/types.ts";
import type { AnsweredResult, Result } from "../../state/data/work.ts";
import { roughly, Units, withEnds } from "../../compute/data/words/units.ts";
import { quoted } from "../../compute/data/words/phrases.ts";
import { fixed, percent } from "../../core/format.ts";

const MOST_FEATURES_SHOWN = 10;

function calibrationWords(slope: Estimate): string {
  const { low, high } = slope;
  const finding =
    low <= 0
      ? "are not borne out"
      : high < 1
        ? "are real, but exaggerated"
        : low > 1
          ? "are real, and understated"
          : "are borne out";
  return `The predicted differences between people ${finding}: the calibration slope is ${withEnds(slope, fixed)}, where 1 is right and 0 is noise.`;
}

export function DecilesFigure({ result: { answer, review } }: { result: AnsweredResult }): ReactElement {
  const units = new Units(review);
  const { arms } = review.setup;
  const deciles = answer.deciles.map(({ size, predicted, observed }) => ({
    size,
    predicted: predicted * units.scale,
    observed: observed && units.scaled(observed),
  }));
  const [{ method }] = answer.folds;
  const colour = answer.folds.every((fold) => fold.method === method) ? METHOD_STYLES[method].colour : INK;
  const rings = deciles.map(({ predicted }, at) => ({ ...exactly(at, predicted), colour, hollow: true }));
  const dots = deciles.flatMap(({ observed }, at) => (observed ? { ...observed, at, colour } : []));
  const treatment = arms.length === 2 ? quoted(arms[1]) : "Each person’s best other treatment";
  const words = deciles.map(
    ({ predicted, observed }) =>
      `${roughly(predicted)} against ${observed ? roughly(observed.value) : "too few people"}`,
  );
  return (
    <Figure
      name="deciles"
      title="○ Predicted and ● observed uplift"
      subtitle={`${treatment} minus ${quoted(arms[0])}. Bars: 95% interval from held-out people`}
      rows={() => [
        ["tenth", "people", `predicted uplift in ${units.changeAxis}`, "observed", "low", "high"],
        ...deciles.map(({ size, predicted, observed }, at) => [
          at + 1,
          size,
          predicted,
          observed?.value,
          observed?.low,
          observed?.high,
        ]),
      ]}
      footer={
        <p className="reading">
          Where the model has found something real, the dots follow the rings from left to right.
          {answer.ranking?.calibration && ` ${calibrationWords(answer.ranking.calibration)}`}
          {deciles.some(({ observed }) => !observed) &&
            " A tenth without a dot has too few people in a treatment to tell."}
        </p>
      }
    >
      <Chart
        description={`Predicted against observed uplift, from the most promising tenth: ${words.join("; ")}.`}
        x={bandAxis([...deciles.keys()], "Tenths of people, most promising first", (at) => String(at + 1))}
        y={linearAxis(`Uplift in ${units.changeAxis}`)}
        marks={[
          tickRoom([...rings, ...dots]),
          zeroRule,
          intervals(rings, { side: -1, radius: 3.5 }),
          intervals(dots, { side: 1, radius: 3.5 }),
        ]}
      />
    </Figure>
  );
}

export function MembersFigure({ members }: { members: Member[] }): ReactElement {
  const rows = members
    .toSorted((a, b) => b.weight - a.weight)
    .map(({ label, weight }) => ({
      label,
      colour: METHOD_STYLES.blend.colour,
      note: percent(weight),
      bar: [0, weight] as const,
    }));
  return (
    <Figure
      name="blend"
      title={rows[0].bar[1] > 0 ? "What went into the blend" : "No learner helped the blend"}
      subtitle="Each learner is weighed by how well it predicted people that it never saw"
      height={rowChartHeight(0.8 * rows.length)}
      rows={() => [["learner", "weight"], ...members.map(({ label, weight }) => [label, weight])]}
    >
      <RowChart
        description={rows.map(({ label, note }) => `${label}: ${note}`).join("; ")}
        rows={rows}
        x={linearAxis("Weight", { domain: [0, 1], gap: 70, format: percent })}
      />
    </Figure>
  );
}

export function ImportanceFigure({ result }: { result: Result }): ReactElement {
  const { importance, features, review, model } = result;
  const units = new Units(review, false);
  const rows = importance.slice(0, MOST_FEATURES_SHOWN).map(({ feature, shift, changed }) => ({
    label: features[feature].name,
    colour: METHOD_STYLES[model.summary.settings.method as MethodName].colour,
    note: percent(changed),
    shift: shift * units.scale,
    bar: [0, shift * units.scale] as const,
  }));
  const cut = importance.length > rows.length ? ` The top ${rows.length} of ${importance.length}.` : "";
  return (
    <Figure
      name="features"
      title={
        rows[0].shift > 0
          ? `The predicted effects rest most on ${rows[0].label}`
          : "The predicted effects rest on no feature"
      }
      subtitle={`How far they move when a feature is shuffled, and the share of people whose advice changes.${cut}`}
      height={rowChartHeight(rows.length)}
      rows={() => [
        ["feature", "mean shift of the predicted effect", "share with other advice"],
        ...importance.map(({ feature, shift, changed }) => [features[feature].name, shift, changed]),
      ]}
    >
      <RowChart
        description={rows.map(({ label, shift }) => `${label}: ${roughly(shift)}`).join("; ")}
        rows={rows}
        x={linearAxis(`Shift in ${units.changeAxis}`, {
          padding: 0,
          gap: 70,
          domain: rows[0].shift > 0 ? undefined : [0, 1],
        })}
      />
    </Figure>
  );
}
