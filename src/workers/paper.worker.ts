import { simulationNamed } from "../compute/paper/catalogue.ts";
import { type Baselines, type MethodResult, SplitExperiment } from "../compute/paper/own-experiment.ts";
import type { SevenMethod } from "../compute/paper/pricing.ts";
import type { Cell, Outcome } from "../compute/paper/simulation.ts";
import type { Readings } from "../core/analysis/readings.ts";
import { unpackContent } from "../core/storage/container.ts";
import type { Estimate } from "../core/types.ts";
import { serveJobs } from "./serve.ts";

/** `readings` is an experiment as a data worker has prepared it. */
async function split(readings: Blob, seed: number): Promise<SplitExperiment> {
  const { main } = unpackContent(new Uint8Array(await readings.arrayBuffer())) as Readings;
  return new SplitExperiment(main, seed);
}

const PAPER_JOBS = {
  run(simulation: string, cell: Cell): Outcome {
    const start = performance.now();
    const result = simulationNamed(simulation).run(cell);
    return { cell, result, seconds: (performance.now() - start) / 1000 };
  },

  async baselines(readings: Blob, seed: number): Promise<Baselines> {
    return (await split(readings, seed)).baselines();
  },

  async runMethod(readings: Blob, seed: number, method: SevenMethod): Promise<MethodResult> {
    return (await split(readings, seed)).run(method);
  },

  async leads(readings: Blob, seed: number, advice: Uint8Array, others: Uint8Array[]): Promise<Estimate[]> {
    return (await split(readings, seed)).leads(advice, others);
  },
};

export type PaperJobs = typeof PAPER_JOBS;

serveJobs(PAPER_JOBS);
