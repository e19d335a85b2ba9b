import { withDefaults } from "../checks.ts";
import { type Purpose, Random } from "../random.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import { type Scenario, DEFAULT_STRENGTHS, type Knobs, valueAt } from "./scenario.ts";

/** An outlier lies this many noise scales from where it would have been, give or take half. */
const OUTLIER_SIZE = 10;

export type SampleOptions = Knobs & {
  /** Rows in each arm. With `controlShare`, the arms' average. */
  perArm: number;
  seed: number;
};

export function armSizes(armCount: number, perArm: number, controlShare: number = 1 / armCount): number[] {
  const total = perArm * armCount;
  const others = armCount - 1;
  const control = Math.min(total - others, Math.max(1, Math.round(total * controlShare)));
  const treated = Array.from({ length: others }, (_, arm) => Math.floor((total - control + arm) / others));
  return [control, ...treated];
}

function drawRow(scenario: Scenario, x: Float64Array, random: Random): void {
  if (scenario.drawRow) return scenario.drawRow(x, random);
  for (let feature = 0; feature < x.length; feature++)
    x[feature] = valueAt(scenario.features[feature], random.uniform());
}

/** People without a treatment or a response, on whom a rule's true value can be measured. */
export function drawPopulation(scenario: Scenario, rowCount: number, seed: number): CodedColumns {
  const random = new Random(seed, "population");
  const columns = scenario.features.map(() => new Float64Array(rowCount));
  const x = new Float64Array(columns.length);
  for (let row = 0; row < rowCount; row++) {
    drawRow(scenario, x, random);
    for (let feature = 0; feature < x.length; feature++) columns[feature][row] = x[feature];
  }
  return columns;
}

/** Each arm has its own stream, so a larger sample keeps the rows of a smaller one. */
export function drawExperiment(
  scenario: Scenario,
  options: SampleOptions,
  purpose: Purpose = "rows",
): Experiment {
  const { features, arms } = scenario;
  const strengths = withDefaults(DEFAULT_STRENGTHS, options);
  const rowCount = options.perArm * arms.length;
  const columns = features.map(() => new Float64Array(rowCount));
  const arm = new Uint8Array(rowCount);
  const response = new Float64Array(rowCount);
  const x = new Float64Array(features.length);
  const means = new Float64Array(arms.length);

  let row = 0;
  for (const [received, size] of armSizes(arms.length, options.perArm, options.controlShare).entries()) {
    const random = new Random(options.seed, purpose, received);
    for (const end = row + size; row < end; row++) {
      drawRow(scenario, x, random);
      for (let feature = 0; feature < x.length; feature++) columns[feature][row] = x[feature];
      scenario.expect(x, strengths, means);
      const ordinary = scenario.respond(x, received, means[received], strengths, random);
      const shock = drawShock(random, strengths.outliers) * scenario.noiseScale;
      arm[row] = received;
      response[row] = ordinary + shock;
    }
  }
  return { arms, arm, response, features, columns };
}

/** Shocks are symmetric, so outliers leave the truth as it is. */
function drawShock(random: Random, share: number): number {
  const struck = random.uniform() < share;
  const draw = 2 * random.uniform() - 1;
  return struck ? OUTLIER_SIZE * (draw + Math.sign(draw) / 2) : 0;
}

/** The true expected response, `[arm][row]`. */
export function expectedResponse(scenario: Scenario, columns: CodedColumns, knobs: Knobs): Float64Array[] {
  const strengths = withDefaults(DEFAULT_STRENGTHS, knobs);
  const response = scenario.arms.map(() => new Float64Array(columns[0].length));
  const x = new Float64Array(columns.length);
  const means = new Float64Array(scenario.arms.length);
  for (let row = 0; row < columns[0].length; row++) {
    for (let feature = 0; feature < x.length; feature++) x[feature] = columns[feature][row];
    scenario.expect(x, strengths, means);
    for (let arm = 0; arm < means.length; arm++) response[arm][row] = means[arm];
  }
  return response;
}
