import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { simulationNamed } from "./catalogue.ts";
import { cellKey, readStored } from "./simulation.ts";

const fileOf = (name, folder = "results") => JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8"));
const storedOf = (name) => readStored(simulationNamed(name), fileOf(name));

const SMALL_CELLS = [
  ...["ucts", "cts", "cts-inherited"].map((method) => ["plane", { method, set: 21 }]),
  ["tuning", { method: "ucts", rho: 0.3, set: 2 }],
  ...["ucts", "cts", "ucts-centred", "sma-rf", "sma-knn", "sma-svr", "sma-ada"].map((method) => [
    "fifty",
    { method, perArm: 500, set: 1 },
  ]),
  ...["ucts", "uplift-rf", "sma-ada"].map((method) => ["pricing", { method, perArm: 9000, set: 1 }]),
  ["consistency", { power: 0.5, perArm: 1000, set: 3 }],
  ["leaves", { power: 0.5, alpha: 0.25, pi: 0.5, perArm: 1000, set: 1 }],
];

test.each(SMALL_CELLS)("%s %o comes out as stored", (name, cell) => {
  const stored = storedOf(name).find((outcome) => cellKey(outcome.cell) === cellKey(cell));
  expect(simulationNamed(name).run(cell)).toEqual(stored.result);
});

test("the script resumes where it stopped, and any number of processes gives the stored results", () => {
  const folder = mkdtempSync(join(tmpdir(), "uplift-lab-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const reproduce = (options) =>
    spawnSync(
      process.execPath,
      ["--import", "tsx", "scripts/reproduce.ts", "--out", folder, ...options.split(" ")],
      { encoding: "utf8" },
    );

  expect(reproduce("--only plane --where set=21 --jobs 1").stdout).toMatch(/^3 cells to compute/);
  expect(reproduce("--only plane --where set=21,22 --jobs 2").stdout).toMatch(/^3 cells to compute/);
  const results = (outcomes) => outcomes.slice(0, 6).map(({ cell, result }) => [cell, result]);
  expect(results(fileOf("plane", folder).outcomes)).toEqual(results(storedOf("plane")));
  expect(reproduce("--only plain")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no simulation "plain"/),
  });
});
