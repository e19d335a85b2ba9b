import { drawExperiment } from "../../core/scenarios/sample.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import { scenarioOf, type SampleSpec } from "./specs.ts";

export function experimentOf(sample: SampleSpec): Experiment {
  return drawExperiment(scenarioOf(sample.population), { ...sample.population, ...sample });
}
