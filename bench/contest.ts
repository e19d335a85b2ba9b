/**
 * The accuracy contest: how much of the gain from personalising does each method miss?
 * Every result is kept in the cache folder, so a run that was stopped carries on. Ours are kept until the library changes.
 */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { mean, sum } from "../src/core/arrays.ts";
import { meanOfRepeats } from "../src/core/scoring/intervals.ts";
import { closePeers, type Entrant, installedPeers, OURS, type Result } from "./contest/entrants.ts";
import { LATER_MODELS } from "./contest/later-models.ts";
import { OPEN_MODELS } from "./contest/models.ts";
import { acicRound, type Round, simulatedRound } from "./contest/rounds.ts";
import { printMachine, printTable } from "./report.ts";

type Problem = { name: string; seeds: number[]; round(seed: number): Round };
/** `[entrant][problem][seed]`. */
type Results = Result[][][];

const { values: options } = parseArgs({
  options: {
    seeds: { type: "string", default: "1-4" },
    acic: { type: "string" },
    models: { type: "string", default: "open,later" },
    only: { type: "string" },
    cache: { type: "string", default: "node_modules/.cache/contest" },
  },
});

function seedsOf(range: string): number[] {
  const [first, last = first] = range.split("-").map(Number);
  if (!/^\d+(-\d+)?$/.test(range) || last < first)
    throw new Error(`--seeds must be like 3 or 1-4, but is "${range}".`);
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
}

function chosenEntrants(): Entrant[] {
  const names = options.only?.split(",");
  const all = names?.every((name) => OURS.some((own) => own.name === name))
    ? OURS
    : [...OURS, ...installedPeers()];
  const unknown = names?.find((name) => !all.some((own) => own.name === name));
  if (unknown)
    throw new Error(
      `--only names "${unknown}", but the entrants are ${all.map(({ name }) => name).join(", ")}.`,
    );
  return all.filter(({ name }) => names?.includes(name) ?? true);
}

function libraryVersion(): string {
  const hash = createHash("sha256");
  for (const folder of ["src/core/methods", "src/core/forest"])
    for (const path of readdirSync(folder, { recursive: true, encoding: "utf8" }).toSorted())
      if (/(?<!\.test)\.ts$/.test(path)) hash.update(readFileSync(join(folder, path)));
  return hash.digest("hex").slice(0, 8);
}

const entrants = chosenEntrants();
const version = libraryVersion();

/** The entrants take turns on each round, so that a slow spell of the machine falls on all. */
async function play(problems: Problem[]): Promise<Results> {
  const results = entrants.map(() => problems.map((): Result[] => []));
  for (const [place, { name, seeds, round }] of problems.entries()) {
    for (const seed of seeds) {
      let drawn: Round | undefined;
      for (const [at, entrant] of entrants.entries()) {
        const file = join(
          options.cache,
          `${entrant.name}${entrant.isPeer ? "" : `@${version}`} ${name} ${seed}.json`,
        );
        if (!existsSync(file))
          writeFileSync(file, JSON.stringify(await entrant.play((drawn ??= round(seed)))));
        results[at][place].push(JSON.parse(readFileSync(file, "utf8")));
      }
    }
    console.error(`${name} is done.`);
  }
  return results;
}

function meansOf(byProblem: Result[][], figure: keyof Result): number[] {
  return byProblem.map((bySeed) => mean(bySeed.map((result) => result[figure]!)));
}

function printMissed(title: string, problems: Problem[], results: Results): void {
  const overall = results.map((byProblem) => {
    const bySeed = problems[0].seeds.map((_, seed) => mean(byProblem.map((own) => own[seed].missed)));
    const { value, high } = meanOfRepeats(bySeed);
    return value.toFixed(3) + (bySeed.length > 1 ? ` ± ${(high - value).toFixed(3)}` : "");
  });
  printTable(
    `${title}: the share of the gain missed`,
    ["Model", ...entrants.map(({ name }) => name)],
    [
      ...problems.map(({ name }, place) => [
        name,
        ...results.map((own) => meansOf(own, "missed")[place].toFixed(3)),
      ]),
      ["Mean", ...overall],
      ["Seconds", ...results.map((own) => sum(meansOf(own, "seconds")).toFixed(1))],
    ],
  );
}

function printIntervals(title: string, problems: Problem[], results: Results): void {
  const rows = entrants.flatMap(({ name }, at) => {
    if (results[at][0][0].coverage === undefined) return [];
    const [coverages, scores] = [meansOf(results[at], "coverage"), meansOf(results[at], "intervalScore")];
    const cells = [...coverages, mean(coverages)].map((coverage, place) => {
      const score = scores[place] ?? Math.exp(mean(scores.map(Math.log)));
      return `${coverage.toFixed(2)} (${score.toFixed(2)})`;
    });
    return [[name, ...cells]];
  });
  printTable(
    `${title}: coverage (interval score)`,
    ["Method", ...problems.map(({ name }) => name), "Mean"],
    rows,
  );
}

async function hold(title: string, problems: Problem[]): Promise<void> {
  const results = await play(problems);
  printMissed(title, problems, results);
  printIntervals(title, problems, results);
}

function simulated(models: typeof OPEN_MODELS): Problem[] {
  const seeds = seedsOf(options.seeds);
  return Object.entries(models).map(([name, model]) => ({
    name,
    seeds,
    round: (seed) => simulatedRound(model, seed),
  }));
}

printMachine();
mkdirSync(options.cache, { recursive: true });
try {
  for (const name of options.models.split(",").filter(Boolean)) {
    if (name !== "open" && name !== "later")
      throw new Error(`--models takes open and later, but names "${name}".`);
    await hold(`The ${name} models`, simulated({ open: OPEN_MODELS, later: LATER_MODELS }[name]));
  }
  const { acic } = options;
  if (acic) {
    const rounds = [1, 6, 8].map((instance) => ({
      name: `acic-${instance}`,
      seeds: [1],
      round: () => acicRound(acic, instance),
    }));
    await hold("ACIC 2016", rounds);
  }
} finally {
  closePeers();
}
