import type { ReactElement } from "react";
import type { Mark } from "../../../charts/chart.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { euros } from "../../../charts/format.ts";
import { cellAt } from "../../../charts/map-layers.ts";
import { INK, METHOD_STYLES } from "../../../charts/palette.ts";
import { exactly, levelSeries, type Series } from "../../../charts/series.ts";
import { SweepChart } from "../../../charts/sweep-chart.tsx";
import { CUSTOMER_KINDS } from "../../../compute/simulation/scenarios/discount.ts";
import type { Truth } from "../../../compute/simulation/simulator.ts";
import type { Targeting } from "../../../compute/teaching/customers.ts";
import { percent } from "../../../core/format.ts";
import { simulationOf } from "../../../state/playground/simulation-spec.ts";
import { steps } from "../../../state/settings/settings.ts";
import { choice, type Lesson, rangeOf, slider, step } from "../lesson.ts";
import { adviceShading, placeOf, ShopMap, spendingShading, upliftShading } from "../pictures/shop-map.tsx";

const SHARES = steps(0, 1, 0.05);
const QUARTER = 0.25;
const NARROW_MAP = 180;

function spendingOf({ map }: Truth, kind: number): number[] {
  return map!.response.map((spent) => spent[cellAt(map!, placeOf(CUSTOMER_KINDS[kind]))]);
}

const kindNames: Mark = {
  draw: ({ width, height, zoom }) =>
    CUSTOMER_KINDS.map((kind) => {
      const { u, v } = placeOf(kind);
      // On a narrow map two names do not fit on one line.
      const drop = u > 0.5 && width < NARROW_MAP * zoom ? 16 : 0;
      return (
        <text
          key={kind.name}
          className="label"
          x={u < 0.5 ? 4 : width - 4}
          y={(1 - v) * height + (v < 0.5 ? drop - 14 : 22 - drop) * zoom}
          textAnchor={u < 0.5 ? "start" : "end"}
        >
          {kind.name}
        </text>
      );
    }),
};

const fourKinds = step({
  claim: "Only one kind of customer is worth a discount",
  text: "Each point on these maps is a customer, placed by visits and age. Sure things buy anyway, so a discount only lowers their bill. Lost causes rarely buy either way. Some are put off by an offer. Only persuadables buy because of it.",
  action: choice(
    "Find the kind whose [uplift] is above zero.",
    "Kind of customer",
    CUSTOMER_KINDS.map(({ name }) => name),
  ),
  goal: 1,
  settings: () => ({ view: "effect" }),
  measure: (workers, settings) => workers.truth(settings),
  finding({ result, value }) {
    const [full, reduced] = spendingOf(result, value).map(Math.round);
    return `${CUSTOMER_KINDS[value].name} spend ${euros(full, 0)} on average at full price and ${euros(reduced, 0)} with the discount: an uplift of ${euros(reduced - full, 0)}.`;
  },
  Picture({ result: { map }, value, finding }) {
    const common = { description: finding, cursor: placeOf(CUSTOMER_KINDS[value]), marks: [kindNames] };
    return (
      <div className="picture-row maps">
        <ShopMap
          {...common}
          name="uplift"
          title="Uplift of the discount"
          subtitle="The difference of the other two maps"
          shading={upliftShading(map!, 20)}
        />
        <ShopMap
          {...common}
          name="full-price"
          title="Spending at full price"
          subtitle="The true average"
          shading={spendingShading(map!, 0)}
        />
        <ShopMap
          {...common}
          name="discount"
          title="Spending with the discount"
          subtitle="The true average"
          shading={spendingShading(map!, 1)}
        />
      </div>
    );
  },
  async holds(at) {
    const { result } = await at(0);
    const uplifts = CUSTOMER_KINDS.map((_, kind) => spendingOf(result, kind)).map(
      ([full, reduced]) => reduced - full,
    );
    return {
      "only persuadables have an uplift above zero": uplifts.every(
        (uplift, kind) => uplift > 0 === (kind === 1),
      ),
    };
  },
});

function gainAt({ gains }: Targeting, share: number): number {
  return gains[Math.round(100 * share)];
}

/** Drawn only as far as the student has gone, so that it does not give the guess away. */
function targetingLine(label: string, colour: string, targeting: Targeting, upTo: number): Series {
  const shares = SHARES.filter((at) => at <= upTo);
  return { label, colour, points: shares.map((at) => exactly(at, gainAt(targeting, at))) };
}

const targeting = step({
  claim: "Likely buyers are not persuadable buyers",
  text: "A shop can easily predict who will spend most, and is tempted to send them the discount. Compare that with sending it to those whose [uplift] is highest. Both lists here are perfect, made from the truth. They differ only in the question that they ask.",
  action: slider(
    `Give the discount to the top ${percent(QUARTER)} of each list.`,
    "Customers given the discount",
    SHARES,
    0,
    percent,
  ),
  goal: QUARTER,
  settings: (treated) => ({ treated }),
  measure: (workers, settings) => workers.ask("targetings", simulationOf(settings).sample.population),
  guess: {
    question: "The top quarter of spenders get the discount. What happens to takings?",
    options: ["They fall", "No change", "They rise"],
    answer: ({ result }) => rangeOf(gainAt(result.response, QUARTER), -0.25, 0.25),
  },
  finding: ({ result, value }) =>
    `Takings per customer change by ${euros(gainAt(result.response, value))} when the list is by spending, and by ${euros(gainAt(result.uplift, value))} when it is by uplift.`,
  Picture({ result, value, finding, onValue }) {
    const map = (name: string, { side, ranks }: Targeting): ReactElement => (
      <ShopMap
        name={`by-${name}`}
        title={`Top ${percent(value)} by ${name}`}
        subtitle="Who gets the discount"
        description={finding}
        shading={adviceShading({
          width: side,
          height: side,
          best: Uint8Array.from(ranks, (rank) => +(rank < value * ranks.length)),
        })}
        marks={[kindNames]}
      />
    );
    return (
      <div className="picture-row maps">
        <Figure name="targeting" title="What each list earns" subtitle="Against full price for everyone">
          <SweepChart
            description={finding}
            series={[
              levelSeries("No discounts", SHARES, 0),
              targetingLine("By spending", METHOD_STYLES["sma-knn"].colour, result.response, value),
              targetingLine("By uplift", INK, result.uplift, value),
            ]}
            reach={[...result.response.gains, ...result.uplift.gains]}
            xLabel="Customers given the discount"
            yLabel="Change in takings, € per customer"
            format={percent}
            current={value}
            onAdopt={onValue}
          />
        </Figure>
        {map("spending", result.response)}
        {map("uplift", result.uplift)}
      </div>
    );
  },
  async holds(at) {
    const { result } = await at(QUARTER);
    return {
      "the list by spending loses money": gainAt(result.response, QUARTER) < 0,
      "the list by uplift earns money": gainAt(result.uplift, QUARTER) > 0,
    };
  },
});

export default {
  title: "Who can be persuaded",
  terms: ["CATE"],
  steps: [fourKinds, targeting],
} satisfies Lesson;
