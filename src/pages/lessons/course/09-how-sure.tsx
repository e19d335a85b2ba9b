import { DotStrips } from "../../../charts/dot-strips.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { euros, percentWithMargin } from "../../../charts/format.ts";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import { mean } from "../../../core/arrays.ts";
import { counted, fixed, percent } from "../../../core/format.ts";
import { meanOfRepeats } from "../../../core/scoring/intervals.ts";
import type { Estimate } from "../../../core/types.ts";
import { forestSpec, repeatedSpecs } from "../../../state/playground/workers.ts";
import { steps } from "../../../state/settings/settings.ts";
import { choice, type Lesson, rangeOf, step } from "../lesson.ts";
import { covers, IntervalFigure } from "../pictures/interval-figure.tsx";
import { eurosWithMargin, sharesOfGain } from "../shop.ts";

const MANY = 100;
const TEST_SIZE = 300;
const RUNS = [
  { value: 1, label: "Once" },
  { value: 10, label: "10 times" },
  { value: MANY, label: `${MANY} times` },
];

type Shares = { cts: number[]; ucts: number[] };

function uctsWins({ cts, ucts }: Shares): number {
  return ucts.filter((share, run) => share > cts[run]).length;
}

const comparison = step({
  claim: "One experiment cannot tell you which method is better",
  text: "A small shop runs one experiment, trains both [CTS] and [UCTS], and sees a winner. But other customers might have walked in, and the coin might have fallen differently. A [simulation] can run the whole thing again and again, and show how much of that win was chance.",
  action: choice("Run it once, then a hundred times.", "Run the experiment", RUNS),
  goal: MANY,
  settings: (repeats) => ({ perArm: 200, minSplit: 20, ntree: 30, repeats }),
  async measure(workers, settings): Promise<Shares> {
    const [cts, ucts] = await Promise.all([
      sharesOfGain(workers, settings, "cts"),
      sharesOfGain(workers, settings, "ucts"),
    ]);
    return { cts, ucts };
  },
  guess: {
    question: "In a hundred runs, how often will the less frequent winner win?",
    options: ["Under 5 times", "5 to 14 times", "15 times or more"],
    answer: ({ result }) => rangeOf(Math.min(uctsWins(result), MANY - uctsWins(result)), 5, 15),
  },
  finding({ result, value }) {
    const [cts, ucts] = [result.cts, result.ucts].map((shares) => percentWithMargin(meanOfRepeats(shares)));
    if (value === 1) return `This time UCTS takes ${ucts} of the [possible gain], and CTS ${cts}.`;
    return `UCTS won ${uctsWins(result)} of ${value} runs. On average it takes ${ucts} of the [possible gain], and CTS ${cts}.`;
  },
  Picture: ({ result, value, finding }) => (
    <Figure
      name="runs"
      title={`What each method earns in ${counted(value, "experiment")}`}
      subtitle="A dot is one experiment, and a bar their average"
    >
      <DotStrips
        description={finding}
        strips={(["cts", "ucts"] as const).map((method) => ({
          ...METHOD_STYLES[method],
          values: result[method].map((share) => 100 * share),
          note: percent(mean(result[method])),
        }))}
        xLabel="Share of the possible gain, %"
        reference={{ label: "The best rule", value: 100 }}
        reach={[40]}
      />
    </Figure>
  ),
  async holds(at) {
    const wins = uctsWins((await at(MANY)).result);
    return { "each method wins at least ten runs": Math.min(wins, MANY - wins) >= 10 };
  },
});

type Tests = { truth: number; scores: Estimate[] };

function misses({ scores, truth }: Tests): number {
  return scores.filter((score) => !covers(score, truth)).length;
}

const coverage = step({
  claim: "A 95% interval misses now and then",
  text: "A real shop gets only one run, so it reports an [interval] with its score. Keep one [rule] fixed, and score it on a new set of [held-out] customers each time. The scores jump about, but most intervals reach the truth. From one run, you cannot tell whether yours does.",
  action: choice("Score it once, then a hundred times.", "Score the rule", RUNS),
  goal: MANY,
  settings: (repeats) => ({ ntree: 20, curves: "test", testSize: TEST_SIZE, repeats }),
  async measure(workers, settings): Promise<Tests> {
    const forest = forestSpec(settings, "ucts");
    const [truth, ...tests] = await Promise.all([
      workers.ask("forestValue", forest),
      ...repeatedSpecs(settings, "ucts").map(({ sample }) =>
        // The plain estimator's interval is too wide for a rule that mostly advises one treatment.
        workers.ask("testScore", forest, TEST_SIZE, sample.seed, "adjusted"),
      ),
    ]);
    return { truth, scores: tests.map(({ score }) => score) };
  },
  guess: {
    question: "How many of a hundred intervals will miss the truth?",
    options: ["None", "1 to 10", "More than 10"],
    answer: ({ result }) => rangeOf(misses(result), 1, 11),
  },
  finding: ({ result, value }) =>
    value === 1
      ? `This run says ${eurosWithMargin(result.scores[0])}. The truth is ${euros(result.truth, 1)}.`
      : `${fixed(misses(result), 0)} of these ${value} intervals ${misses(result) === 1 ? "misses" : "miss"} the truth.`,
  Picture: ({ result, value, finding }) => (
    <IntervalFigure
      name="intervals"
      title={`One rule, scored ${value === 1 ? "once" : `${value} times`}`}
      subtitle="A dot is a score, and its line the 95% interval. Red: it misses the truth."
      description={finding}
      estimates={result.scores}
      places={steps(1, Math.max(10, value), 1)}
      truth={result.truth}
      xLabel="Run"
      yLabel="Takings, € per customer"
      reach={[result.truth - 7, result.truth + 7]}
    />
  ),
  async holds(at) {
    const missed = misses((await at(MANY)).result);
    return { "some intervals miss, and at most one in ten": missed >= 1 && missed <= 10 };
  },
});

export default { title: "How sure are we?", steps: [comparison, coverage] } satisfies Lesson;
