import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { mean } from "../src/core/arrays.ts";
import { growTrees } from "../src/core/forest/algorithm.ts";
import { growerFor } from "../src/core/forest/grower.ts";
import { defaultSettings } from "../src/core/forest/variants.ts";
import { SCENARIOS } from "../src/core/scenarios/catalogue.ts";
import { drawExperiment } from "../src/core/scenarios/sample.ts";

export type DataFile = { path: string; rows: number };
export type Case = { data: DataFile; method: "ucts" | "cts"; minSplit: number; ntree: number };
export type Timing = { trainMs: number; predictMs: number; peakMb: number };

/** Each run is a fresh process on one thread, so ours pays for its own warming up. */
export type Runner = { name: string; run: (what: Case) => Timing };

const ARMS = 4;
const ONE_THREAD = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };

/** `50d` as doubles, column after column: the features, the response and the arm. */
export function writeData(perArm: number): DataFile {
  const { columns, response, arm } = drawExperiment(SCENARIOS["50d"], { perArm, seed: 1 });
  const folder = mkdtempSync(join(tmpdir(), "uplift-lab-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const path = join(folder, "data.bin");
  writeFileSync(
    path,
    Buffer.concat([...columns, response, Float64Array.from(arm)].map(({ buffer }) => Buffer.from(buffer))),
  );
  return { path, rows: arm.length };
}

function time(command: string, script: string, { path, rows }: DataFile, rest: (string | number)[]): Timing {
  const file = fileURLToPath(new URL(`peers/${script}`, import.meta.url));
  const printed = execFileSync(command, [file, path, rows, ...rest].map(String), {
    env: ONE_THREAD,
    encoding: "utf8",
  });
  const [trainMs, predictMs, peakMb] = printed.trim().split(/\s+/).map(Number);
  return { trainMs, predictMs, peakMb };
}

export function ours(
  splits: "exact" | "fast",
  kernel: "simd" | "script" = "simd",
  clock: "wall" | "processor" = "wall",
): Runner {
  return {
    name: kernel === "script" ? `${splits}, no WebAssembly` : splits,
    run: ({ data, ...options }) =>
      time(process.execPath, "ours.js", data, [
        JSON.stringify({ ...options, splits, mtry: 25 }),
        kernel,
        clock,
      ]),
  };
}

/** A regression tree has no arms, so its smallest node matches `minSplit` rows of each of the four. */
function peer(name: string, command: string, script: string): Runner {
  return {
    name,
    run: ({ data, method, minSplit, ntree }) =>
      time(command, script, data, [ntree, ARMS * minSplit, method === "cts" ? "bootstrap" : "half"]),
  };
}

function works(command: string, ...options: string[]): boolean {
  return spawnSync(command, options).status === 0;
}

/** How many leaves our trees have on average. */
export function meanLeaves({ data, method, minSplit }: Case): number {
  const experiment = drawExperiment(SCENARIOS["50d"], { perArm: data.rows / ARMS, seed: 1 });
  const settings = { ...defaultSettings(method, 50), minSplit, ntree: 20, splits: "fast" as const };
  return Math.round(
    mean(Array.from(growTrees(growerFor(experiment), settings), ({ left }) => (left.length + 1) / 2)),
  );
}

/** LightGBM's forest, with trees of this many leaves, in processor time. */
export function installedLightGbm(leaves: number): Runner | undefined {
  const python = process.env.PYTHON ?? "python3";
  if (works(python, "-c", "import lightgbm"))
    return {
      name: "LightGBM",
      run: ({ data, ntree }) => time(python, "lightgbm-forest.py", data, [ntree, leaves]),
    };
  console.log(
    'LightGBM is missing. Get it with "pip install lightgbm", or set PYTHON to a Python that has it.',
  );
  return undefined;
}

export function installedPeers(): Runner[] {
  const peers: Runner[] = [];
  if (works("Rscript", "-e", "library(ranger)")) peers.push(peer("ranger", "Rscript", "ranger.R"));
  else
    console.log(
      'ranger is missing. Get it with "apt-get install r-cran-ranger", or install.packages("ranger") in R.',
    );
  const python = ["python3", "/usr/bin/python3"].find((command) => works(command, "-c", "import sklearn"));
  if (python) peers.push(peer("scikit-learn", python, "scikit.py"));
  else
    console.log(
      'scikit-learn is missing. Get it with "apt-get install python3-sklearn", or "pip install scikit-learn".',
    );
  return peers;
}
