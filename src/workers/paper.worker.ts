import { simulationNamed } from "../compute/paper/catalogue.ts";
import type { Cell, Outcome } from "../compute/paper/simulation.ts";
import { serveJobs } from "./serve.ts";

const PAPER_JOBS = {
  run(simulation: string, cell: Cell): Outcome {
    const start = performance.now();
    const result = simulationNamed(simulation).run(cell);
    return { cell, result, seconds: (performance.now() - start) / 1000 };
  },
};

export type PaperJobs = typeof PAPER_JOBS;

serveJobs(PAPER_JOBS);
