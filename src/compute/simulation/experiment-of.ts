import { drawExperiment } from "../../core/scenarios/sample.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import { modelOf, type SampleSpec } from "./specs.ts";

export function experimentOf(sample: SampleSpec): Experiment {
  return drawExperiment(modelOf(sample.world), { ...sample.world, ...sample });
}
