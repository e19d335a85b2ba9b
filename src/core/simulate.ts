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
import { SCENARIOS, type ScenarioName, SCENARIO_NAMES } from "./scenarios/catalogue.ts";
import type { Scenario, Knobs } from "./scenarios/scenario.ts";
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

function scenarioNamed(name: ScenarioName): Scenario {
  checkValue("scenario", name, oneOf(...SCENARIO_NAMES));
  return SCENARIOS[name];
}

/** Draws a simulated experiment: the scenario's features, `"treatment"` and `"response"`, arm after arm. */
export function simulate(name: ScenarioName, options: SampleOptions): Table {
  const scenario = scenarioNamed(name);
  checkOptions("simulate", options ?? {}, OPTION_CHECKS);
  checkValue("perArm", options?.perArm, OPTION_CHECKS.perArm);
  checkValue("seed", options.seed, SEED);
  return experimentTable(drawExperiment(scenario, options));
}

/** The true expected responses of the table's rows, and the optimal rule. It takes `simulate`'s options. */
export function truth(name: ScenarioName, table: Table, options: Knobs = {}): Prediction {
  const scenario = scenarioNamed(name);
  checkOptions("truth", options, OPTION_CHECKS);
  countRows(table);
  const columns = codeFeatures(table, scenario.features);
  for (const [index, { name: feature, levels }] of scenario.features.entries()) {
    const row = columns[index].findIndex(
      (value) => Number.isNaN(value) || (levels !== undefined && value < 0),
    );
    if (row < 0) continue;
    const allowed = levels ? `one of ${showList(levels)}` : "a number";
    throw new Error(
      `The truth needs ${feature} to be ${allowed}, but row ${row + 1} is ${show(table[feature][row])}.`,
    );
  }
  const response = expectedResponse(scenario, columns, options);
  const best = advise(response, objectiveOf(scenario.arms), roundingGap(response));
  return { arms: [...scenario.arms], response, best };
}
