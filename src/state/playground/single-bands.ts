import { Runner } from "../runner.ts";
import { type Comparison, type ComparisonSpec, runComparison } from "./comparison.ts";
import type { MethodSpec } from "./simulation-spec.ts";

export type SingleBands = Comparison<MethodSpec>;

/** The margins that each sample gives by itself. It is idle unless their chart is shown. */
export const singleBands: Runner<ComparisonSpec<MethodSpec>, { comparison: SingleBands }> = new Runner(
  runComparison,
);
