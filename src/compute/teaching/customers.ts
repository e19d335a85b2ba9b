import { indices, mean, pick, spread } from "../../core/arrays.ts";
import { experimentOf } from "../simulation/sample.ts";
import { ascendingOrder } from "../../core/order.ts";
import { Random } from "../../core/random.ts";
import { expectedResponse } from "../../core/scenarios/sample.ts";
import { around, rowMargin } from "../../core/scoring/intervals.ts";
import { gridColumns, gridOver } from "../simulation/grid.ts";
import { type PopulationSpec, type SampleSpec, scenarioOf } from "../simulation/specs.ts";
import type { Estimate } from "../../core/types.ts";

const TARGETING_SIDE = 100;

export type Customer = { features: number[]; arm: number; outcomes: number[] };

/** A few rows from each arm, in mixed order. */
export function rowsFromEachArm(arm: Uint8Array, perArm: number, seed: number): number[] {
  const mixed = [...new Random(seed, "holdout").shuffled(indices(arm.length))];
  const taken: number[] = [];
  for (const row of mixed)
    if (taken.filter((each) => arm[each] === arm[row]).length < perArm) taken.push(row);
  return taken;
}

/** Rows of the sample, each with the response that was seen and, simulated, those that were not. */
export function someCustomers(sample: SampleSpec, perArm: number): Customer[] {
  const { columns, arm, response } = experimentOf(sample);
  const scenario = scenarioOf(sample.population);
  const random = new Random(sample.seed, "population");
  return rowsFromEachArm(arm, perArm, sample.seed).map((row) => {
    const x = Float64Array.from(columns, (column) => column[row]);
    const means = new Float64Array(scenario.arms.length);
    scenario.expect(x, sample.population, means);
    const outcomes = Array.from(means, (expected, each) =>
      each === arm[row] ? response[row] : scenario.respond(x, each, expected, sample.population, random),
    );
    return { features: [...x], arm: arm[row], outcomes };
  });
}

export type GroupUplift = { means: number[]; uplift: Estimate; truth: number };

/** Compares the first two arms among the rows whose features are all below their `limits`. */
export function groupUplift(sample: SampleSpec, limits: number[]): GroupUplift {
  const scenario = scenarioOf(sample.population);
  const { columns, arm, response } = experimentOf(sample);
  const inGroup = (of: readonly Float64Array[]): Int32Array =>
    indices(of[0].length).filter((row) => limits.every((limit, feature) => of[feature][row] < limit));
  const groups = [0, 1].map((each) =>
    pick(
      response,
      inGroup(columns).filter((row) => arm[row] === each),
    ),
  );
  const means = groups.map(mean);
  const margin = Math.hypot(...groups.map((group) => rowMargin(spread(group) ** 2, group.length)));
  const everyone = gridColumns(gridOver(scenario, 0, 1, TARGETING_SIDE));
  const truth = expectedResponse(scenario, everyone, sample.population).map((each) =>
    mean(pick(each, inGroup(everyone))),
  );
  return { means, uplift: around(means[1] - means[0], margin), truth: truth[1] - truth[0] };
}

/** An order in which to treat the cells of a map, and the true gain when its first 0%, 1%, …, 100% are treated. */
export type Targeting = { side: number; ranks: Int32Array; gains: number[] };

/** Targeting by expected response and by uplift, both with the truth known, so that no model's errors take part. */
export function targetings(population: PopulationSpec): { response: Targeting; uplift: Targeting } {
  const scenario = scenarioOf(population);
  const [control, treated] = expectedResponse(
    scenario,
    gridColumns(gridOver(scenario, 0, 1, TARGETING_SIDE)),
    population,
  );
  const uplift = treated.map((value, cell) => value - control[cell]);
  const by = (scores: Float64Array): Targeting => {
    const order = ascendingOrder(scores).toReversed();
    const ranks = new Int32Array(order.length);
    const totals = [0];
    for (const [rank, cell] of order.entries()) {
      ranks[cell] = rank;
      totals.push(totals[rank] + uplift[cell] / order.length);
    }
    const gains = Array.from({ length: 101 }, (_, step) => totals[(step * order.length) / 100]);
    return { side: TARGETING_SIDE, ranks, gains };
  };
  return { response: by(treated.map((value, cell) => value + control[cell])), uplift: by(uplift) };
}
