import { indices, mean } from "../../core/arrays.ts";
import { Random } from "../../core/random.ts";
import { type Scenario, valueAt } from "../../core/scenarios/scenario.ts";
import { drawExperiment, drawPopulation, expectedResponse } from "../../core/scenarios/sample.ts";
import type { CodedColumns } from "../../core/table/features.ts";
import type { Outcomes } from "../../core/table/outcomes.ts";
import { CURVE_STEPS, type CurvePoint, upliftCurve } from "../../core/scoring/curve.ts";
import { HeldOutScorer } from "../../core/scoring/held-out.ts";
import { meanOfRows } from "../../core/scoring/intervals.ts";
import { advise, type Objective, objectiveOf } from "../../core/scoring/objective.ts";
import { qiniScores, rankedUplift } from "../../core/scoring/qini.ts";
import type { Estimate } from "../../core/types.ts";
import { rankByUplift } from "../../core/scoring/ranking.ts";
import { gridColumns, gridOver, type MapGrid } from "./grid.ts";
import { type Query, type SampleSpec, scenarioOf } from "./specs.ts";
import { type Responses, underAdvice } from "./true-value.ts";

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

export function queryPoints(query: Query, sample: SampleSpec): QueryPoints {
  const scenario = scenarioOf(sample.population);
  const rows = rowsOf(query, sample, scenario);
  let truth: Float64Array[] | undefined;
  return { ...rows, truth: () => (truth ??= expectedResponse(scenario, rows.columns, sample.population)) };
}

function rowsOf(query: Query, sample: SampleSpec, scenario: Scenario): Omit<QueryPoints, "truth"> {
  const onGrid = (grid: MapGrid): Omit<QueryPoints, "truth"> => ({ grid, columns: gridColumns(grid) });
  if (query.kind === "qini") return rowsOf(query.of, sample, scenario);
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

/** A rule on a map: each cell's advised arm, and each arm's expected response. */
export type RuleMap = { width: number; height: number; best: Uint8Array; response: Float32Array[] };

/** A rule over the population, scored by the truth. */
export type TrueScore = {
  value: number;
  /** What the rule itself expects of its advice. */
  promised: number;
  /** The true value when the top 0%, 1%, …, 100% get their advised arm. */
  curve: Float64Array;
  /** The least predicted uplift among those top shares. */
  cutoffs: Float64Array;
};

export type TestScore = { curve: CurvePoint[] };

/** What treating the top shares adds per person, and the area between that and a random order. */
export type QiniScore = { curve: CurvePoint[]; area: Estimate };

export type RuleResults = { map?: RuleMap; people?: TrueScore; test?: TestScore; qini?: QiniScore };

/** By the held-out responses where there are any, and otherwise by the truth. */
function qiniOf({ outcomes, truth }: QueryPoints, response: Responses, objective: Objective): QiniScore {
  const scorer = outcomes && new HeldOutScorer(outcomes, objective, "adjusted");
  const scores = scorer ? response.map((_, arm) => scorer.ofArm(arm)) : truth();
  const uplift = rankedUplift(response, objective, 0, (arm, row) => scores[arm][row]);
  const curve = upliftCurve(uplift.ranking, uplift.observed, new Float64Array(uplift.observed.length));
  return { curve, area: meanOfRows(qiniScores(uplift)) };
}

/** What a query shows of the rule that expects `response` on its rows. */
export function scoreRule(
  kind: Query["kind"],
  points: QueryPoints,
  response: Responses,
  tieGap: number,
): RuleResults {
  const objective = objectiveOf(response.map((_, arm) => String(arm)));
  if (kind === "qini") return { qini: qiniOf(points, response, objective) };
  const best = advise(response, objective, tieGap);
  if (kind === "map") {
    const { x, y } = points.grid!;
    const compact = response.map((arm) => new Float32Array(arm));
    return { map: { width: x.values.length, height: y.values.length, best, response: compact } };
  }
  const rule = { response, best };
  if (kind === "test")
    return { test: { curve: new HeldOutScorer(points.outcomes!, objective, "adjusted").curve(rule, 0) } };

  const truth = points.truth();
  const delivered = underAdvice(truth, best);
  const promised = underAdvice(response, best);
  const ranking = rankByUplift(rule, objective, 0);
  const cutoffs = Float64Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
    const row = ranking.order[Math.ceil((step * best.length) / CURVE_STEPS) - 1];
    return step === 0 ? Infinity : promised[row] - response[0][row];
  });
  const curve = Float64Array.from(upliftCurve(ranking, delivered, truth[0]), ({ value }) => value);
  return { people: { value: mean(delivered), promised: mean(promised), curve, cutoffs } };
}
