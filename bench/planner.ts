/** Holds the planner's formula to the real analysis. `calibrate` fits its constants, and `check` tries them on other settings. */
import {
  chanceOfGain,
  LEARNING,
  type Learning,
  peopleForGain,
  type Segment,
} from "../src/compute/data/planning.ts";
import { mean, sum } from "../src/core/arrays.ts";
import { randomSetting, type Setting } from "./planning/calibration-settings.ts";
import { trialsLoggedIn } from "./planning/trial.ts";
import { printTable, runSections } from "./report.ts";

const SETTINGS = Number(process.env.SETTINGS ?? 1300);
const EXPERIMENTS = Number(process.env.EXPERIMENTS ?? 100);
/** The check's seeds start above any of the calibration's. */
const FIRST_FRESH_SEED = 10_000_000;
const BINS = [0, 0.3, 0.5, 0.7, 0.9, 1.01];

const trial = trialsLoggedIn(process.env.LOG ?? "node_modules/.cache/planner.jsonl");
const isFound = (setting: Setting, seed: number): number => +(trial(setting, seed).verdict === "personalise");
const planned = ({ segment, marker }: Omit<Setting, "people">): Segment => ({
  ...segment,
  isThreshold: marker === "threshold",
});
const steps = (first: number, step: number, count: number): number[] =>
  Array.from({ length: count }, (_, at) => first + at * step);

/** One experiment at each of many random settings, and the constants under which their verdicts are likeliest. */
function calibrate(): void {
  const runs = steps(1, 1, SETTINGS).map((seed) => {
    const setting = randomSetting(seed);
    return { ...setting, found: isFound(setting, seed) };
  });
  const chances = (learning: Learning): number[] =>
    runs.map((run) => chanceOfGain(planned(run), run.people, learning));
  const [{ learning }] = steps(6, 1, 9)
    .flatMap((shrinkage) => steps(0.3, 0.1, 6).map((scatter) => ({ shrinkage, scatter })))
    .flatMap((part) => steps(0.5, 0.25, 5).map((thresholdScatter) => ({ ...part, thresholdScatter })))
    .flatMap((part) => steps(1, 0.25, 7).map((spread) => ({ ...part, spread })))
    .map((tried) => ({
      learning: tried,
      fit: sum(chances(tried).map((chance, at) => Math.log(runs[at].found ? chance : 1 - chance))),
    }))
    .toSorted((a, b) => b.fit - a.fit);
  console.log("Likeliest:", learning, "In use:", LEARNING);
  const inUse = chances(LEARNING);
  printTable(
    "The calibration's own experiments, under the constants in use",
    ["Experiments", "Mean planned chance", "Found"],
    BINS.slice(1).map((high, bin) => {
      const own = [...runs.keys()].filter((at) => inUse[at] >= BINS[bin] && inUse[at] < high);
      const means = [own.map((at) => inUse[at]), own.map((at) => runs[at].found)].map((values) =>
        mean(values),
      );
      return [String(own.length), ...means.map((value) => value.toFixed(2))];
    }),
  );
}

/** The first is the page's default, and the next two are hard cases that shaped the formula. It never saw the rest. */
const CHECKED: Omit<Setting, "people">[] = [
  { segment: { rate: 0.1, share: 0.25, inside: -0.02, outside: 0.03, features: 10 }, marker: "flag" },
  { segment: { rate: 0.2, share: 0.1, inside: -0.1, outside: 0.05, features: 20 }, marker: "threshold" },
  { segment: { rate: 0.5, share: 0.3, inside: 0.15, outside: -0.1, features: 1 }, marker: "flag" },
  { segment: { rate: 0.25, share: 0.3, inside: 0.12, outside: -0.08, features: 6 }, marker: "threshold" },
  { segment: { rate: 0.08, share: 0.4, inside: 0.05, outside: -0.04, features: 8 }, marker: "label" },
  { segment: { sd: 20, share: 0.15, inside: -7, outside: 3, features: 4 }, marker: "flag" },
  { segment: { sd: 5, share: 0.5, inside: 1, outside: -1.5, features: 12 }, marker: "threshold" },
];

function check(): void {
  const rows = CHECKED.map(({ segment, marker }, at) => {
    const people = peopleForGain(planned({ segment, marker }), 0.8)!;
    const seeds = steps(FIRST_FRESH_SEED * (at + 1), 1, EXPERIMENTS);
    const found = sum(seeds.map((seed) => isFound({ segment, marker, people }, seed)));
    const { rate, sd, share, inside, outside, features } = segment;
    const response = rate === undefined ? `sd ${sd}` : `rate ${rate}`;
    return [response, share, inside, outside, features, marker, people.toLocaleString("en"), found].map(
      String,
    );
  });
  printTable(
    "At the size that the planner gives for 80%",
    [
      "Response",
      "Segment",
      "Inside",
      "Outside",
      "Features",
      "Marked by",
      "People",
      `Found, of ${EXPERIMENTS}`,
    ],
    rows,
  );
}

await runSections({ calibrate, check });
