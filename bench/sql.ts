/** What the small model keeps of the blend's gain, and how fast the engines run its query. */
import { mean, sum } from "../src/core/arrays.ts";
import { distil, fit, type Model, predict, toSql } from "../src/core/index.ts";
import { DIALECT_NAMES, type DialectName } from "../src/core/sql/dialects.ts";
import { ENGINES } from "../src/core/sql/testing/engines.ts";
import { LATER_MODELS } from "./contest/later-models.ts";
import { OPEN_MODELS } from "./contest/models.ts";
import { acicRound, missed, type Round, simulatedRound } from "./contest/rounds.ts";
import { printMachine, printTable, runSections } from "./report.ts";

const SEEDS = (process.env.SEEDS ?? "1,2,3,4").split(",").map(Number);

function timed<Value>(work: () => Value): [Value, seconds: number] {
  const started = process.cpuUsage();
  const value = work();
  const { user, system } = process.cpuUsage(started);
  return [value, (user + system) / 1e6];
}

function blendOf({ training, arm, response }: Round): Model {
  return fit({ ...training, treatment: arm, response }, { method: "blend" });
}

/** A gain is a share of the optimal rule's, by the true responses of people whom neither model has seen. */
function printKept(title: string, problems: [name: string, rounds: Round[]][]): void {
  const figures = problems.map(([, rounds]) => {
    const results = rounds.map((round) => {
      const [blend, fitting] = timed(() => blendOf(round));
      const [small, distilling] = timed(() => distil(blend, round.training));
      const [full, own] = [blend, small].map((model) => 1 - missed(round, predict(model, round.test).best));
      const bytes = DIALECT_NAMES.map((dialect) =>
        Buffer.byteLength(toSql(small, { dialect, table: "people" })),
      );
      return { full, own, fitting, distilling, bytes: Math.max(...bytes) };
    });
    const [full, own, fitting, distilling] = (["full", "own", "fitting", "distilling"] as const).map(
      (figure) => mean(results.map((result) => result[figure])),
    );
    return [
      full,
      own,
      (100 * own) / full,
      fitting,
      distilling,
      Math.max(...results.map(({ bytes }) => bytes)) / 1000,
    ];
  });
  const overall = figures[0].map((_, at) => {
    const column = figures.map((own) => own[at]);
    return at === figures[0].length - 1 ? Math.max(...column) : mean(column);
  });
  const digits = [3, 3, 1, 2, 2, 0];
  printTable(
    title,
    ["Model", "The blend's gain", "The small model's", "Kept, %", "fit, s", "distil, s", "Longest query, kB"],
    [...figures, overall].map((own, at) => [
      problems[at]?.[0] ?? "All",
      ...own.map((value, place) => value.toFixed(digits[place])),
    ]),
  );
}

function kept(): void {
  for (const [title, models] of Object.entries({ open: OPEN_MODELS, later: LATER_MODELS })) {
    printKept(
      `The ${title} models`,
      Object.entries(models).map(([name, model]) => [name, SEEDS.map((seed) => simulatedRound(model, seed))]),
    );
  }
  const { ACIC } = process.env;
  if (!ACIC) return;
  printKept(
    "ACIC 2016",
    [1, 6, 8].map((instance) => [`acic-${instance}`, [acicRound(ACIC, instance)]]),
  );
}

/** SQL for the numbers from 0, as `id`, and for how a table of people is stored and read. */
const WAREHOUSES = {
  duckdb: { rows: 100e6, ids: (rows: number) => `range(${rows}) AS ids(id)`, using: "" },
  postgres: { rows: 1e6, ids: (rows: number) => `generate_series(0, ${rows - 1}) AS ids(id)`, using: "" },
  spark: { rows: 4e6, ids: (rows: number) => `range(${rows})`, using: "USING parquet" },
};

/** Java does not compile a method of more than 8,000 bytes, and by default Spark makes the whole query one. */
const SHORT_METHODS = "spark.sql.codegen.hugeMethodLimit=8000";

/** Scores a stored table of simulated people, and sums every added column, so that the engine can skip none. */
async function speed(dialect: DialectName): Promise<void> {
  const { start, needs } = ENGINES[dialect];
  if (!start) return console.log(`\n${dialect} is left out: set ${needs}.`);
  const round = simulatedRound(OPEN_MODELS.squares, 1);
  const sql = toSql(distil(blendOf(round), round.training), { dialect, table: "people" });
  const { ids, using, rows: usual } = WAREHOUSES[dialect];
  const rows = Number(process.env.ROWS ?? usual);
  const quote = dialect === "spark" ? "`" : '"';
  const sums = [0, 1].map((arm) => `sum(${quote}predicted response: ${arm}${quote})`);
  const engine = await start();
  try {
    const features = Object.keys(round.training).map((name) => `random() AS ${name}`);
    await engine.run(`CREATE TABLE people ${using} AS SELECT id, ${features.join(", ")} FROM ${ids(rows)}`);
    const results: string[][] = [];
    for (const setting of dialect === "spark" ? ["", SHORT_METHODS] : [""]) {
      if (setting) await engine.run(`SET ${setting}`);
      const started = performance.now();
      const result = await engine.run(
        `SELECT count(*), ${sums.join(", ")} FROM (${sql}) AS scored GROUP BY advice`,
      );
      const seconds = (performance.now() - started) / 1000;
      const scored = sum(result.rows.map(([count]) => Number(count)));
      const figures = [scored, sql.length / 1000, seconds, scored / seconds];
      results.push([setting || "default", ...figures.map((value) => Math.round(value).toLocaleString("en"))]);
    }
    printTable(
      `The small model on ${dialect}`,
      ["Settings", "Rows scored", "Query, kB", "Seconds", "Rows a second"],
      results,
    );
  } finally {
    await engine.close();
  }
}

printMachine();
await runSections({
  kept,
  ...Object.fromEntries(DIALECT_NAMES.map((dialect) => [dialect, () => speed(dialect)])),
});
