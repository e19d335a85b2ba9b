/** The form that the causal forest, the X- and R-learners, BART and the blend all take: a sum of lines and trees. */

import * as v from "valibot";
import { sumTrees } from "../../forest/sum-trees.ts";
import type { Tree } from "../../forest/tree.ts";
import { NORMAL_95 } from "../../scoring/intervals.ts";
import type { CodedColumns } from "../../table/features.ts";
import type { UpliftIntervals } from "../../types.ts";
import {
  coordinatesSchema,
  FINITE,
  finiteNumbers,
  type ModelSize,
  NOT_NEGATIVE,
  type Schema,
  treesSchema,
  whole,
} from "../schemas.ts";
import { type LinearLearner, linearResponse } from "./linear.ts";

/** A line, or a sum of trees with one value or one for each arm. An arm gets that times its loading. */
export type Term = { loadings: Float64Array } & ({ line: LinearLearner } | { trees: Tree[]; width: number });

/**
 * A member of a blend, a draw from a posterior, or a bag of trees. The uplift's variance is the sum over the parts
 * of `doubt` times the squared distance from the part's uplift to the whole's.
 */
export type Part = { terms: Term[]; weight: number; doubt: number };

/** An arm's response is `offset` + `scale` × (its level + the parts, by their weights). */
export type Ensemble = {
  offset: number;
  scale: number;
  levels: Float64Array;
  /** The variance of each level, where the parts leave that out. */
  variances: Float64Array;
  parts: Part[];
};

/** `[arm][row]`. */
export function sumTerms(terms: Term[], columns: CodedColumns, armCount: number): Float64Array[] {
  const sums = Array.from({ length: armCount }, () => new Float64Array(columns[0].length));
  for (const term of terms) {
    const width = "line" in term ? 1 : term.width;
    const values = "line" in term ? linearResponse(term.line, columns) : sumTrees(term.trees, columns, width);
    for (const [arm, own] of sums.entries()) {
      const loading = term.loadings[arm];
      for (let row = 0, at = arm % width; row < own.length; row++, at += width)
        own[row] += loading * values[at];
    }
  }
  return sums;
}

export function predictEnsemble(ensemble: Ensemble, columns: CodedColumns): Float64Array[] {
  const parts = ensemble.parts.filter(({ weight }) => weight > 0);
  return responseOf(ensemble, sumParts(parts, columns, ensemble.levels.length));
}

export function predictIntervals(
  ensemble: Ensemble,
  columns: CodedColumns,
): { response: Float64Array[]; uplift: UpliftIntervals } {
  const { parts, levels, variances, scale } = ensemble;
  const zeros = (): Float64Array[] => Array.from(levels, () => new Float64Array(columns[0].length));
  const [firsts, seconds, low, high] = [zeros(), zeros(), zeros(), zeros()];
  let allDoubt = 0;
  const sums = sumParts(parts, columns, levels.length, ({ doubt }, values) => {
    allDoubt += doubt;
    for (let arm = 1; arm < levels.length; arm++) {
      const [own, control, first, second] = [values[arm], values[0], firsts[arm], seconds[arm]];
      for (let row = 0; row < own.length; row++) {
        const uplift = own[row] - control[row];
        first[row] += doubt * uplift;
        second[row] += doubt * uplift * uplift;
      }
    }
  });
  const response = responseOf(ensemble, sums);
  for (let arm = 1; arm < levels.length; arm++) {
    for (let row = 0; row < columns[0].length; row++) {
      const centre = sums[arm][row] - sums[0][row];
      const scatter = seconds[arm][row] - 2 * centre * firsts[arm][row] + allDoubt * centre * centre;
      const margin = NORMAL_95 * scale * Math.sqrt(Math.max(0, scatter) + variances[arm] + variances[0]);
      low[arm][row] = response[arm][row] - response[0][row] - margin;
      high[arm][row] = response[arm][row] - response[0][row] + margin;
    }
  }
  return { response, uplift: { low, high } };
}

function sumParts(
  parts: Part[],
  columns: CodedColumns,
  armCount: number,
  visit?: (part: Part, values: Float64Array[]) => void,
): Float64Array[] {
  const sums = sumTerms([], columns, armCount);
  for (const part of parts) {
    const values = sumTerms(part.terms, columns, armCount);
    for (const [arm, own] of values.entries()) {
      const total = sums[arm];
      for (let row = 0; row < own.length; row++) total[row] += part.weight * own[row];
    }
    visit?.(part, values);
  }
  return sums;
}

function responseOf({ offset, scale, levels }: Ensemble, sums: Float64Array[]): Float64Array[] {
  return sums.map((own, arm) => own.map((value) => offset + scale * (levels[arm] + value)));
}

export function ensembleSchema(shape: ModelSize): Schema {
  const loadings = finiteNumbers(shape.arms);
  const line = v.pipe(
    v.object({
      coordinates: coordinatesSchema(shape),
      products: v.array(v.strictTuple([whole(0), whole(0)])),
      slopes: finiteNumbers(),
      intercept: FINITE,
    }),
    v.check(
      ({ coordinates, products, slopes }) =>
        slopes.length === coordinates.length + products.length &&
        products.flat().every((place) => place < coordinates.length),
    ),
  );
  const term = v.union([
    v.strictObject({ loadings, line }),
    ...[1, shape.arms].map((width) =>
      v.strictObject({ loadings, width: v.literal(width), trees: treesSchema(shape, width, 0) }),
    ),
  ]);
  return v.object({
    offset: FINITE,
    scale: NOT_NEGATIVE,
    levels: finiteNumbers(shape.arms),
    variances: v.pipe(
      finiteNumbers(shape.arms),
      v.check((variances) => variances.every((variance) => variance >= 0)),
    ),
    parts: v.array(v.object({ terms: v.array(term), weight: NOT_NEGATIVE, doubt: NOT_NEGATIVE })),
  });
}
