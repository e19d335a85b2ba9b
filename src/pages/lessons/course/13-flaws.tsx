import type { Analyses, Flaw } from "../../../compute/teaching/flaws.ts";
import { percent, showCount } from "../../../core/format.ts";
import { steps } from "../../../state/settings/settings.ts";
import { type Action, type Lesson, slider, type Step, step } from "../lesson.ts";
import { covers, IntervalFigure } from "../pictures/interval-figure.tsx";

const RUNS = 40;
const PLACES = steps(1, RUNS, 1);

function falseAlarms(runs: Analyses[], analysis: keyof Analyses): number {
  return runs.filter((run) => !covers(run[analysis], 0)).length;
}

type Words = { claim: string; text: string; action: Action } & Record<keyof Analyses, string>;

/** The slider starts with no flaw, and ends with the worst. */
function flawCard(flaw: Flaw, { careless, careful, ...words }: Words): Step {
  const titles = { careless, careful };
  const { start, values } = words.action;
  return step<Analyses[]>({
    ...words,
    goal: values.at(-1)!,
    settings: () => ({ effect: 0 }),
    measure: (workers, { seed }, value) => workers.ask("flawedExperiments", flaw, value, RUNS, seed),
    finding: ({ result }) =>
      `The discount does nothing. The first way finds an effect in ${falseAlarms(result, "careless")} of ${RUNS} experiments, and the second in ${falseAlarms(result, "careful")}. Chance alone gives about ${0.05 * RUNS}.`,
    Picture: ({ result, finding }) => (
      <div className="picture-row">
        {(["careless", "careful"] as const).map((analysis) => (
          <IntervalFigure
            key={analysis}
            name={analysis}
            title={titles[analysis]}
            subtitle="95% intervals. Red: it misses the truth."
            description={finding}
            estimates={result.map((run) => run[analysis])}
            places={PLACES}
            truth={0}
            reach={result.flatMap((run) => Object.values(run).flatMap(({ low, high }) => [low, high]))}
            xLabel="Experiment"
            yLabel="Measured uplift, € per customer"
          />
        ))}
      </div>
    ),
    async holds(at) {
      const [sound, flawed] = [(await at(start)).result, (await at(values.at(-1)!)).result];
      return {
        "without the flaw, the first way is sound": falseAlarms(sound, "careless") <= RUNS / 5,
        "with it, that way often finds an effect": falseAlarms(flawed, "careless") > RUNS / 3,
        "and the second stays sound": falseAlarms(flawed, "careful") <= RUNS / 5,
      };
    },
  });
}

const ramp = flawCard("ramp", {
  claim: "A ramp mistakes a busy week for uplift",
  text: "Shops often start a discount with a few customers, and widen it later. Then the [propensity] changes with time. If the later week is busier, those with the discount spend more even though it does nothing. The cure is to compare within each week: the weeks are [strata].",
  action: slider(
    "Make the ramp as steep as it goes.",
    "Given the discount in week 1, then week 2",
    steps(0.5, 0.9, 0.1),
    0.5,
    (late) => `${percent(1 - late)}, ${percent(late)}`,
  ),
  careless: "Both weeks pooled",
  careful: "Compared within each week",
});

const clusters = flawCard("clusters", {
  claim: "One coin for a whole shop is one piece of evidence",
  text: "A chain may toss one coin for each shop, not for each customer. Customers of one shop are alike, so they form a [cluster]. Counting them as independent makes every [interval] too narrow. The cure is to count shops.",
  action: slider(
    "Make the shops as large as they go.",
    "Customers in each shop",
    [1, 5, 10, 20, 50, 100],
    1,
    showCount,
  ),
  careless: "Counting customers",
  careful: "Counting shops",
});

const afterwards = flawCard("afterwards", {
  claim: "A column measured afterwards undoes the coin",
  text: "It is tempting to compare only customers who opened the email. But opening is [post-treatment]: a discount in the subject line draws in lukewarm customers, who spend less. The two groups are then no longer alike. Use only what was known before the coin. The data page looks for all three flaws.",
  action: slider(
    "Let the discount draw in as many as it can.",
    "Non-openers whom the discount draws in",
    steps(0, 0.6, 0.15),
    0,
    percent,
  ),
  careless: "Only those who opened it",
  careful: "Everyone",
});

export default {
  title: "How experiments break",
  terms: ["strata", "cluster", "post-treatment"],
  steps: [ramp, clusters, afterwards],
} satisfies Lesson;
