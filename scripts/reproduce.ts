/** Runs the paper's simulations on all cores and stores each cell as it ends, so a stopped run resumes. */
import { fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { PAPER_SIMULATIONS, simulationNamed } from "../src/compute/paper/catalogue.ts";
import {
  type Cell,
  cellKey,
  missingCells,
  type Outcome,
  type PaperSimulation,
  readStored,
  storedText,
} from "../src/compute/paper/simulation.ts";

const USAGE = `Usage: npm run reproduce -- [options]

  --only NAME          one simulation (${PAPER_SIMULATIONS.map(({ name }) => name).join(", ")}); may be repeated
  --where KEY=A,B      only the cells whose KEY is A or B, as in method=ucts,cts; may be repeated
  --fresh              compute the chosen cells again, even if they are stored
  --jobs N             processes; default: one for each core
  --out FOLDER         where results are stored; default: results
  --list               print the cells still to compute, and stop`;

const WORKER_FLAG = "--worker";

type Job = { simulation: string; cell: Cell };

function serveJobs(): void {
  process.on("message", ({ simulation, cell }: Job) => {
    const before = process.cpuUsage();
    const result = simulationNamed(simulation).run(cell);
    const { user, system } = process.cpuUsage(before);
    process.send!({ cell, result, seconds: Math.ceil((user + system) / 1e4) / 100 } satisfies Outcome);
  });
}

function fileOf(folder: string, simulation: PaperSimulation): string {
  return join(folder, `${simulation.name}.json`);
}

function load(folder: string, simulation: PaperSimulation): Outcome[] {
  const file = fileOf(folder, simulation);
  return existsSync(file) ? readStored(simulation, JSON.parse(readFileSync(file, "utf8"))) : [];
}

/** Renaming a finished file into place means that an interrupted run never leaves half of one. */
function save(folder: string, simulation: PaperSimulation, outcomes: Outcome[]): void {
  const draft = `${fileOf(folder, simulation)}.${process.pid}`;
  writeFileSync(draft, storedText(simulation, outcomes));
  renameSync(draft, fileOf(folder, simulation));
}

function matches(cell: Cell, conditions: string[]): boolean {
  return conditions.every((condition) => {
    const [key, values] = condition.split("=");
    if (!values) throw new Error(`--where must look like method=ucts,cts, but it is "${condition}".`);
    return values.split(",").includes(String(cell[key]));
  });
}

function repeatOf({ simulation, cell }: Job): number {
  return cell.set - simulationNamed(simulation).cells[0].set;
}

async function work(queue: Job[], finish: (job: Job, outcome: Outcome) => void): Promise<void> {
  const worker = fork(fileURLToPath(import.meta.url), [WORKER_FLAG]);
  const exit = once(worker, "exit").then(() => []);
  for (let job = queue.shift(); job; job = queue.shift()) {
    worker.send(job);
    const [outcome] = await Promise.race([once(worker, "message"), exit]);
    if (!outcome)
      throw new Error(`${job.simulation} ${cellKey(job.cell)} failed. Finished cells are stored.`);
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
  const simulations = options.only ? [...new Set(options.only)].map(simulationNamed) : PAPER_SIMULATIONS;
  const chosen = (simulation: PaperSimulation): Cell[] =>
    simulation.cells.filter((cell) => matches(cell, where));
  if (simulations.flatMap(chosen).length === 0) throw new Error(`No cell has ${where.join(" and ")}.`);

  // First sets first: every figure gets all its sizes early, and the repeats fill in later.
  const queue = simulations
    .flatMap((simulation) =>
      missingCells(chosen(simulation), fresh ? [] : load(out, simulation)).map((cell) => ({
        simulation: simulation.name,
        cell,
      })),
    )
    .toSorted((a, b) => repeatOf(a) - repeatOf(b));
  const total = queue.length;
  console.log(
    total === 0 ? "Every cell is stored. Add --fresh to compute them again." : `${total} cells to compute.`,
  );
  if (list) return queue.forEach(({ simulation, cell }) => console.log(simulation, cellKey(cell)));

  mkdirSync(out, { recursive: true });
  if (fresh && where.length === 0)
    for (const simulation of simulations) rmSync(fileOf(out, simulation), { force: true });
  let done = 0;
  const finish = (job: Job, outcome: Outcome): void => {
    const simulation = simulationNamed(job.simulation);
    save(out, simulation, [...load(out, simulation), outcome]);
    console.log(`${++done}/${total} ${simulation.name} ${cellKey(job.cell)} (${outcome.seconds} s)`);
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
