// Average effects, Qini areas and their standard errors, beside grf's on the same rows. It fails if they disagree.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { logistic } from "../src/core/arrays.ts";
import { evaluate } from "../src/core/evaluate.ts";
import { Random } from "../src/core/random.ts";
import { student95 } from "../src/core/scoring/intervals.ts";
import { robustIntervals } from "../src/core/scoring/robust-intervals.ts";
import { csvText } from "../src/core/table/csv.ts";
import { readOutcomes } from "../src/core/table/outcomes.ts";
import { printTable } from "./report.ts";

const ROWS = 3000;
const SEEDS = [1, 2];
/** The two outcome models differ, so the estimates may too, by this share of a standard error. */
const MOST_GAP = 0.5;
const MOST_RATIO = 1.2;

const CASES: Record<string, { clusters?: number; isWeighted?: boolean }> = {
  "coin toss": {},
  propensity: { isWeighted: true },
  "300 clusters": { clusters: 300 },
  "60 clusters": { clusters: 60 },
};

function draw({ clusters, isWeighted }: (typeof CASES)[string], seed: number): Record<string, number[]> {
  const random = new Random(seed, "rows");
  const groups = Array.from({ length: clusters ?? 0 }, (_, group) => ({ group, level: random.normal() }));
  const rows = Array.from({ length: ROWS }, () => {
    const [x1, x2, x3] = [random.normal(), random.normal(), random.normal()];
    const own = clusters ? groups[random.below(clusters)] : undefined;
    const chance = isWeighted ? 0.2 + 0.6 * logistic(2 * x2) : 0.5;
    const treatment = own ? own.group % 2 : +(random.uniform() < chance);
    return {
      x1,
      x2,
      x3,
      treatment,
      response: x2 + Math.abs(x3) + treatment * (0.5 + x1) + (own?.level ?? 0) + 2 * random.normal(),
      priority: x1 + random.normal(),
      ...(own && { cluster: own.group }),
      ...(isWeighted && { propensity: treatment ? chance : 1 - chance }),
    };
  });
  return Object.fromEntries(
    Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name as keyof typeof row]!)]),
  );
}

/** Each estimate, then its standard error. An interval over clusters has Student's t in place of 1.96. */
function ours(table: Record<string, number[]>): number[] {
  const design = { cluster: table.cluster && "cluster", propensity: table.propensity && "propensity" };
  const rule = {
    arms: ["0", "1"],
    response: [new Float64Array(ROWS), Float64Array.from(table.priority)],
    best: new Uint8Array(ROWS).fill(1),
  };
  const { gain, qini } = evaluate(table, rule, {
    ...design,
    estimator: "doubly-robust",
    features: ["x1", "x2", "x3"],
  });
  const deviate = student95(
    table.cluster ? robustIntervals(readOutcomes(table, design).outcomes).freedom : Infinity,
  );
  return [gain, qini].flatMap(({ value, high }) => [value, (high - value) / deviate]);
}

function grf(tables: Record<string, number[]>[]): number[][] {
  const folder = mkdtempSync(join(tmpdir(), "uplift-lab-"));
  const paths = tables.map((table, at) => {
    const columns = Object.values(table);
    writeFileSync(
      join(folder, `${at}.csv`),
      csvText([Object.keys(table), ...columns[0].map((_, row) => columns.map((column) => column[row]))]),
    );
    return join(folder, `${at}.csv`);
  });
  try {
    const script = fileURLToPath(new URL("peers/effects.R", import.meta.url));
    const output = execFileSync(process.env.RSCRIPT ?? "Rscript", [script, ...paths], { encoding: "utf8" });
    return output
      .trim()
      .split("\n")
      .map((line) => line.trim().split(" ").map(Number));
  } catch (cause) {
    throw new Error(
      "This needs R with grf, such as conda-forge's r-grf. Put its Rscript on the PATH, or set RSCRIPT.",
      { cause },
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const runs = Object.entries(CASES).flatMap(([name, design]) =>
  SEEDS.map((seed) => ({ name, seed, table: draw(design, seed) })),
);
const theirs = grf(runs.map(({ table }) => table));
printTable(
  "Estimate (standard error), on 3,000 simulated rows",
  ["Design", "Seed", "Effect", "grf's", "Qini area", "grf's", "Agreement"],
  runs.map(({ name, seed, table }, at) => {
    const [own, other] = [ours(table), theirs[at]];
    const agrees = [0, 2].every(
      (part) =>
        Math.abs(own[part] - other[part]) <= MOST_GAP * other[part + 1] &&
        Math.abs(Math.log(own[part + 1] / other[part + 1])) <= Math.log(MOST_RATIO),
    );
    if (!agrees) process.exitCode = 1;
    const cells = [0, 2].flatMap((part) =>
      [own, other].map((figures) => `${figures[part].toFixed(3)} (${figures[part + 1].toFixed(3)})`),
    );
    return [name, String(seed), ...cells, agrees ? "agrees" : "DIFFERS"];
  }),
);
