/** The built command: `analyse` on one thread and on all, and `score` on files of growing length. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { DuckDBConnection } from "@duckdb/node-api";
import { fixed } from "../src/core/format.ts";
import { writeExperiment } from "./experiment-file.ts";
import { printMachine, printTable } from "./report.ts";

const ANALYSED_ROWS = 50_000;
const SCORED_ROWS = [1_000_000, 10_000_000];
/** Has the process report its own peak of resident memory, in kB, on a pipe of its own. */
const REPORT_PEAK = `data:text/javascript,import { writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS)));`;

const folder = mkdtempSync(join(tmpdir(), "uplift-lab-"));

function measure(...words: string[]): { seconds: number; megabytes: number } {
  const began = performance.now();
  const { status, output } = spawnSync(
    process.execPath,
    ["--import", REPORT_PEAK, resolve("bin/uplift-lab.js"), ...words],
    { cwd: folder, stdio: ["ignore", "ignore", "pipe", "pipe"], encoding: "utf8" },
  );
  if (status !== 0) throw new Error(output[2]!);
  return { seconds: (performance.now() - began) / 1000, megabytes: (Number(output[3]) * 1024) / 1e6 };
}

const duckdb = await DuckDBConnection.create();
printMachine();
try {
  writeExperiment(join(folder, "test.csv"), ANALYSED_ROWS);
  printTable(
    `analyse, ${fixed(ANALYSED_ROWS, 0)} rows`,
    ["Threads", "Seconds", "Peak MB"],
    [1, availableParallelism()].map((threads) => {
      const flags = ["--workers", String(threads), "--model", "test.uplift"];
      const { seconds, megabytes } = measure("analyse", "test.csv", ...flags);
      return [String(threads), fixed(seconds, 1), fixed(megabytes, 0)];
    }),
  );

  const rows: string[][] = [];
  for (const rowCount of SCORED_ROWS) {
    const csv = join(folder, `${rowCount}.csv`);
    writeExperiment(csv, rowCount, 2);
    const parquet = join(folder, `${rowCount}.parquet`);
    await duckdb.run(`COPY (FROM read_csv($1)) TO '${parquet}'`, [csv]);
    for (const [format, path] of Object.entries({ CSV: csv, Parquet: parquet })) {
      const { seconds, megabytes } = measure("score", "test.uplift", path, "--out", "advice.csv");
      const figures = [rowCount, statSync(path).size / 1e6, seconds, rowCount / seconds, megabytes];
      rows.push([format, ...figures.map((figure) => fixed(figure, 0))]);
    }
  }
  printTable(
    "score, with that blend",
    ["Format", "Rows", "File MB", "Seconds", "Rows a second", "Peak MB"],
    rows,
  );
} finally {
  rmSync(folder, { recursive: true });
}
