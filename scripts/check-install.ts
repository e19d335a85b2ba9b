/**
 * Installs the last commit as a user would, from its tarball and from its git URL, and takes a Parquet file to a
 * verdict, a scored file and SQL. It needs npm's registry and some minutes, so `npm test` leaves it out.
 */
import { equal, match } from "node:assert/strict";
import { execSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const SAMPLES = "src/core/table/read/testing/samples";

const run = (command: string, cwd: string): string =>
  execSync(command, { cwd, encoding: "utf8", stdio: "pipe" });
const lineCount = (path: string): number => readFileSync(path, "utf8").trimEnd().split("\n").length;

function tryInstalled(source: string, project: string): void {
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), "{}");
  copyFileSync(join(SAMPLES, "experiment-duckdb-snappy.parquet"), join(project, "test.parquet"));
  run(`npm install --no-audit --no-fund "${source}"`, project);
  const command = (words: string): string => run(`npx --no uplift-lab ${words}`, project);

  match(command("analyse test.parquet --model test.uplift"), /^Verdict: Personalise/);
  command("score test.uplift test.parquet --out advice.csv");
  equal(lineCount(join(project, "advice.csv")), lineCount(join(SAMPLES, "experiment.csv")));
  match(command("sql test.uplift --dialect duckdb --table customers"), /SELECT[^]*"customers"/);
  console.log(`${source}: a verdict, a scored file and SQL.`);
}

const folder = mkdtempSync(join(tmpdir(), "uplift-lab-"));
try {
  const clone = join(folder, "clone");
  run(`git clone --quiet . "${clone}"`, ".");
  run("npm run packages", clone);
  const tarball = run("npm pack --silent --pack-destination ..", clone).trim().split("\n").at(-1)!;
  tryInstalled(join(folder, tarball), join(folder, "from-tarball"));
  tryInstalled(`git+${pathToFileURL(clone)}`, join(folder, "from-git"));
} finally {
  rmSync(folder, { recursive: true });
}
