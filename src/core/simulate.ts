import {
  between,
  type Check,
  checkOptions,
  checkValue,
  oneOf,
  PROPER_SHARE,
  SEED,
  show,
  showList,
  wholeBetween,
} from "./checks.ts";
import { DATA_MODELS, type Scenario, SCENARIOS } from "./scenarios/catalogue.ts";
import type { DataModel, Knobs } from "./scenarios/model.ts";
import { drawExperiment, expectedResponse, type SampleOptions } from "./scenarios/sample.ts";
import { advise, objectiveOf, roundingGap } from "./scoring/objective.ts";
import { countRows } from "./table/columns.ts";
import { experimentTable } from "./table/experiment.ts";
import { codeFeatures } from "./table/features.ts";
import type { Prediction, Table } from "./types.ts";

const OPTION_CHECKS: Record<keyof SampleOptions, Check> = {
  perArm: wholeBetween(1, 1_000_000),
  seed: SEED,
  effect: between(0, 100),
  noise: between(0, 100),
  outliers: between(0, 1),
  controlShare: PROPER_SHARE,
  shared: between(0, 100),
};

function modelOf(scenario: Scenario): DataModel {
  checkValue("scenario", scenario, oneOf(...SCENARIOS));
  return DATA_MODELS[scenario];
}

/** Draws a simulated experiment: the scenario's features, `"treatment"` and `"response"`, arm after arm. */
export function simulate(scenario: Scenario, options: SampleOptions): Table {
  const model = modelOf(scenario);
  checkOptions("simulate", options ?? {}, OPTION_CHECKS);
  checkValue("perArm", options?.perArm, OPTION_CHECKS.perArm);
  checkValue("seed", options.seed, SEED);
  return experimentTable(drawExperiment(model, options));
}

/** The true expected responses of the table's rows, and the optimal rule. It takes `simulate`'s options. */
export function truth(scenario: Scenario, table: Table, options: Knobs = {}): Prediction {
  const model = modelOf(scenario);
  checkOptions("truth", options, OPTION_CHECKS);
  countRows(table);
  const columns = codeFeatures(table, model.features);
  for (const [index, { name, levels }] of model.features.entries()) {
    const row = columns[index].findIndex(
      (value) => Number.isNaN(value) || (levels !== undefined && value < 0),
    );
    if (row < 0) continue;
    const allowed = levels ? `one of ${showList(levels)}` : "a number";
    throw new Error(
      `The truth needs ${name} to be ${allowed}, but row ${row + 1} is ${show(table[name][row])}.`,
    );
  }
  const response = expectedResponse(model, columns, options);
  const best = advise(response, objectiveOf(model.arms), roundingGap(response));
  return { arms: [...model.arms], response, best };
}
