import { Figure } from "../../../charts/figure.tsx";
import { euros } from "../../../charts/format.ts";
import { UNTREATED_STRENGTH, withCutoff } from "../../../charts/map-layers.ts";
import { armColour, METHOD_STYLES } from "../../../charts/palette.ts";
import { truthSeries } from "../../../charts/series.ts";
import { curvePoints, exactCurve, UpliftCurves } from "../../../charts/uplift-curves.tsx";
import { fixed, percent } from "../../../core/format.ts";
import { CURVE_STEPS } from "../../../core/scoring/curve.ts";
import { forestSpec } from "../../../state/playground/workers.ts";
import { steps } from "../../../state/settings/settings.ts";
import { ColumnHeads } from "../../../ui/column-heads.tsx";
import { ArmName } from "../../shared/inspector/arm-name.tsx";
import { type Lesson, rangeOf, slider, step } from "../lesson.ts";
import { type ScoredAdvice, measureAdvice } from "../pictures/advice-maps.tsx";
import { IntervalFigure } from "../pictures/interval-figure.tsx";
import { adviceShading, ShopMap } from "../pictures/shop-map.tsx";
import { ARMS, eurosWithMargin, SHOP_SIZES, sizeSlider } from "../shop.ts";

const TOP = 0.2;

const matching = step({
  claim: "An experiment can score a rule that it never ran",
  text: "A shop cannot look up the truth. So take [held-out] customers, whom the forest never saw. For about half of them, the coin happened to give just what the [rule] advises. Count their spending twice, to stand in for the others, and average over everyone. That estimates the [policy value]; twice is one over the [propensity].",
  action: sizeSlider(
    "Hold out as many customers as you can.",
    SHOP_SIZES[0],
    "Held-out customers per treatment",
  ),
  goal: SHOP_SIZES.at(-1)!,
  settings: (testSize) => ({ curves: "test", testSize }),
  async measure(workers, settings) {
    const forest = forestSpec(settings, "ucts");
    const sizes = SHOP_SIZES.filter((size) => size <= settings.testSize);
    const [truth, ...tests] = await Promise.all([
      workers.ask("forestValue", forest),
      ...sizes.map((size) => workers.ask("testScore", forest, size, settings.seed, "plain")),
    ]);
    return { truth, rows: tests[0].rows, scores: tests.map(({ score }) => score) };
  },
  finding: ({ result }) =>
    `They score the rule at ${eurosWithMargin(result.scores.at(-1)!)} per customer. It would truly take ${euros(result.truth, 1)}.`,
  Picture: ({ result, finding }) => (
    <div className="picture-row">
      <IntervalFigure
        name="rule-score"
        title="The rule’s score, as more are held out"
        subtitle="With its 95% interval. Red: it misses the truth."
        description={finding}
        estimates={result.scores}
        places={SHOP_SIZES}
        truth={result.truth}
        xLabel="Held-out customers per treatment"
        yLabel="Takings, € per customer"
      />
      <Figure
        name="matches"
        className="table-figure"
        title="Some of the held-out customers"
        subtitle="Where rule and coin agree, the spending counts twice"
      >
        <table className="numbers">
          <thead>
            <tr>
              <ColumnHeads names={["The rule advises", "The coin gave", "Spent, €", "Counts as"]} />
            </tr>
          </thead>
          <tbody>
            {result.rows.map(({ advised, arm, response, score }, row) => (
              <tr key={row}>
                <td>
                  <ArmName arms={ARMS} arm={advised} />
                </td>
                <td>
                  <ArmName arms={ARMS} arm={arm} />
                </td>
                <td>{fixed(response, 2)}</td>
                <td className={advised === arm ? "winner" : "unseen"}>
                  {advised === arm ? fixed(score, 2) : "no match: 0"}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </Figure>
    </div>
  ),
  async holds(at) {
    const { scores, truth, rows } = (await at(SHOP_SIZES.at(-1)!)).result;
    return {
      "a large test scores the rule within €1": Math.abs(scores.at(-1)!.value - truth) < 1,
      "matches count twice, and others not at all": rows.every(
        ({ advised, arm, response, score }) => score === (advised === arm ? 2 * response : 0),
      ),
    };
  },
});

/** By the held-out customers: what the top share adds, as a part of what the whole rule adds. */
function partOfGain({ forest }: ScoredAdvice, share: number): number {
  const { curve } = forest.test!;
  return (
    (curve[Math.round(share * CURVE_STEPS)].value - curve[0].value) /
    (curve[CURVE_STEPS].value - curve[0].value)
  );
}

const curve = step({
  claim: "A few customers bring most of the gain",
  text: "Rank customers by the [uplift] that the forest predicts. Follow its advice for the top ones only, charge the rest full price, and score that rule on [held-out] customers. Doing so for every share draws the [modified uplift curve]. Where it turns flat, more discounts add nothing.",
  action: slider(
    `Follow the advice for the top ${percent(TOP)}.`,
    "Advice followed for",
    steps(0, 1, 0.01),
    0,
    percent,
  ),
  goal: TOP,
  settings: (treated) => ({ curves: "test", testSize: 4000, treated }),
  measure: measureAdvice,
  guess: {
    question: "How much of the rule’s gain comes from its top fifth of customers?",
    options: ["About a fifth", "About half", "Over two thirds"],
    answer: ({ result }) => rangeOf(partOfGain(result, TOP), 1 / 3, 2 / 3),
  },
  finding: ({ result, value }) =>
    `With the top ${percent(value)}, the shop takes ${eurosWithMargin(result.forest.test!.curve[Math.round(value * CURVE_STEPS)])} per customer. That is ${percent(partOfGain(result, value))} of what the whole rule adds.`,
  Picture({ result: { forest, truth }, value, finding, onValue }) {
    const { layer, legend, column } = adviceShading(forest.map!);

    return (
      <div className="picture-row wide-first">
        <Figure
          name="uplift-curves"
          title="Modified uplift curve"
          subtitle="The band is the 95% interval from held-out customers"
        >
          <UpliftCurves
            description={finding}
            series={[
              truthSeries("Best rule", exactCurve(truth.people!.curve)),
              { ...METHOD_STYLES.ucts, points: curvePoints(forest.test!.curve) },
            ]}
            yLabel="Takings, € per customer"
            share={value}
            onShare={onValue}
          />
        </Figure>
        <ShopMap
          name="ucts-map"
          title="Who gets the discount"
          subtitle="The most promising come first"
          description={finding}
          shading={{
            column,
            layer: withCutoff(layer, forest.map!, forest.people!.cutoffs[Math.round(value * CURVE_STEPS)]),
            legend: [...legend, { label: "Not yet", colour: armColour(1), opacity: UNTREATED_STRENGTH }],
          }}
        />
      </div>
    );
  },
  async holds(at) {
    const { result } = await at(TOP);
    return {
      "the top fifth brings over two thirds": partOfGain(result, TOP) > 2 / 3,
      "the second half adds next to nothing": Math.abs(1 - partOfGain(result, 0.5)) < 0.1,
    };
  },
});

export default {
  title: "Scoring a rule",
  terms: ["policy value", "propensity"],
  steps: [matching, curve],
} satisfies Lesson;
