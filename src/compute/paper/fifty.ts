import { mean } from "../../core/arrays.ts";
import { paper50d } from "../../core/scenarios/paper-50d.ts";
import { drawExperiment, expectedResponse } from "../../core/scenarios/sample.ts";
import { VALIDATION_SHARE } from "../../core/scoring/validation.ts";
import { type Chosen, tuneAndPredict } from "./methods.ts";
import { type PaperSimulation, rounded, sets } from "./simulation.ts";
import { adviceOf, type Benchmarks, regrets, type Responses } from "../simulation/true-value.ts";

export const FIFTY_METHODS = [
  "ucts",
  "cts",
  "ucts-centred",
  "sma-rf",
  "sma-knn",
  "sma-svr",
  "sma-ada",
] as const;
export type FiftyMethod = (typeof FIFTY_METHODS)[number];

export const FIFTY = {
  scenario: "50d",
  sizes: [500, 2000, 4000, 8000, 16_000, 32_000],
  sets: 10,
  testRows: 10_000,
  validationShare: VALIDATION_SHARE,
  forest: { ntree: 400, mtry: 25, rho: 0.5, nReg: 0 },
  trials: { trees: 50, mostLeaves: 400 },
  fastSplitsFrom: 4000,
  fewerTreesFrom: 16_000,
  fewerTrees: 100,
};

/** f averages 4.18 and an arm adds 0.2·x: one feature averages 5, and the largest of four averages 8. */
export const FIFTY_BENCHMARKS: Benchmarks = { fixed: 4.18 + 0.2 * 5, optimal: 4.18 + 0.2 * 8 };

export type FiftyCell = { method: FiftyMethod; perArm: number; set: number };

export type FiftyResult = {
  value: number;
  /** What validation chose. */
  chosen: Chosen;
  /** Where fewer trees stand in, the first set also grows the paper's number, as a check. */
  valueWithAllTrees?: number;
};

function run({ method, perArm, set }: FiftyCell): FiftyResult {
  const experiment = drawExperiment(paper50d, { perArm, seed: set });
  const { columns } = drawExperiment(paper50d, { perArm: FIFTY.testRows / 4, seed: set }, "testRows");
  const truth = expectedResponse(paper50d, columns, {});
  // Measuring the loss against the known optimum cancels the noise of f among the test rows.
  const valueOf = (response: Responses): number =>
    rounded(FIFTY_BENCHMARKS.optimal - mean(regrets(truth, adviceOf(response))));

  const { ntree } = FIFTY.forest;
  const fewer = perArm >= FIFTY.fewerTreesFrom;
  const { chosen, responses } = tuneAndPredict(method, experiment, columns, {
    forest: { ...FIFTY.forest, seed: set, splits: perArm >= FIFTY.fastSplitsFrom ? "fast" : "exact" },
    trials: FIFTY.trials,
    sizes: fewer ? [FIFTY.fewerTrees, ...(set === 1 ? [ntree] : [])] : [ntree],
  });
  const [value, valueWithAllTrees] = responses.map(valueOf);
  return { value, chosen, valueWithAllTrees };
}

/** Figure 4: true value against training size on the 50-dimensional scenario. */
export const fifty: PaperSimulation<FiftyCell, FiftyResult> = {
  name: "fifty",
  protocol: FIFTY,
  cells: sets(FIFTY.sets).flatMap((set) =>
    FIFTY.sizes.flatMap((perArm) => FIFTY_METHODS.map((method) => ({ method, perArm, set }))),
  ),
  run,
};
