import { Random } from "../../core/random.ts";
import { csvText } from "../../core/table/csv.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import { drawExperiment } from "../../core/scenarios/sample.ts";
import { type PopulationSpec, type SampleSpec, scenarioOf } from "./specs.ts";

/** More dots than this would hide the map. */
const MOST_DOTS = 2000;
const CSV_CHUNK_ROWS = 5000;

export function experimentOf(sample: SampleSpec): Experiment {
  return drawExperiment(scenarioOf(sample.population), { ...sample.population, ...sample });
}

/** Training rows as places on a map whose sides run from 0 to 1. */
export type Dots = { u: Float32Array; v: Float32Array; arm: Uint8Array; outOf: number };

/** Rows of one level are scattered across its band. */
export function sampleDots(experiment: Experiment, population: PopulationSpec, x: number, y: number): Dots {
  const outOf = experiment.arm.length;
  const length = Math.min(outOf, MOST_DOTS);
  // A stride through the rows takes each arm in proportion.
  const rows = Array.from({ length }, (_, dot) => Math.floor((dot * outOf) / length));
  const places = (feature: number): Float32Array => {
    const { low, high, levels } = scenarioOf(population).features[feature];
    const random = new Random(feature, "population");
    return Float32Array.from(rows, (row) => {
      const scatter = levels ? 0.08 + 0.84 * random.uniform() : 0;
      return (experiment.columns[feature][row] + scatter - low) / (high - low);
    });
  };
  return { u: places(x), v: places(y), arm: Uint8Array.from(rows, (row) => experiment.arm[row]), outOf };
}

export function* sampleCsv({ features, columns, arms, arm, response }: Experiment): Generator<string> {
  yield csvText([[...features.map(({ name }) => name), "treatment", "response"]]);
  for (let first = 0; first < arm.length; first += CSV_CHUNK_ROWS) {
    const rows = Array.from({ length: Math.min(CSV_CHUNK_ROWS, arm.length - first) }, (_, at) => first + at);
    yield csvText(
      rows.map((row) => [
        ...features.map(({ levels }, feature) => levels?.[columns[feature][row]] ?? columns[feature][row]),
        arms[arm[row]],
        response[row],
      ]),
    );
  }
}
