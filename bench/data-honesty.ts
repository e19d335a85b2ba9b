// How often `analyse` is right on experiments of each design, and how often it raises a false alarm on clean ones.
// Each run is added to a log, so a stopped benchmark resumes, and several processes can share the seeds.
import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { type AnalyseOptions, startAnalysis } from "../src/core/analysis/analyse.ts";
import { DEFAULT_METHOD } from "../src/core/analysis/plan.ts";
import type { Verdict } from "../src/core/analysis/verdict.ts";
import { logistic, mean, sum } from "../src/core/arrays.ts";
import type { MethodName } from "../src/core/methods/catalogue.ts";
import { predict } from "../src/core/predict.ts";
import { Random } from "../src/core/random.ts";
import type { Estimate, Table } from "../src/core/types.ts";
import { printTable } from "./report.ts";
import { verdictOn } from "./verdict.ts";

const ROWS = 800;
const FRESH_PEOPLE = 800;
const MEAN_EFFECT = 0.5;
const CLEAN = "clean";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    first: { type: "string", default: "1" },
    last: { type: "string", default: "200" },
    method: { type: "string", default: DEFAULT_METHOD },
    log: { type: "string", default: "node_modules/.cache/honesty.jsonl" },
  },
});

const method = values.method as MethodName;

type Row = Record<string, number | string>;
type Person = { age: number; visits: number; score: number };

/** `row` makes a person's row. `shift` is whatever else moves their spend, and is not recorded. */
type Draw = (random: Random, row: (who: Person, isTreated: boolean, shift: number) => Row) => Row[];

const times = <T>(count: number, draw: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => draw(index));
const person = (random: Random): Person => ({
  age: 20 + random.below(40),
  visits: random.below(8),
  score: random.normal(),
});
const effectOn = ({ age }: Person): number => (age < 40 ? 3 : -2);

/** The analysis is told nothing, except in the one design where only the user can know. */
const DESIGNS: Record<string, { draw: Draw; options?: AnalyseOptions }> = {
  "coin toss": { draw: (random, row) => times(ROWS, () => row(person(random), random.uniform() < 0.5, 0)) },
  strata: {
    draw: (random, row) =>
      times(ROWS, (at) => ({
        week: at % 3,
        ...row(person(random), random.uniform() < [0.15, 0.3, 0.6][at % 3], 3 * (at % 3)),
      })),
  },
  "logged propensity": {
    draw: (random, row) =>
      times(ROWS, () => {
        const hidden = random.normal();
        const chance = 0.1 + 0.8 * logistic(2 * hidden);
        const isTreated = random.uniform() < chance;
        return { propensity: isTreated ? chance : 1 - chance, ...row(person(random), isTreated, 2 * hidden) };
      }),
  },
  "estimated propensity": {
    draw: (random, row) =>
      times(ROWS, () => {
        const who = person(random);
        return row(
          who,
          random.uniform() < 0.15 + 0.7 * logistic(1.5 * who.score + (who.visits > 3 ? 1 : -1)),
          0,
        );
      }),
    options: { before: ["score", "visits"] },
  },
  clusters: {
    draw: (random, row) =>
      times(30, (shop) => {
        const trade = 2 * random.normal();
        return times(Math.ceil(22 * Math.exp(0.6 * random.normal())), () => ({
          store: `s${shop}`,
          ...row(person(random), shop % 2 === 1, trade),
        }));
      }).flat(),
  },
  "repeated rows": {
    draw: (random, row) =>
      times(ROWS / 4, (user) => {
        const [who, isTreated, habit] = [person(random), random.uniform() < 0.5, 3 * random.normal()];
        return times(1 + random.below(7), () => ({ user_id: 1000 + user, ...row(who, isTreated, habit) }));
      }).flat(),
  },
};

function tableOf(rows: Row[]): Table {
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
}

type Outcome = { verdict: Verdict; coversEffect?: boolean; coversGain?: boolean; hasCluster?: boolean };

const covers = ({ low, high }: Estimate, truth: number): boolean =>
  low <= truth + 1e-9 && truth - 1e-9 <= high;

function runDesign(name: string, strength: number, seed: number): Outcome {
  const random = new Random(seed, "rows", 2 * Object.keys(DESIGNS).indexOf(name) + strength);
  const rows = DESIGNS[name].draw(random, (who, isTreated, shift) => ({
    ...who,
    variant: isTreated ? "coupon" : "control",
    spend:
      30 +
      3 * who.score +
      Math.abs(who.visits - 3) +
      shift +
      (isTreated ? strength * effectOn(who) : 0) +
      4 * random.normal(),
  }));
  // Should the design be missed, its column is a feature, and fresh people have no value in it.
  const fresh = times(strength * FRESH_PEOPLE, () => ({
    week: NaN,
    propensity: NaN,
    store: "",
    user_id: NaN,
    ...person(random),
  }));
  const overControl: number[] = [];
  const options = { ...DESIGNS[name].options, method };
  const { verdict, best, gain, effects } = verdictOn(tableOf(rows), options, (model) => {
    const advised = strength > 0 ? predict(model, tableOf(fresh)).best : [];
    overControl.push(sum(fresh.map((who, at) => advised[at] * effectOn(who))) / FRESH_PEOPLE);
  });
  const trueGain = mean(overControl) - (best === "coupon" ? sum(fresh.map(effectOn)) / FRESH_PEOPLE : 0);
  return {
    verdict,
    coversEffect: covers(effects[0], strength * MEAN_EFFECT),
    coversGain: covers(gain, trueGain),
  };
}

/** A coin toss with 20 features of many kinds, five of which move the response. */
function runClean(seed: number): Outcome {
  const random = new Random(seed, "population");
  const kinds = [
    () => random.normal(),
    () => Math.round(Math.exp(3 + random.normal())),
    () => random.below(2),
    () => `l${random.below(6)}`,
    () => random.below(400),
  ];
  const table = tableOf(
    times(1000, () => {
      const features = times(20, (at) => kinds[at % kinds.length]());
      const isTreated = random.uniform() < 0.5;
      const level = sum([0, 2, 5, 10, 15].map((at) => Number(features[at])));
      return {
        ...Object.fromEntries(features.map((value, at) => [`f${at + 1}`, value])),
        variant: isTreated ? "coupon" : "control",
        spend: level + 0.3 * +isTreated + random.normal(),
      };
    }),
  );
  const { outline } = startAnalysis(table, {});
  const hasCluster = outline.design.clusters !== undefined;
  // With one reading that can be compared, the verdict cannot be "cannot-tell", whatever the models say.
  const isPlain = !outline.readings.before && !outline.design.lacks;
  return { verdict: isPlain ? "nothing-found" : verdictOn(table, { method }).verdict, hasCluster };
}

mkdirSync(dirname(values.log), { recursive: true });
const logged = (): Map<string, Outcome> =>
  new Map(
    existsSync(values.log)
      ? readFileSync(values.log, "utf8")
          .trim()
          .split("\n")
          .map((line) => JSON.parse(line))
      : [],
  );
const keyOf = (name: string, strength: number, seed: number): string =>
  [values.method, name, strength, seed].join();
const names = positionals.length > 0 ? positionals : [...Object.keys(DESIGNS), CLEAN];
const seeds = times(Number(values.last) - Number(values.first) + 1, (at) => Number(values.first) + at);

for (const seed of seeds) {
  const done = logged();
  for (const name of names) {
    for (const strength of name === CLEAN ? [1] : [0, 1]) {
      const key = keyOf(name, strength, seed);
      if (!done.has(key))
        appendFileSync(
          values.log,
          `${JSON.stringify([key, name === CLEAN ? runClean(seed) : runDesign(name, strength, seed)])}\n`,
        );
    }
  }
}

const outcomes = logged();
const share = (name: string, strength: number, holds: (outcome: Outcome) => unknown): string =>
  `${+((100 * seeds.filter((seed) => holds(outcomes.get(keyOf(name, strength, seed))!)).length) / seeds.length).toFixed(1)}%`;
printTable(
  `${values.method}, on ${seeds.length} experiments of each design with an effect, and as many with none`,
  [
    "Design",
    "Effect covered",
    "Gain covered",
    "Gain found",
    "No effect: covered",
    "No effect: `personalise`",
    "No effect: either claim",
    "`cannot-tell`, with and without",
  ],
  names
    .filter((name) => name !== CLEAN)
    .map((name) => [
      name,
      share(name, 1, ({ coversEffect }) => coversEffect),
      share(name, 1, ({ coversGain }) => coversGain),
      share(name, 1, ({ verdict }) => verdict === "personalise"),
      share(name, 0, ({ coversEffect }) => coversEffect),
      share(name, 0, ({ verdict }) => verdict === "personalise"),
      share(name, 0, ({ verdict }) => verdict === "personalise" || verdict === "one-for-all"),
      [1, 0].map((strength) => share(name, strength, ({ verdict }) => verdict === "cannot-tell")).join(", "),
    ]),
);
if (names.includes(CLEAN)) {
  console.log(
    `Clean, with 20 features: cannot-tell in ${share(CLEAN, 1, ({ verdict }) => verdict === "cannot-tell")}, a false cluster in ${share(CLEAN, 1, ({ hasCluster }) => hasCluster)}.`,
  );
}
