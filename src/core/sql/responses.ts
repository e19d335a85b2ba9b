/**
 * Each arm's response in SQL. Every function here is the twin of one that predicts, and does the same operations
 * in the same order: with other rounding, two arms that are all but equal could change places.
 */

import type { Forest } from "../forest/algorithm.ts";
import type { Grouping } from "../forest/centring/additive.ts";
import type { SharedTerm } from "../forest/centring/shared-term.ts";
import { BY_LEVELS, LISTED_LEFT, MISSING_LEFT, type Tree } from "../forest/tree.ts";
import type { Ensemble, Term } from "../methods/learners/ensemble.ts";
import { type LinearLearner, PRODUCT_REACH } from "../methods/learners/linear.ts";
import { type Coordinate, FARTHEST } from "../methods/learners/vectors/scaling.ts";
import type { Stored } from "../methods/method.ts";
import type { Model } from "../methods/model.ts";
import type { Objective } from "../scoring/objective.ts";
import { GAP } from "./columns.ts";
import type { Query } from "./query.ts";

/** A model as SQL sees it. `trees` lists a tree once for each time that it is written. */
export type Formula = {
  objective: Objective;
  tieGap: number;
  trees: Tree[];
  responses(query: Query): string[];
};

/** The engines parse and plan by recursion, so a sum goes on in a new column after this many terms. */
const LONGEST_SUM = 64;
/** Below this a 32-bit float is 0, which PostgreSQL takes for an error. */
const LEAST_FLOAT = 2e-45;

/** Nothing for a method that is not a sum of trees and lines. */
export function formulaOf({ arms, settings, engine }: Model): Formula | undefined {
  const forEachArm = (trees: Tree[]): Tree[] => arms.flatMap(() => trees);
  if ("forest" in engine) {
    const forest = engine.forest as Forest;
    const responses = (query: Query): string[] => {
      const shared = forest.shared ? ` + ${sharedResponse(query, forest.shared)}` : "";
      return arms.map((_, arm) => meanOfTrees(query, forest, arms.length, arm) + shared);
    };
    return { ...forest, trees: forEachArm(forest.trees), responses };
  }
  const { objective, tieGap, fitted } = (engine as typeof engine & Stored).rival;
  const formula = (trees: Tree[], response: (query: Query, arm: number) => string): Formula => ({
    objective,
    tieGap,
    trees,
    responses: (query) => arms.map((_, arm) => response(query, arm)),
  });
  switch (settings.method) {
    case "sma-rf": {
      const forests = fitted as { trees: Tree[]; offset: number }[];
      return formula(
        forests.flatMap(({ trees }) => trees),
        (query, arm) => meanOfTrees(query, forests[arm], 1, 0),
      );
    }
    case "uplift-rf": {
      const { trees, prices } = fitted as { trees: Tree[]; prices: number[] };
      return formula(forEachArm(trees), (query, arm) =>
        times(query, prices[arm], `(${meanOfTrees(query, { trees, offset: 0 }, arms.length, arm)})`),
      );
    }
    case "sma-ada":
    case "sma-knn":
    case "sma-svr":
      return undefined;
    default: {
      const ensemble = fitted as Ensemble;
      const parts = ensemble.parts.filter(({ weight }) => weight > 0);
      const trees = parts
        .flatMap(({ terms }) => terms)
        .flatMap((term) => ("line" in term ? [] : term.width > 1 ? forEachArm(term.trees) : term.trees));
      return formula(trees, (query, arm) => ensembleResponse(query, { ...ensemble, parts }, arm));
    }
  }
}

/** From left to right. */
function sumOf(query: Query, terms: string[]): string {
  let total: string[] = [];
  for (let first = 0; first < terms.length; first += LONGEST_SUM)
    total = [query.define([...total, ...terms.slice(first, first + LONGEST_SUM)].join("\n    + "))];
  return total[0] ?? query.dialect.double(0);
}

function times({ dialect }: Query, factor: number, value: string): string {
  return factor === 1 ? value : `${dialect.double(factor)} * ${value}`;
}

function within({ dialect }: Query, value: string, low: number, high: number): string {
  return `least(greatest(${value}, ${dialect.double(low)}), ${dialect.double(high)})`;
}

function treeValue(query: Query, tree: Tree, width: number, place: number): string {
  const { left, feature, threshold, flags, levels, values } = tree;
  const { double } = query.dialect;
  /** A condition that fails on a gap, the child that it leads to, and the other child. */
  const splitAt = (node: number): [string, number, number] => {
    const gapsGoLeft = (flags[node] & MISSING_LEFT) !== 0;
    const leading = (isLeft: boolean): [number, number] => [left[node] + +!isLeft, left[node] + +isLeft];
    if (flags[node] & BY_LEVELS) {
      const list = threshold[node];
      const listedGoLeft = (flags[node] & LISTED_LEFT) !== 0;
      const codes = [...levels.subarray(list + 1, list + 1 + levels[list])];
      if (gapsGoLeft === listedGoLeft) codes.push(GAP);
      return [
        `${query.feature(feature[node], codes)} IN (${codes.join(", ") || "NULL"})`,
        ...leading(listedGoLeft),
      ];
    }
    const finite = Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, threshold[node]));
    return [
      `${query.feature(feature[node])} ${gapsGoLeft ? ">" : "<="} ${double(finite)}`,
      ...leading(!gapsGoLeft),
    ];
  };
  const valueAt = (start: number): string => {
    let whens = "";
    let node = start;
    while (left[node] !== 0) {
      const [condition, then, otherwise] = splitAt(node);
      whens += `WHEN ${condition} THEN ${valueAt(then)} `;
      node = otherwise;
    }
    const leaf = double(values[node * width + place]);
    return whens ? `CASE ${whens}ELSE ${leaf} END` : leaf;
  };
  return valueAt(0);
}

function sumTrees(query: Query, trees: Tree[], width: number, place: number): string {
  return sumOf(
    query,
    trees.map((tree) => treeValue(query, tree, width, place)),
  );
}

function meanOfTrees(
  query: Query,
  { trees, offset }: { trees: Tree[]; offset: number },
  width: number,
  place: number,
): string {
  const { double } = query.dialect;
  return `${sumTrees(query, trees, width, place)} / ${double(trees.length)} + ${double(offset)}`;
}

function sharedResponse(query: Query, { groupings, models }: SharedTerm): string {
  const { double } = query.dialect;
  const bent = models.map(({ heights, constant, bend, tilt, lift, range }) => {
    const score = sumOf(
      query,
      groupings.map((grouping, feature) => heightOf(query, feature, grouping, heights[feature])),
    );
    const held = query.define(within(query, score, ...range));
    const parabola = `${held} * ${held} - ${double(tilt)} * ${held} - ${double(lift)}`;
    return `(${double(constant)} + ${score} + ${double(bend)} * (${parabola}))`;
  });
  return `${sumOf(query, bent)} / ${double(models.length)}`;
}

/** The group is found once, and each fold's model looks its height up in a list. */
function heightOf(query: Query, feature: number, { size, highs }: Grouping, heights: Float64Array): string {
  const { double, itemOf } = query.dialect;
  const count = highs ? Math.max(1, highs.length) : size - 1;
  const value = query.feature(feature, highs ? [] : heights.subarray(0, count).keys());
  const bins = Array.from(
    highs?.slice(0, -1) ?? [],
    (high, bin) => `WHEN ${value} <= ${double(high)} THEN ${bin + 1} `,
  );
  const group = highs
    ? `CASE WHEN ${value} IS NULL THEN ${count + 1} ${bins.join("")}ELSE ${count} END`
    : `CASE WHEN ${value} < 0 THEN ${count + 1} ELSE ${value} + 1 END`;
  return itemOf(
    [...heights.subarray(0, count), heights[size - 1]].map(double).join(", "),
    query.define(group),
  );
}

function ensembleResponse(query: Query, { offset, scale, levels, parts }: Ensemble, arm: number): string {
  const { double } = query.dialect;
  const termValue = (term: Term): string =>
    "line" in term
      ? linearResponse(query, term.line)
      : sumTrees(query, term.trees, term.width, arm % term.width);
  const weighted = parts.map(({ terms, weight }) => {
    const loaded = terms.flatMap((term) =>
      term.loadings[arm] === 0 ? [] : times(query, term.loadings[arm], termValue(term)),
    );
    return times(query, weight, `(${loaded.join(" + ") || double(0)})`);
  });
  return `${double(offset)} + ${double(scale)} * (${double(levels[arm])} + (${weighted.join(" + ") || double(0)}))`;
}

function linearResponse(query: Query, { coordinates, products, slopes, intercept }: LinearLearner): string {
  const coordinate = (place: number): string => query.define(coordinateOf(query, coordinates[place]));
  const held = (place: number): string =>
    query.define(within(query, coordinate(place), -PRODUCT_REACH, PRODUCT_REACH));
  const terms = [...slopes].flatMap((slope, at) => {
    if (slope === 0) return [];
    const product = products[at - coordinates.length];
    return times(query, slope, product ? `(${product.map(held).join(" * ")})` : coordinate(at));
  });
  return `(${query.dialect.double(intercept)} + ${sumOf(query, terms)})`;
}

/** The twin of `pointsOf`, which keeps 32 bits. */
function coordinateOf(query: Query, coordinate: Coordinate): string {
  const { double, types } = query.dialect;
  if ("level" in coordinate) {
    const { feature, level } = coordinate;
    const value = query.feature(feature, level === null ? [] : [level]);
    const test = query.levelsOf(feature) ? `= ${level ?? GAP}` : "IS NULL";
    return `CASE WHEN ${value} ${test} THEN ${double(1)} ELSE ${double(0)} END`;
  }
  const { feature, centre, scale } = coordinate;
  const value = query.feature(feature);
  // Holding the value before it is divided keeps the largest doubles from overflowing.
  const reach = Math.min(Number.MAX_VALUE / 2, 2 * FARTHEST * scale);
  const distance = `(${within(query, value, centre - reach, centre + reach)} - ${double(centre)})`;
  const standard = within(query, `${distance} / ${double(scale)}`, -FARTHEST, FARTHEST);
  const isZero = `${value} IS NULL OR abs${distance} <= ${double(LEAST_FLOAT * scale)}`;
  return `CASE WHEN ${isZero} THEN ${double(0)} ELSE CAST(CAST(${standard} AS ${types.float}) AS ${types.double}) END`;
}
