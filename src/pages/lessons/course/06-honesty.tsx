import { Figure } from "../../../charts/figure.tsx";
import { euros, percentWithMargin } from "../../../charts/format.ts";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import type { SeriesPoint } from "../../../charts/series.ts";
import { SweepChart } from "../../../charts/sweep-chart.tsx";
import { discount } from "../../../compute/simulation/scenarios/discount.ts";
import { shiftUnit } from "../../../compute/teaching/outlier.ts";
import { mean } from "../../../core/arrays.ts";
import { percent } from "../../../core/format.ts";
import { meanOfRepeats } from "../../../core/scoring/intervals.ts";
import { outlierArguments } from "../../../state/playground/workers.ts";
import { steps } from "../../../state/settings/settings.ts";
import { displayOf } from "../../shared/inspector/display.ts";
import { OutlierView } from "../../shared/inspector/outlier-view.tsx";
import { choice, type Lesson, rangeOf, slider, step } from "../lesson.ts";
import { promised, PromiseStrips } from "../pictures/promise-strips.tsx";
import { averageEuros, promisesOver, sharesOfGain } from "../shop.ts";

const NO_EFFECT = { effect: 0, minSplit: 20, mtry: 2, ntree: 1, repeats: 50 };
const CUSTOMERS = ["The same customers", "Fresh customers too"];
const RHOS = [0.05, 0.1, 0.3, 0.5, 0.7, 0.9, 0.95];
const MOST_SHIFT = 40;

function inPercent({ at, value, low, high }: SeriesPoint): SeriesPoint {
  return { at, value: 100 * value, low: 100 * low, high: 100 * high };
}

const check = step({
  claim: "Fresh customers do not share the luck",
  text: "Each of these trees was grown on only half of its experiment. The other half was held back, and had no part in the search. Keep every [leaf] and its advice, and measure that advice again on those [fresh] customers. The discount still does nothing.",
  action: choice("Check the same trees on the held-back half.", "Measured on", CUSTOMERS),
  goal: 1,
  settings: () => NO_EFFECT,
  measure: promisesOver,
  guess: {
    question: "How much of the promise will survive, on average?",
    options: ["Next to nothing", "About half", "Nearly all"],
    answer: ({ result }) =>
      rangeOf(mean(promised(result, "checked")) / mean(promised(result, "reused")), 0.25, 0.75),
  },
  finding: ({ result, value }) =>
    `The customers who grew the trees promise ${averageEuros(promised(result, "reused"))}.${value === 1 ? ` Fresh ones find ${averageEuros(promised(result, "checked"))}.` : ""}`,
  Picture: ({ result, value, finding }) => (
    <PromiseStrips
      runs={result}
      fillings={value === 0 ? ["reused"] : ["reused", "checked"]}
      finding={finding}
    />
  ),
  async holds(at) {
    const { result } = await at(1);
    return {
      "on average under a tenth of the promise survives":
        Math.abs(mean(promised(result, "checked"))) < mean(promised(result, "reused")) / 10,
    };
  },
});

const refill = step({
  claim: "Honest trees promise less, though still too much",
  text: "[UCTS] builds this in: one half chooses the splits, and the [fresh] half fills the leaves with its averages. Such a tree is [honest]. The search’s luck is gone. But each leaf still picks the higher of two noisy averages, and honesty does not cure that. Larger leaves help.",
  action: choice("Fill the same trees from fresh customers.", "Leaves filled by", CUSTOMERS),
  goal: 1,
  settings: () => NO_EFFECT,
  async measure(workers, settings) {
    const [runs, larger] = await Promise.all([
      promisesOver(workers, settings),
      promisesOver(workers, { ...settings, minSplit: 320 }),
    ]);
    return { runs, larger };
  },
  finding({ result: { runs, larger }, value }) {
    if (value === 0)
      return `Filled by the customers who grew them, the trees promise ${averageEuros(promised(runs, "reused"))}.`;
    const drop = runs.map(({ reused, honest }) => reused - honest);
    return `Honest trees promise ${averageEuros(drop)} less, but still ${euros(mean(promised(runs, "honest")), 1)}. With much larger leaves they promise ${euros(mean(promised(larger, "honest")), 1)}.`;
  },
  Picture: ({ result, value, finding }) => (
    <PromiseStrips
      runs={result.runs}
      fillings={value === 0 ? ["reused"] : ["reused", "honest"]}
      finding={finding}
    />
  ),
  async holds(at) {
    const { runs, larger } = (await at(1)).result;
    const honest = mean(promised(runs, "honest"));
    return {
      "on average honest trees promise less": honest < mean(promised(runs, "reused")),
      "on average they still promise too much": honest > 1,
      "larger leaves promise less": mean(promised(larger, "honest")) < honest / 2,
    };
  },
});

const trade = step({
  claim: "Honesty has a price: nobody can do both jobs",
  text: "The discount works again. [rho] is the share of customers who choose the splits; the rest fill the leaves. With few choosing, the tree is too coarse. With few filling, its leaves are guesswork. We score one tree by the share of the [possible gain] that it truly takes.",
  action: slider("Let nearly everyone choose the splits.", "People who split (rho)", RHOS, 0.5, percent),
  goal: RHOS.at(-1)!,
  settings: (rho) => ({ rho, minSplit: 40, mtry: 2, ntree: 1, repeats: 30, sweep: "rho" }),
  measure: (workers, settings) =>
    Promise.all(
      RHOS.map(async (rho) => ({
        at: rho,
        ...meanOfRepeats(await sharesOfGain(workers, { ...settings, rho })),
      })),
    ),
  finding: ({ result, value }) =>
    `When ${percent(value)} choose and ${percent(1 - value)} fill, a tree takes ${percentWithMargin(result[RHOS.indexOf(value)])} of the possible gain on average.`,
  Picture: ({ result, value, settings, finding, onValue }) => (
    <Figure
      name="rho"
      title="What one honest tree earns"
      subtitle={`Average of ${settings.repeats} experiments, with its 95% interval`}
    >
      <SweepChart
        description={finding}
        series={[{ ...METHOD_STYLES.ucts, points: result.map(inPercent) }]}
        xLabel="People who split (rho)"
        yLabel="Share of the possible gain, %"
        format={percent}
        current={value}
        onAdopt={onValue}
      />
    </Figure>
  ),
  async holds(at) {
    const shares = (await at(0.5)).result.map(({ value }) => value);
    const half = shares[RHOS.indexOf(0.5)];
    return {
      "on average too few choosing costs": shares[0] < half,
      "on average too few filling costs": shares.at(-1)! < half,
    };
  },
});

const outlier = step({
  claim: "Honesty does not tame one wild customer",
  text: "Suppose one customer with the discount spends a fortune. In a [CTS] tree that customer can attract a split and then fill the leaf. In a [UCTS] tree it is one job or the other. Here many trees of each kind are averaged, with leaves of like size. Both believe the fortune.",
  action: slider(
    "Drag the customer’s spending to the top.",
    "Extra spending",
    steps(0, MOST_SHIFT, 1),
    0,
    (shift) => euros(shift * shiftUnit(discount), 0),
  ),
  goal: MOST_SHIFT,
  // CTS grows on twice the people, so twice the min_split gives it leaves of the same size.
  settings: (shift) => ({
    perArm: 500,
    minSplit: 20,
    linked: false,
    ctsMinSplit: 40,
    ctsNtree: 100,
    inside: "outlier",
    pointX: 0.8,
    pointY: 0.8,
    pull: shift,
  }),
  measure: (workers, settings) => workers.ask("outlierInfluence", ...outlierArguments(settings)),
  finding({ result }) {
    const [cts, ucts] = result.forests.map(({ before, after }) => euros(after.estimate - before.estimate, 0));
    return `For customers like this one, CTS has raised its estimate by ${cts}, and UCTS by ${ucts}.`;
  },
  Picture: ({ result, wanted, settings, onValue }) => (
    <OutlierView
      display={displayOf(settings)}
      influence={result}
      shift={wanted}
      limits={[0, MOST_SHIFT]}
      onShift={onValue}
    />
  ),
  async holds(at) {
    const { forests } = (await at(MOST_SHIFT)).result;
    return {
      "both estimates rise by over €25": forests.every(
        ({ before, after }) => after.estimate - before.estimate > 25,
      ),
    };
  },
});

export default {
  title: "Honest trees",
  terms: ["sample splitting"],
  steps: [check, refill, trade, outlier],
} satisfies Lesson;
