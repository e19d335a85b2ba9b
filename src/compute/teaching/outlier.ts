import { least } from "d3-array";
import { indices, mean } from "../../core/arrays.ts";
import { forestOf, growTrees, predictForest } from "../../core/forest/algorithm.ts";
import { growerFor, type TreeGrower } from "../../core/forest/grower.ts";
import type { ForestMethod, ForestSettings } from "../../core/forest/settings.ts";
import type { Scenario } from "../../core/scenarios/scenario.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import { gridOver, type MapGrid } from "../simulation/grid.ts";
import { paintForest } from "../simulation/paint.ts";
import type { Point } from "../simulation/specs.ts";

const MAP_SIDE = 100;
const NEIGHBOURS = 300;
/** The forests are regrown at every move of the pointer, so they get only as many trees as this many values allow. */
const VALUE_BUDGET = 400_000;
const MOST_TREES = 60;
const FEWEST_TREES = 4;

/** The row of `arm` that lies nearest to a point. */
export type Target = Point & { arm: number };

export type Person = { u: number; v: number; arm: number; response: number };

/** A forest, as seen from the row that is shifted. */
export type ForestAtRow = {
  method: ForestMethod;
  trees: number;
  /** Trees in which the row helps to choose the splits, and in which it fills a leaf. */
  splitsIn: number;
  estimatesIn: number;
  /** What the forest expects of the row's own arm, for someone just like the row. */
  estimate: number;
  map: { width: number; height: number; best: Uint8Array };
};

export type OutlierInfluence = {
  /** With the response that was drawn. */
  person: Person;
  neighbours: Person[];
  forests: { before: ForestAtRow; after: ForestAtRow; changed: number }[];
};

/** A shift is counted in these units of response. A yes or a no has no scale of noise to lend. */
export function shiftUnit({ noiseScale }: Scenario): number {
  return noiseScale || 0.25;
}

/** Gives a function that regrows the forests with the target's response shifted by some units. */
export function influenceOf(
  scenario: Scenario,
  experiment: Experiment,
  settings: ForestSettings[],
  target: Target,
): (units: number) => OutlierInfluence {
  const { columns, arm, response } = experiment;
  const { row, ...people } = nearestPerson(scenario, experiment, target);
  const affordable = Math.max(FEWEST_TREES, Math.floor(VALUE_BUDGET / (arm.length * columns.length)));
  const small = settings.map((each) => ({ ...each, ntree: Math.min(each.ntree, MOST_TREES, affordable) }));
  // The map passes through the row, or its influence might not show.
  const held = Float64Array.from(columns, (column) => column[row]);
  const grid = { ...gridOver(scenario, target.x, target.y, MAP_SIDE), held };
  const regrow = (units: number): ForestAtRow[] => {
    const shifted = response.with(row, response[row] + units * shiftUnit(scenario));
    const grower = growerFor({ ...experiment, response: shifted });
    return small.map((each) => forestAtRow(grower, each, row, grid));
  };
  const unshifted = regrow(0);
  return (units) => ({
    ...people,
    forests: (units === 0 ? unshifted : regrow(units)).map((after, at) => {
      const before = unshifted[at];
      const changed = mean(after.map.best.map((advice, cell) => +(advice !== before.map.best[cell])));
      return { before, after, changed };
    }),
  });
}

function nearestPerson(
  { features }: Scenario,
  { columns, arm, response }: Experiment,
  target: Target,
): Omit<OutlierInfluence, "forests"> & { row: number } {
  const along = (feature: number, row: number): number => {
    const { low, high, levels } = features[feature];
    return (columns[feature][row] + (levels ? 0.5 : 0) - low) / (high - low);
  };
  const personAt = (row: number): Person => ({
    u: along(target.x, row),
    v: along(target.y, row),
    arm: arm[row],
    response: response[row],
  });
  const rows = indices(arm.length);
  const row = least(
    rows.filter((each) => arm[each] === target.arm),
    (each) => Math.hypot(along(target.x, each) - target.u, along(target.y, each) - target.v),
  )!;
  const person = personAt(row);
  const inLine = rows.filter((each) => each !== row && Math.abs(along(target.y, each) - person.v) < 0.15);
  const stride = Math.ceil(inLine.length / NEIGHBOURS);
  return { row, person, neighbours: [...inLine].filter((_, at) => at % stride === 0).map(personAt) };
}

function forestAtRow(grower: TreeGrower, settings: ForestSettings, row: number, grid: MapGrid): ForestAtRow {
  const { method, ntree } = settings;
  let splitsIn = 0;
  const trees = Array.from(growTrees(grower, settings), (tree) => {
    splitsIn += +(grower.sample.pairs[2 * row] > 0);
    return tree;
  });
  const forest = forestOf(grower, trees);
  const ownPlace = Array.from(grid.held, (value) => Float64Array.of(value));
  return {
    method,
    trees: ntree,
    splitsIn,
    estimatesIn: method === "ucts" ? ntree - splitsIn : splitsIn,
    estimate: predictForest(forest, ownPlace).response[grower.data.arm[row]][0],
    map: { width: grid.x.values.length, height: grid.y.values.length, best: paintForest(forest, grid).best },
  };
}
