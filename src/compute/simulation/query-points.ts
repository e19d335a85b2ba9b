import { indices } from "../../core/arrays.ts";
import { Random } from "../../core/random.ts";
import { type Scenario, valueAt } from "../../core/scenarios/scenario.ts";
import { drawExperiment, drawPopulation, expectedResponse } from "../../core/scenarios/sample.ts";
import type { CodedColumns } from "../../core/table/features.ts";
import type { Outcomes } from "../../core/table/outcomes.ts";
import { type MapGrid, gridColumns, gridOver } from "./grid.ts";
import { scenarioOf, type Query, type SampleSpec } from "./specs.ts";

const MAP_SIDE = 160;
const POPULATION_SIDE = 80;
const POPULATION_ROWS = 5000;

/** The rows that a query stands for. */
export type QueryPoints = {
  columns: CodedColumns;
  /** Set where the rows are a grid, which can be painted. */
  grid?: MapGrid;
  /** Each arm's true expected response. It is computed on first use. */
  truth: () => Float64Array[];
  /** Set for a held-out test. */
  outcomes?: Outcomes;
};

export function pointsOf(query: Query, sample: SampleSpec): QueryPoints {
  const scenario = scenarioOf(sample.population);
  const rows = rowsOf(query, sample, scenario);
  let truth: Float64Array[] | undefined;
  return { ...rows, truth: () => (truth ??= expectedResponse(scenario, rows.columns, sample.population)) };
}

function rowsOf(query: Query, sample: SampleSpec, scenario: Scenario): Omit<QueryPoints, "truth"> {
  const onGrid = (grid: MapGrid): Omit<QueryPoints, "truth"> => ({ grid, columns: gridColumns(grid) });
  if (query.kind === "map") return onGrid(gridOver(scenario, query.x, query.y, query.side ?? MAP_SIDE));
  if (query.kind === "test") {
    const { population, controlShare, seed } = sample;
    const outcomes = drawExperiment(
      scenario,
      { ...population, controlShare, seed, perArm: query.perArm },
      "testRows",
    );
    return { outcomes, columns: outcomes.columns };
  }
  if (scenario.drawRow) return { columns: drawPopulation(scenario, 2 * POPULATION_ROWS, 0) };
  if (scenario.features.length === 2) return onGrid(gridOver(scenario, 0, 1, POPULATION_SIDE));
  return { columns: evenPopulation(scenario) };
}

/** A Latin hypercube: every feature is spread evenly, so arms that are equal on average come out equal. */
function evenPopulation({ features }: Scenario): CodedColumns {
  const random = new Random(0, "population");
  return features.map((feature) =>
    Float64Array.from(random.shuffled(indices(POPULATION_ROWS)), (rank) =>
      valueAt(feature, (rank + 0.5) / POPULATION_ROWS),
    ),
  );
}
