/** Our methods and the peers, behind one interface. Each runs on one thread, and is timed by the processor's clock. */
import { type ChildProcessByStdio, spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { largestAt } from "../../src/core/arrays.ts";
import { fit, type FitOptions, predict } from "../../src/core/index.ts";
import { type Features, judgeIntervals, missed, type Round } from "./rounds.ts";

export type Result = { missed: number; seconds: number; coverage?: number; intervalScore?: number };
export type Entrant = { name: string; isPeer: boolean; play(round: Round): Promise<Result> };

function ours(name: string, options: FitOptions): Entrant {
  return {
    name,
    isPeer: false,
    async play(round) {
      const table = { ...round.training, treatment: round.arm, response: round.response };
      const started = process.cpuUsage();
      const model = fit(table, options);
      const { user, system } = process.cpuUsage(started);
      const { best, uplift } = predict(model, round.test);
      return {
        missed: missed(round, best),
        seconds: (user + system) / 1e6,
        ...(uplift && judgeIntervals(round, uplift.low[1], uplift.high[1])),
      };
    },
  };
}

export const OURS: Entrant[] = [
  ...(["blend", "causal-forest", "bart"] as const).map((method) => ours(method, { method, intervals: true })),
  ...(["x-learner", "r-learner"] as const).map((method) => ours(method, { method })),
  ours("ucts", { minSplit: "auto", ntree: 200 }),
];

/** A peer's program stays open between rounds, since loading it takes longer than most of them. */
class PeerProgram {
  private readonly command: string;
  private readonly script: string;
  private running?: { child: ChildProcessByStdio<Writable, Readable, null>; lines: AsyncIterator<string> };

  constructor(command: string, script: string) {
    this.command = command;
    this.script = fileURLToPath(new URL(`../peers/${script}`, import.meta.url));
  }

  has(...check: string[]): boolean {
    return spawnSync(this.command, check).status === 0;
  }

  async ask(peer: string, folder: string): Promise<number[]> {
    if (!this.running) {
      const env = {
        ...process.env,
        OMP_NUM_THREADS: "1",
        OPENBLAS_NUM_THREADS: "1",
        JOBLIB_MULTIPROCESSING: "0",
      };
      const child = spawn(this.command, [this.script], { env, stdio: ["pipe", "pipe", "inherit"] });
      this.running = { child, lines: createInterface(child.stdout)[Symbol.asyncIterator]() };
    }
    this.running.child.stdin.write(`${peer}\t${folder}\n`);
    const { done, value } = await this.running.lines.next();
    if (done) throw new Error(`${peer} stopped without an answer.`);
    return value.trim().split(" ").map(Number);
  }

  close(): void {
    this.running?.child.stdin.end();
  }
}

const R = new PeerProgram(process.env.RSCRIPT ?? "Rscript", "contest.R");
const PYTHON = new PeerProgram(process.env.PYTHON ?? "python3", "contest.py");

/** The peers take numbers alone, so a category becomes a flag for each level. */
function asNumbers(features: Features, training: Features): number[][] {
  return Object.entries(features).flatMap(([name, column]) =>
    typeof column[0] === "number"
      ? [column as number[]]
      : [...new Set(training[name])].map((level) => column.map((own) => +(own === level))),
  );
}

function writeColumns(path: string, columns: number[][]): void {
  writeFileSync(path, columns[0].map((_, row) => `${columns.map((column) => column[row])}\n`).join(""));
}

function peer(name: string, program: PeerProgram): Entrant {
  return {
    name,
    isPeer: true,
    async play(round) {
      const { training, arm, response, test, expected } = round;
      const folder = mkdtempSync(join(tmpdir(), "uplift-lab-contest-"));
      try {
        writeColumns(join(folder, "training.csv"), [arm, response, ...asNumbers(training, training)]);
        writeColumns(join(folder, "test.csv"), asNumbers(test, training));
        const [seconds, ...numbers] = await program.ask(name, folder);
        const column = (): number[] => numbers.splice(0, expected[0].length);
        const uplifts = expected.slice(1).map(column);
        const best = uplifts[0].map((_, row) => largestAt([0, ...uplifts.map((own) => own[row])]));
        return {
          missed: missed(round, best),
          seconds,
          ...(numbers.length > 0 && judgeIntervals(round, column(), column())),
        };
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  };
}

export function installedPeers(): Entrant[] {
  const hasR = R.has(
    "-e",
    'stopifnot(nzchar(system.file(package="grf")), nzchar(system.file(package="dbarts")))',
  );
  const hasPython = PYTHON.has("-c", "import causalml, lightgbm");
  if (!hasR)
    console.error("grf or dbarts is missing. Install both in R, or set RSCRIPT to an R that has them.");
  if (!hasPython)
    console.error("causalml or lightgbm is missing. Install both, or set PYTHON to a Python that has them.");
  return [
    ...(hasR ? ["grf", "dbarts"].map((name) => peer(name, R)) : []),
    ...(hasPython ? ["causalml-x", "causalml-r", "lasso"].map((name) => peer(name, PYTHON)) : []),
  ];
}

export function closePeers(): void {
  for (const program of [R, PYTHON]) program.close();
}
