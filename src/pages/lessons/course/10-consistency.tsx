import { Figure } from "../../../charts/figure.tsx";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import { levelSeries } from "../../../charts/series.ts";
import { SweepChart } from "../../../charts/sweep-chart.tsx";
import { percent, showCount } from "../../../core/format.ts";
import { meanOfRepeats } from "../../../core/scoring/intervals.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { type Lesson, rangeOf, step } from "../lesson.ts";
import { AdviceMaps, measureAdvice } from "../pictures/advice-maps.tsx";
import { sharesOfGain, SHOP_SIZES, sizeSlider } from "../shop.ts";

const LARGEST = SHOP_SIZES.at(-1)!;

/** Leaves that hold ever more people, yet an ever smaller share of them. */
function balanced(perArm: number): Partial<Settings> {
  return { perArm, minSplit: Math.round(2 * Math.sqrt(perArm)) };
}

const SCHEDULES = [
  { label: "Balanced", colour: METHOD_STYLES.ucts.colour, settings: balanced },
  { label: "Tiny", colour: "var(--centred)", settings: (perArm: number) => ({ perArm, minSplit: 2 }) },
  {
    label: "Huge",
    colour: METHOD_STYLES["sma-knn"].colour,
    settings: (perArm: number) => ({ perArm, minSplit: perArm / 4 }),
  },
];

const moreData = step({
  claim: "With more data, the forest closes in on the best rule",
  text: "As the experiment grows, we raise [min_split] too, but more slowly. Each [leaf] then holds more customers, so its averages settle. It also covers less of the map, so its customers are more alike. The paper proves that [UCTS] is then [consistent]: it approaches the best rule.",
  action: sizeSlider("Make the experiment as large as it goes.", SHOP_SIZES[0]),
  goal: LARGEST,
  settings: (perArm) => ({ ...balanced(perArm), ntree: 50 }),
  measure: measureAdvice,
  guess: {
    question: "How much of the possible gain will the largest experiment bring?",
    options: ["Under 90%", "90 to 97%", "Over 97%"],
    answer: ({ result }) => rangeOf(result.share, 0.9, 0.97),
  },
  finding: ({ result, settings }) =>
    `With ${showCount(settings.perArm)} customers per treatment and a min_split of ${settings.minSplit}, the forest takes ${percent(result.share)} of the [possible gain].`,
  Picture: ({ result, value, finding }) => (
    <AdviceMaps
      advice={result}
      title={`UCTS, from ${showCount(value)} customers per treatment`}
      finding={finding}
    />
  ),
  async holds(at) {
    const [small, large] = [await at(SHOP_SIZES[0]), await at(LARGEST)].map(({ result }) => result.share);
    return { "more data earns more": large > small, "the largest experiment takes over 97%": large > 0.97 };
  },
});

const leafSize = step({
  claim: "More data is not enough: the leaves must be right",
  text: "Huge leaves, a fixed share of all customers, stay too coarse to follow the boundary. Tiny leaves, a few customers each, stay noisy. Balanced leaves escape both. That completes [UCTS]: split for better decisions, fill the leaves from [fresh] customers, average many trees, and let the leaves shrink slowly.",
  action: sizeSlider("Give all three the largest experiment.", SHOP_SIZES[1]),
  goal: LARGEST,
  settings: (perArm) => ({ ...balanced(perArm), ntree: 10, repeats: 5, sweep: "minSplit" }),
  measure: (workers, settings) =>
    Promise.all(
      SCHEDULES.map((schedule) =>
        Promise.all(
          SHOP_SIZES.filter((size) => size <= Math.max(SHOP_SIZES[1], settings.perArm)).map(async (at) => {
            const shares = await sharesOfGain(workers, { ...settings, ...schedule.settings(at) });
            return { at, ...meanOfRepeats(shares.map((share) => 100 * share)) };
          }),
        ),
      ),
    ),
  finding({ result, value }) {
    const [even, tiny, huge] = result.map((points) => percent(points[SHOP_SIZES.indexOf(value)].value / 100));
    return `On average, balanced leaves take ${even} of the [possible gain], tiny ones ${tiny} and huge ones ${huge}.`;
  },
  Picture: ({ result, value, settings, finding, onValue }) => (
    <Figure
      name="leaf-sizes"
      title="Three sizes of leaf, as the experiment grows"
      subtitle={`Forests of ${settings.ntree} trees. Average of ${settings.repeats} experiments, with its 95% interval.`}
    >
      <SweepChart
        description={finding}
        series={[
          levelSeries("Best rule", SHOP_SIZES, 100),
          ...SCHEDULES.map(({ label, colour }, at) => ({ label, colour, points: result[at] })),
        ]}
        xLabel="Customers per treatment"
        yLabel="Share of the possible gain, %"
        format={showCount}
        current={value}
        onAdopt={onValue}
      />
    </Figure>
  ),
  async holds(at) {
    const [even, tiny, huge] = (await at(LARGEST)).result.map((points) => points.at(-1)!.value);
    return {
      "on average balanced leaves beat tiny ones": even > tiny,
      "on average they beat huge ones": even > huge,
    };
  },
});

export default { title: "More data, the right rule", steps: [moreData, leafSize] } satisfies Lesson;
