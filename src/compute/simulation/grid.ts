import { addInto, largestAt } from "../../core/arrays.ts";
import { type Scenario, valueAt } from "../../core/scenarios/scenario.ts";
import { drawPopulation } from "../../core/scenarios/sample.ts";
import type { CodedColumns } from "../../core/table/features.ts";
import type { Point } from "./specs.ts";

/** One side of a grid: a feature, and its coded value at the middle of each cell. */
export type GridAxis = { feature: number; values: Float64Array };

/** A slice through the feature space. Cell (i, j) is row j·width + i, and j counts upwards. */
export type MapGrid = { x: GridAxis; y: GridAxis; held: Float64Array };

const CANDIDATE_PEOPLE = 201;

/**
 * Where features off the grid are held: a quarter of the way up their range, or, where they depend on
 * each other, at the values of one typical person. The middle of 50 features is far from every person,
 * and there the shared term is six times its mean.
 */
export function heldValues(scenario: Scenario): Float64Array {
  const { features, drawRow } = scenario;
  if (!drawRow) return Float64Array.from(features, (feature) => valueAt(feature, 0.25));
  const columns = drawPopulation(scenario, CANDIDATE_PEOPLE, 0);
  const closeness = new Float64Array(CANDIDATE_PEOPLE);
  for (const [index, { levels, low, high }] of features.entries()) {
    const median = columns[index].toSorted()[CANDIDATE_PEOPLE >> 1];
    if (!levels)
      addInto(
        closeness,
        columns[index].map((value) => -Math.abs(value - median) / (high - low)),
      );
  }
  return Float64Array.from(columns, (column) => column[largestAt(closeness)]);
}

/** `side` cells along each numeric feature. Beside a categorical one there is room for more. */
export function gridOver(scenario: Scenario, x: number, y: number, side: number): MapGrid {
  const { features } = scenario;
  const steps = features[x].levels || features[y].levels ? 400 : side;
  const axis = (feature: number): GridAxis => {
    const length = features[feature].levels?.length ?? steps;
    return {
      feature,
      values: Float64Array.from({ length }, (_, at) => valueAt(features[feature], (at + 0.5) / length)),
    };
  };
  return { x: axis(x), y: axis(y), held: heldValues(scenario) };
}

/** A grid of one cell. */
export function gridAt(scenario: Scenario, { x, y, u, v }: Point): MapGrid {
  const axis = (feature: number, position: number): GridAxis => ({
    feature,
    values: Float64Array.of(valueAt(scenario.features[feature], position)),
  });
  return { x: axis(x, u), y: axis(y, v), held: heldValues(scenario) };
}

export function gridColumns({ x, y, held }: MapGrid): CodedColumns {
  const width = x.values.length;
  const cells = new Float64Array(width * y.values.length);
  const constants = new Map([...new Set(held)].map((value) => [value, cells.slice().fill(value)]));
  return Array.from(held, (value, feature) => {
    if (feature === x.feature) return cells.map((_, cell) => x.values[cell % width]);
    if (feature === y.feature) return cells.map((_, cell) => y.values[Math.floor(cell / width)]);
    return constants.get(value)!;
  });
}
