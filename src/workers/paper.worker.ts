import { studyNamed } from "../compute/paper/catalogue.ts";
import type { Cell, Outcome } from "../compute/paper/study.ts";
import { serve } from "./lifeline.ts";

const api = {
  run(study: string, cell: Cell): Outcome {
    const start = performance.now();
    const result = studyNamed(study).run(cell);
    return { cell, result, seconds: (performance.now() - start) / 1000 };
  },
};

export type CellApi = typeof api;

serve(api);
