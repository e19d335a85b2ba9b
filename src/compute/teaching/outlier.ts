import { indices, mean } from "../../core/arrays.ts";
import { growTrees } from "../../core/forest/algorithm.ts";
import { growerFor } from "../../core/forest/grower.ts";
import type { ForestMethod, ForestSettings } from "../../core/forest/settings.ts";
import { averageResponse, sumTrees } from "../../core/forest/sum-trees.ts";
import type { Scenario } from "../../core/scenarios/scenario.ts";
import { advise, objectiveOf } from "../../core/scoring/objective.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import { gridOver, type MapGrid } from "../simulation/grid.ts";
import { paintTrees } from "../simulation/paint.ts";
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
  shapes: number;
  fills: number;
  /** What the forest expects of the row's own arm, for someone just like the row. */
  estimate: number;
  map: { width: number; height: number; best: Uint8Array };
};

export type Influence = {
  /** With the response that was drawn. */
  person: Person;
  neighbours: Person[];
  forests: { before: ForestAtRow; after: ForestAtRow; changed: number }[];
};

/** A shift is counted in these units of response. A yes or a no has no scale of noise to lend. */
export function shiftUnit({ noiseScale }: Scenario): number {
  return noiseScale || 0.25;
}

/** Regrows forests while one row's response is moved. */
export class OutlierForests {
  private readonly experiment: Experiment;
  private readonly settings: ForestSettings[];
  private readonly unit: number;
  private readonly row: number;
  private readonly grid: MapGrid;
  private readonly people: Pick<Influence, "person" | "neighbours">;
  private readonly before: ForestAtRow[];

  constructor(scenario: Scenario, experiment: Experiment, settings: ForestSettings[], target: Target) {
    const { columns, arm, response } = experiment;
    const along = (feature: number, row: number): number => {
      const { low, high, levels } = scenario.features[feature];
      return (columns[feature][row] + (levels ? 0.5 : 0) - low) / (high - low);
    };
    const personAt = (row: number): Person => ({
      u: along(target.x, row),
      v: along(target.y, row),
      arm: arm[row],
      response: response[row],
    });
    const rows = indices(arm.length);
    const distances = response.map((_, row) =>
      arm[row] === target.arm
        ? Math.hypot(along(target.x, row) - target.u, along(target.y, row) - target.v)
        : Infinity,
    );
    const row = rows.reduce((nearest, each) => (distances[each] < distances[nearest] ? each : nearest));
    const person = personAt(row);
    const inLine = rows.filter((each) => each !== row && Math.abs(along(target.y, each) - person.v) < 0.15);
    const stride = Math.ceil(inLine.length / NEIGHBOURS);
    const affordable = Math.max(FEWEST_TREES, Math.floor(VALUE_BUDGET / (arm.length * columns.length)));

    this.experiment = experiment;
    this.settings = settings.map((each) => ({
      ...each,
      ntree: Math.min(each.ntree, MOST_TREES, affordable),
    }));
    this.unit = shiftUnit(scenario);
    this.row = row;
    // The map passes through the row, or its influence might not show.
    this.grid = {
      ...gridOver(scenario, target.x, target.y, MAP_SIDE),
      held: Float64Array.from(columns, (column) => column[row]),
    };
    this.people = { person, neighbours: [...inLine].filter((_, at) => at % stride === 0).map(personAt) };
    this.before = this.regrow(0);
  }

  shifted(units: number): Influence {
    const forests = (units === 0 ? this.before : this.regrow(units)).map((after, at) => {
      const before = this.before[at];
      return {
        before,
        after,
        changed: mean(after.map.best.map((arm, cell) => +(arm !== before.map.best[cell]))),
      };
    });
    return { ...this.people, forests };
  }

  private regrow(units: number): ForestAtRow[] {
    const { experiment, row, grid } = this;
    const armCount = experiment.arms.length;
    const objective = objectiveOf(experiment.arms);
    const response = experiment.response.with(row, experiment.response[row] + units * this.unit);
    const grower = growerFor({ ...experiment, response });
    const { offset, tieGap } = grower.data;
    const ownPlace = experiment.columns.map((column) => column.slice(row, row + 1));
    return this.settings.map((settings) => {
      const { method, ntree } = settings;
      let shapes = 0;
      const trees = Array.from(growTrees(grower, settings), (tree) => {
        shapes += +(grower.sample.pairs[2 * row] > 0);
        return tree;
      });
      const expected = (sums: Float64Array): Float64Array[] => averageResponse(sums, ntree, armCount, offset);
      const best = advise(expected(paintTrees(trees, grid, armCount)), objective, tieGap);
      return {
        method,
        trees: ntree,
        shapes,
        fills: method === "ucts" ? ntree - shapes : shapes,
        estimate: expected(sumTrees(trees, ownPlace, armCount))[experiment.arm[row]][0],
        map: { width: grid.x.values.length, height: grid.y.values.length, best },
      };
    });
  }
}
