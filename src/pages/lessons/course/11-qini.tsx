import type { ReactElement } from "react";
import type { Marks } from "../../../charts/chart.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { euros } from "../../../charts/format.ts";
import { crosshair } from "../../../charts/marks.tsx";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import { QiniCurves } from "../../../charts/qini-curves.tsx";
import { seriesRows } from "../../../charts/series.ts";
import { curvePoints } from "../../../charts/uplift-curves.tsx";
import type { QiniScore } from "../../../compute/simulation/results.ts";
import { marginOf, percent } from "../../../core/format.ts";
import { CURVE_STEPS } from "../../../core/scoring/curve.ts";
import type { Estimate } from "../../../core/types.ts";
import type { Workers } from "../../../state/playground/workers.ts";
import { type Settings, steps } from "../../../state/settings/settings.ts";
import { type Lesson, slider, step } from "../lesson.ts";
import { eurosWithMargin, SHOP_SIZES, sizeSlider } from "../shop.ts";

const TOP = 0.25;

async function measure(workers: Workers, settings: Settings): Promise<QiniScore> {
  return (await workers.evaluate(settings, "ucts")).qini!;
}

function addedBy({ curve }: QiniScore, share: number): Estimate {
  return curve[Math.round(share * CURVE_STEPS)];
}

function QiniFigure({
  qini,
  finding,
  marks,
}: {
  qini: QiniScore;
  finding: string;
  marks?: Marks;
}): ReactElement {
  const series = [{ ...METHOD_STYLES.ucts, points: curvePoints(qini.curve) }];
  return (
    <Figure
      name="qini-curves"
      title="Qini curve"
      subtitle="The band is the 95% interval from held-out customers"
      rows={() => seriesRows(series, "share", "added per customer")}
    >
      <QiniCurves description={finding} yLabel="Added, € per customer" {...{ series, marks }} />
    </Figure>
  );
}

const reading = step({
  claim: "A Qini curve rises while the discount pays",
  text: "Rank [held-out] customers by predicted [uplift], and give the discount to more and more of them, whatever the forest advises. The [Qini curve] is what that adds. Its slope is the uplift of the customers just reached, so it falls where they cost money. A random order gives the straight line.",
  action: slider(
    `Give the discount to the top ${percent(TOP)}.`,
    "Customers given the discount",
    steps(0, 1, 0.05),
    1,
    percent,
  ),
  goal: TOP,
  settings: () => ({ curves: "test", testSize: 4000, qini: true }),
  measure,
  finding: ({ result, value }) =>
    `A discount for the top ${percent(value)} adds ${eurosWithMargin(addedBy(result, value))} per customer. For as many picked at random, it adds ${euros(value * addedBy(result, 1).value, 1)}.`,
  Picture: ({ result, value, finding }) => (
    <QiniFigure
      qini={result}
      finding={finding}
      marks={[crosshair(value, [{ ...METHOD_STYLES.ucts, value: addedBy(result, value).value }])]}
    />
  ),
  async holds(at) {
    const { result } = await at(TOP);
    const [top, all] = [addedBy(result, TOP), addedBy(result, 1)];
    return { "the curve first rises": top.low > 0, "and then falls": all.high < top.low };
  },
});

const area = step({
  claim: "The area scores the ranking, given a large test",
  text: "The area between the curve and the straight line is the [Qini coefficient], a close relative of the [AUUC]. It is 0 for a random order, and grows as the ranking improves. But it is measured on noisy spending, so never compare two areas without their [intervals|interval].",
  action: sizeSlider(
    "Hold out as many customers as you can.",
    SHOP_SIZES[0],
    "Held-out customers per treatment",
  ),
  goal: SHOP_SIZES.at(-1)!,
  settings: (testSize) => ({ curves: "test", testSize, qini: true }),
  measure,
  finding: ({ result }) =>
    `The area is ${eurosWithMargin(result.area)} per customer. The forest is the same at every size of test.`,
  Picture: ({ result, finding }) => <QiniFigure qini={result} finding={finding} />,
  async holds(at) {
    const [small, large] = [
      (await at(SHOP_SIZES[0])).result.area,
      (await at(SHOP_SIZES.at(-1)!)).result.area,
    ];
    return {
      "a large test shows that the ranking beats a random one": large.low > 0,
      "a small test is many times less sure": marginOf(small) > 5 * marginOf(large),
    };
  },
});

export default {
  title: "Reading a Qini curve",
  terms: ["Qini coefficient", "AUUC"],
  steps: [reading, area],
} satisfies Lesson;
