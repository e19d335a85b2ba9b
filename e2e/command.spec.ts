import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { DuckDBConnection } from "@duckdb/node-api";
import { expect, test } from "@playwright/test";
import Papa from "papaparse";
import { csvOf, predictable, targeted, whale } from "../src/core/analysis/testing/experiments.ts";
import { analyse, fit, loadModel, predict, readTable, saveModel } from "../src/core/index.ts";

const COMMAND = resolve("bin/uplift-lab.js");
const SAMPLES = resolve("src/core/table/read/testing/samples");
const QUICK = ["--method", "r-learner"];

const inFolder = (name = "") => test.info().outputPath(name);
const read = (name) => readFileSync(inFolder(name));
const write = (name, content) => writeFileSync(inFolder(name), content);
const rowsOf = (csv) => Papa.parse(String(csv), { header: true, skipEmptyLines: true }).data;
const run = (words, input) =>
  spawnSync(process.execPath, [COMMAND, ...words], {
    cwd: inFolder(),
    encoding: "utf8",
    // Playwright sets this, and Node warns of it where NO_COLOR is set too.
    env: { ...process.env, FORCE_COLOR: undefined },
    input,
    maxBuffer: 2 ** 28,
  });

function succeed(words, input) {
  const { status, stdout, stderr } = run(words, input);
  expect(status, stderr).toBe(0);
  return { stdout, stderr };
}

/** A forest of the experiment in which the coupon helps the young, saved as `model.uplift`. */
function savedModel() {
  const model = fit(predictable(1000), { treatment: "variant", response: "spend", ntree: 5 });
  write("model.uplift", saveModel(model));
  return model;
}

test.beforeEach(() => mkdirSync(inFolder(), { recursive: true }));

test("analyse gives the library's numbers and model, on one thread and on three", () => {
  write("test.csv", csvOf(predictable(400)));
  const { table } = readTable(read("test.csv"));
  const compare = ["causal-forest", "x-learner", "r-learner", "bart"];
  const { model, ...expected } = analyse(table, { costs: { coupon: 0.5 }, seed: 3, compare });
  for (const workers of ["1", "3"]) {
    const flags = ["--costs", "coupon=0.5", "--seed", "3", "--workers", workers, "--model", "test.uplift"];
    const { stdout } = succeed(["analyse", "test.csv", "--json", "--compare", compare.join(), ...flags]);
    expect(JSON.parse(stdout)).toEqual(JSON.parse(JSON.stringify(expected)));
    expect(predict(loadModel(read("test.uplift")), table)).toEqual(predict(model, table));
  }
});

test("analyse asks with the flag that answers, and the answer finds the true effect of 2", () => {
  const { risk, ...rest } = targeted();
  write("test.csv", csvOf({ "churn risk": risk, ...rest }));
  const { stdout } = succeed(["analyse", "test.csv", ...QUICK]);
  expect(stdout).toMatch(/^Verdict: Cannot tell/);
  expect(stdout).toContain("If yes, add --before 'churn risk'");
  expect(stdout).toContain("If no, add --after 'churn risk'");

  const answered = succeed(["analyse", "test.csv", ...QUICK, "--before", "churn risk", "--json"]);
  const { verdict, effects } = JSON.parse(answered.stdout);
  expect(verdict).toBe("one-for-all");
  expect(Math.abs(effects[0].value - 2)).toBeLessThan(0.6);
});

test("analyse offers a cap where one row decides, and reads standard input", () => {
  expect(succeed(["analyse", "-", ...QUICK], csvOf(whale())).stdout).toMatch(/add --cap \d/);
});

test("a label cannot move the terminal's cursor", () => {
  const table = predictable(400);
  write(
    "test.csv",
    csvOf({ ...table, variant: table.variant.map((arm) => arm.replace("pon", "\u001b[2Jpon")) }),
  );
  const { stdout, stderr } = succeed(["analyse", "test.csv", ...QUICK]);
  expect(stdout).toContain("[2Jpon");
  expect(stdout + stderr).not.toContain("\u001b");
});

test("a Parquet file gives the same analysis and the same advice as its CSV", () => {
  const [parquet, csv] = ["experiment-duckdb-snappy.parquet", "experiment.csv"].map((name) => {
    const path = resolve(SAMPLES, name);
    const analysis = JSON.parse(
      succeed(["analyse", path, ...QUICK, "--json", "--model", "test.uplift"]).stdout,
    );
    return {
      analysis,
      advice: rowsOf(succeed(["score", "test.uplift", path]).stdout).map((row) => row.advice),
    };
  });
  expect(new Set(csv.advice).size).toBe(2);
  expect(parquet).toEqual(csv);
});

test("score gives predict's advice for every row of a long file, in order, from a path or a pipe", () => {
  const model = savedModel();
  const { spend_before, age, visits } = predictable(150_000, 2);
  const people = { id: age.map((_, row) => `p${row}`), visits, age, spend_before };
  write("people.csv", csvOf(people));
  const { arms, best, response } = predict(model, people);

  const { stdout, stderr } = succeed(["score", "model.uplift", "people.csv"]);
  const wrong = rowsOf(stdout).filter(
    (row, at) =>
      row.id !== people.id[at] ||
      row.advice !== arms[best[at]] ||
      +row["predicted spend: coupon"] !== response[1][at],
  );
  expect(wrong.slice(0, 3)).toEqual([]);
  expect(stdout.split("\n")).toHaveLength(150_002);
  expect(stderr).toContain("Scored 150,000 people");

  expect(succeed(["score", "model.uplift", "-", "--out", "out.csv.gz"], read("people.csv")).stdout).toBe("");
  expect(String(gunzipSync(read("out.csv.gz"))) === stdout).toBe(true);
});

test("score takes more rows than the page does, and a fault near the end leaves no output", () => {
  savedModel();
  const file = gzipSync(`age,visits,spend_before\n${"25,1,9\n70,2,9\n".repeat(550_000)}`);
  write("people.csv.gz", file);
  write("cut.csv.gz", file.subarray(0, -100));
  const before = readdirSync(inFolder());
  const { status, stderr } = run(["score", "model.uplift", "cut.csv.gz", "--out", "out.csv"]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("damaged or cut short")]);
  expect(readdirSync(inFolder())).toEqual(before);
  expect(succeed(["score", "model.uplift", "people.csv.gz", "--out", "out.csv"]).stderr).toContain(
    "Scored 1,100,000 people",
  );
});

test("score ends quietly when its reader leaves", async () => {
  savedModel();
  write("people.csv", csvOf(predictable(20_000)));
  const child = spawn(process.execPath, [COMMAND, "score", "model.uplift", "people.csv"], {
    cwd: inFolder(),
  });
  const said = child.stderr.toArray();
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect([(await once(child, "exit"))[0], (await said).join("")]).toEqual([0, ""]);
});

test("sql writes the saved small model and rule, which DuckDB runs, and says what they keep", async () => {
  write("test.csv", csvOf(predictable(3000)));
  succeed(["analyse", "test.csv", ...QUICK, "--model", "test.uplift"]);
  const people = predictable(500, 2);
  write("people.csv", csvOf(people));
  const duckdb = await DuckDBConnection.create();
  await duckdb.run("CREATE TABLE people AS FROM read_csv($1)", [inFolder("people.csv")]);
  const adviceBy = async (name, ...flags) => {
    const { stdout, stderr } = succeed([
      "sql",
      "test.uplift",
      "--dialect",
      "duckdb",
      "--table",
      "people",
      ...flags,
    ]);
    expect(stderr).toMatch(new RegExp(`^This is .*the ${name} keeps \\d+% of the full model's gain`));
    return (await duckdb.runAndReadAll(stdout)).getRowObjects().map(({ advice }) => advice);
  };

  const { arms, best } = predict(loadModel(read("test.uplift")).small, people);
  expect(await adviceBy("small model")).toEqual(Array.from(best, (arm) => arms[arm]));
  const byRule = await adviceBy("readable rule", "--rule");
  const right = byRule.filter((advice, row) => advice === (people.age[row] < 40 ? "coupon" : "control"));
  expect(right.length).toBeGreaterThan(400);
});

test("a failure is one line that names the cause, and leaves every file as it was", () => {
  savedModel();
  write("test.csv", csvOf(predictable(400)));
  write("large.uplift", readFileSync("src/core/storage/testing/sma-knn-v1.uplift"));
  write("few.csv", "age,height\n30,170\n40,180\n");
  write("out.csv", "yesterday's advice");
  const files = () => readdirSync(inFolder()).map((name) => [name, read(name)]);
  const before = files();
  for (const [line, cause] of [
    ["analyse", "missing required argument 'FILE'"],
    ["analyse gone.csv", 'cannot read "gone.csv": there is no such file'],
    ["analyse test.csv --clutser id", "Did you mean --cluster?"],
    ["analyse test.csv --response spent --model new.uplift", '"spent"'],
    ["analyse test.csv --costs 2", "TREATMENT=NUMBER"],
    ["analyse test.csv --model test.csv", "--model names an input"],
    ["analyse test.csv --model gone/new.uplift", 'cannot write "gone/new.uplift"'],
    ["score test.csv model.uplift --out out.csv", '"test.csv": '],
    ["score model.uplift few.csv --out out.csv", 'lacks "spend_before"'],
    ["score model.uplift test.csv --out out.parquet", "score writes CSV"],
    ["sql model.uplift --table people", "--dialect"],
    ["sql model.uplift --dialect oracle --table people", "duckdb, postgres, spark"],
    ["sql model.uplift --dialect duckdb --table people --rule", "no readable rule"],
    ["sql large.uplift --dialect duckdb --table people", "distil"],
    ["scores model.uplift", 'there is no command "scores"'],
  ]) {
    const { status, stdout, stderr } = run(line.split(" "));
    expect([status, stdout], line).toEqual([1, ""]);
    expect(stderr, line).toMatch(/^uplift-lab: .*\n$/);
    expect(stderr, line).toContain(cause);
  }
  expect(files()).toEqual(before);
});

test("each command has help with examples", () => {
  for (const name of ["analyse", "score", "sql"]) {
    expect(succeed(["--help"]).stdout).toContain(`\n  ${name}`);
    expect(succeed([name, "--help"]).stdout).toContain(`Examples:\n  uplift-lab ${name} `);
  }
});
