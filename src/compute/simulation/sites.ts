import { indices } from "../../core/arrays.ts";
import { Random } from "../../core/random.ts";
import { type DataModel, valueAt } from "../../core/scenarios/model.ts";
import { drawExperiment, drawPopulation, expectedResponse } from "../../core/scenarios/sample.ts";
import type { CodedColumns } from "../../core/table/features.ts";
import type { Outcomes } from "../../core/table/outcomes.ts";
import { type Grid, gridColumns, gridOver } from "./grid.ts";
import { modelOf, type Probe, type SampleSpec } from "./specs.ts";

const MAP_SIDE = 160;
const POPULATION_SIDE = 80;
const POPULATION_ROWS = 5000;

/** The rows that a probe stands for. */
export type Site = {
  columns: CodedColumns;
  /** Set where the rows are a grid, which can be painted. */
  grid?: Grid;
  /** Each arm's true expected response. It is computed on first use. */
  truth: () => Float64Array[];
  /** Set for a held-out test. */
  outcomes?: Outcomes;
};

export function siteOf(probe: Probe, sample: SampleSpec): Site {
  const model = modelOf(sample.world);
  const rows = rowsOf(probe, sample, model);
  let truth: Float64Array[] | undefined;
  return { ...rows, truth: () => (truth ??= expectedResponse(model, rows.columns, sample.world)) };
}

function rowsOf(probe: Probe, sample: SampleSpec, model: DataModel): Omit<Site, "truth"> {
  const onGrid = (grid: Grid): Omit<Site, "truth"> => ({ grid, columns: gridColumns(grid) });
  if (probe.kind === "map") return onGrid(gridOver(model, probe.x, probe.y, probe.side ?? MAP_SIDE));
  if (probe.kind === "test") {
    const { world, controlShare, seed } = sample;
    const outcomes = drawExperiment(
      model,
      { ...world, controlShare, seed, perArm: probe.perArm },
      "testRows",
    );
    return { outcomes, columns: outcomes.columns };
  }
  if (model.drawRow) return { columns: drawPopulation(model, 2 * POPULATION_ROWS, 0) };
  if (model.features.length === 2) return onGrid(gridOver(model, 0, 1, POPULATION_SIDE));
  return { columns: evenPopulation(model) };
}

/** A Latin hypercube: every feature is spread evenly, so arms that are equal on average come out equal. */
function evenPopulation({ features }: DataModel): CodedColumns {
  const random = new Random(0, "population");
  return features.map((feature) =>
    Float64Array.from(random.shuffled(indices(POPULATION_ROWS)), (rank) =>
      valueAt(feature, (rank + 0.5) / POPULATION_ROWS),
    ),
  );
}
