/** Holds the planner's formula to the real analysis. `calibrate` fits its constants, and `check` tries them on other settings. */
import { chanceOfGain, LEARNING, type Learning, peopleForGain } from "../src/compute/data/planning.ts";
import { mean, sum } from "../src/core/arrays.ts";
import { randomSetting, type Setting } from "./planning/calibration-settings.ts";
import { trialsLoggedIn } from "./planning/trial.ts";
import { printTable, runSections } from "./report.ts";

const SETTINGS = Number(process.env.SETTINGS ?? 500);
const EXPERIMENTS = Number(process.env.EXPERIMENTS ?? 100);
/** The check's seeds start above any of the calibration's. */
const FIRST_FRESH_SEED = 1_000_000;
const BINS = [0, 0.3, 0.5, 0.7, 0.9, 1.01];

const trial = trialsLoggedIn(process.env.LOG ?? "node_modules/.cache/planner.jsonl");
const isFound = (setting: Setting, seed: number): number => +(trial(setting, seed).verdict === "personalise");
const steps = (first: number, step: number, count: number): number[] =>
  Array.from({ length: count }, (_, at) => first + at * step);

/** One experiment at each of many random settings, and the constants under which their verdicts are likeliest. */
function calibrate(): void {
  const runs = steps(1, 1, SETTINGS).map((seed) => {
    const setting = randomSetting(seed);
    return { ...setting, found: isFound(setting, seed) };
  });
  const chances = (learning: Learning): number[] =>
    runs.map(({ segment, people }) => chanceOfGain(segment, people, learning));
  const [{ learning }] = steps(0, 0.5, 41)
    .flatMap((shrinkage) =>
      steps(0.25, 0.25, 16).flatMap((scatter) =>
        steps(1, 0.1, 13).map((spread) => ({ shrinkage, scatter, spread })),
      ),
    )
    .map((tried) => ({
      learning: tried,
      fit: sum(chances(tried).map((chance, at) => Math.log(runs[at].found ? chance : 1 - chance))),
    }))
    .toSorted((a, b) => b.fit - a.fit);
  console.log("Likeliest:", learning, "In use:", LEARNING);
  const planned = chances(LEARNING);
  printTable(
    "The calibration's own experiments, under the constants in use",
    ["Experiments", "Mean planned chance", "Found"],
    BINS.slice(1).map((high, bin) => {
      const own = [...runs.keys()].filter((at) => planned[at] >= BINS[bin] && planned[at] < high);
      const means = [own.map((at) => planned[at]), own.map((at) => runs[at].found)].map((values) =>
        mean(values),
      );
      return [String(own.length), ...means.map((value) => value.toFixed(2))];
    }),
  );
}

/** The first is the page's default. */
const CHECKED: Omit<Setting, "people">[] = [
  { segment: { rate: 0.1, share: 0.25, inside: -0.02, outside: 0.03, features: 10 }, marker: "flag" },
  { segment: { rate: 0.3, share: 0.5, inside: 0.1, outside: -0.1, features: 5 }, marker: "threshold" },
  { segment: { rate: 0.05, share: 0.2, inside: 0.05, outside: -0.015, features: 3 }, marker: "label" },
  { segment: { rate: 0.2, share: 0.1, inside: -0.1, outside: 0.05, features: 20 }, marker: "threshold" },
  { segment: { rate: 0.5, share: 0.3, inside: 0.15, outside: -0.1, features: 1 }, marker: "flag" },
  { segment: { sd: 10, share: 0.35, inside: -2, outside: 3, features: 10 }, marker: "label" },
];

function check(): void {
  const rows = CHECKED.map(({ segment, marker }, at) => {
    const people = peopleForGain(segment, 0.8)!;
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
