/** Runs the paper's experiments on all cores and stores each cell as it ends, so a stopped run resumes. */
import { fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { STUDIES, studyNamed } from "../src/compute/paper/catalogue.ts";
import { missingCells, readStored, storedText } from "../src/compute/paper/stored.ts";
import { type Cell, cellKey, type Outcome, type Study } from "../src/compute/paper/study.ts";

const USAGE = `Usage: npm run reproduce -- [options]

  --only NAME          one experiment (${STUDIES.map(({ name }) => name).join(", ")}); may be repeated
  --where KEY=A,B      only the cells whose KEY is A or B, as in method=ucts,cts; may be repeated
  --fresh              compute the chosen cells again, even if they are stored
  --jobs N             processes; default: one for each core
  --out FOLDER         where results are stored; default: results
  --list               print the cells still to compute, and stop`;

const WORKER_FLAG = "--worker";

type Job = { study: string; cell: Cell };

function serveJobs(): void {
  process.on("message", ({ study, cell }: Job) => {
    const before = process.cpuUsage();
    const result = studyNamed(study).run(cell);
    const { user, system } = process.cpuUsage(before);
    process.send!({ cell, result, seconds: Math.ceil((user + system) / 1e4) / 100 } satisfies Outcome);
  });
}

function fileOf(folder: string, study: Study): string {
  return join(folder, `${study.name}.json`);
}

function load(folder: string, study: Study): Outcome[] {
  const file = fileOf(folder, study);
  return existsSync(file) ? readStored(study, JSON.parse(readFileSync(file, "utf8"))) : [];
}

/** Renaming a finished file into place means that an interrupted run never leaves half of one. */
function save(folder: string, study: Study, outcomes: Outcome[]): void {
  const draft = `${fileOf(folder, study)}.${process.pid}`;
  writeFileSync(draft, storedText(study, outcomes));
  renameSync(draft, fileOf(folder, study));
}

function matches(cell: Cell, conditions: string[]): boolean {
  return conditions.every((condition) => {
    const [key, values] = condition.split("=");
    if (!values) throw new Error(`--where must look like method=ucts,cts, but it is "${condition}".`);
    return values.split(",").includes(String(cell[key]));
  });
}

function repeatOf({ study, cell }: Job): number {
  return cell.set - studyNamed(study).cells[0].set;
}

async function work(queue: Job[], finish: (job: Job, outcome: Outcome) => void): Promise<void> {
  const worker = fork(fileURLToPath(import.meta.url), [WORKER_FLAG]);
  const exit = once(worker, "exit").then(() => []);
  for (let job = queue.shift(); job; job = queue.shift()) {
    worker.send(job);
    const [outcome] = await Promise.race([once(worker, "message"), exit]);
    if (!outcome) throw new Error(`${job.study} ${cellKey(job.cell)} failed. Finished cells are stored.`);
    finish(job, outcome);
  }
  worker.disconnect();
}

async function main(): Promise<void> {
  const { values: options } = parseArgs({
    options: {
      only: { type: "string", multiple: true },
      where: { type: "string", multiple: true, default: [] },
      fresh: { type: "boolean" },
      jobs: { type: "string", default: String(availableParallelism()) },
      out: { type: "string", default: "results" },
      list: { type: "boolean" },
      help: { type: "boolean" },
    },
  });
  if (options.help) return console.log(USAGE);
  const { out, where, fresh, list } = options;
  const jobs = Number(options.jobs);
  if (!Number.isInteger(jobs) || jobs < 1)
    throw new Error(`--jobs must be 1 or more, not "${options.jobs}".`);
  const studies = options.only ? [...new Set(options.only)].map(studyNamed) : STUDIES;
  const chosen = (study: Study): Cell[] => study.cells.filter((cell) => matches(cell, where));
  if (studies.flatMap(chosen).length === 0) throw new Error(`No cell has ${where.join(" and ")}.`);

  // First sets first: every figure gets all its sizes early, and the repeats fill in later.
  const queue = studies
    .flatMap((study) =>
      missingCells(chosen(study), fresh ? [] : load(out, study)).map((cell) => ({ study: study.name, cell })),
    )
    .toSorted((a, b) => repeatOf(a) - repeatOf(b));
  const total = queue.length;
  console.log(
    total === 0 ? "Every cell is stored. Add --fresh to compute them again." : `${total} cells to compute.`,
  );
  if (list) return queue.forEach(({ study, cell }) => console.log(study, cellKey(cell)));

  mkdirSync(out, { recursive: true });
  if (fresh && where.length === 0) for (const study of studies) rmSync(fileOf(out, study), { force: true });
  let done = 0;
  const finish = (job: Job, outcome: Outcome): void => {
    const study = studyNamed(job.study);
    save(out, study, [...load(out, study), outcome]);
    console.log(`${++done}/${total} ${study.name} ${cellKey(job.cell)} (${outcome.seconds} s)`);
  };
  await Promise.all(Array.from({ length: Math.min(jobs, total) }, () => work(queue, finish)));
}

if (process.argv.includes(WORKER_FLAG)) serveJobs();
else {
  main().catch((error: Error) => {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exit(1);
  });
}
