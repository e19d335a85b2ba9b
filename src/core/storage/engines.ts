/** What each method needs in order to predict. */
import * as v from "valibot";
import type { RivalMethod } from "../methods/methods.ts";
import {
  FINITE,
  finiteNumbers,
  listOf,
  NOT_NEGATIVE,
  objective,
  type Schema,
  type Shape,
  trees,
  whole,
} from "./parts.ts";

export function forestEngine(shape: Shape): Schema {
  const model = v.object({
    constant: FINITE,
    heights: listOf(finiteNumbers(), shape.features),
    bend: FINITE,
    tilt: FINITE,
    lift: FINITE,
    range: listOf(FINITE, 2),
  });
  const shared = v.object({
    groupings: listOf(v.object({ size: whole(1), highs: v.optional(finiteNumbers()) }), shape.features),
    models: v.pipe(v.array(model), v.nonEmpty()),
  });
  return v.object({
    forest: v.object({
      trees: trees(shape, shape.arms),
      objective: objective(shape),
      offset: FINITE,
      tieGap: NOT_NEGATIVE,
      shared: v.optional(shared),
    }),
  });
}

const MATRIX = v.pipe(
  v.object({ rows: whole(1), width: whole(0), values: v.instance(Float32Array) }),
  v.check(({ rows, width, values }) => values.length === rows * width && values.every(Number.isFinite)),
);

function coordinates({ features }: Shape): v.GenericSchema<unknown[]> {
  const feature = whole(0, features - 1);
  return v.array(
    v.union([
      v.object({ feature, level: v.nullable(whole(0)) }),
      v.object({ feature, centre: FINITE, scale: NOT_NEGATIVE }),
    ]),
  );
}

const FITTED: Record<RivalMethod, (shape: Shape) => Schema> = {
  "sma-rf": (shape) => listOf(v.object({ offset: FINITE, trees: trees(shape, 1) }), shape.arms),
  "uplift-rf": (shape) => v.object({ prices: listOf(FINITE, shape.arms), trees: trees(shape, 2) }),
  "sma-ada": (shape) => {
    const median = v.pipe(
      v.object({ trees: trees(shape, 1), votes: v.array(FINITE), offset: FINITE }),
      v.check((vote) => vote.votes.length === vote.trees.length),
    );
    return listOf(
      v.union([
        median,
        v.strictObject({ trees: trees(shape, 1, 0), start: FINITE, low: FINITE, high: FINITE }),
      ]),
      shape.arms,
    );
  },
  "sma-knn": (shape) =>
    v.pipe(
      v.object({
        k: whole(1),
        coordinates: coordinates(shape),
        arms: v.array(v.object({ points: MATRIX, responses: finiteNumbers() })),
        centres: v.optional(MATRIX),
      }),
      v.check(({ coordinates: { length }, arms, centres }) =>
        arms.every(
          ({ points, responses }) =>
            points.rows === responses.length &&
            points.width === length &&
            (centres ?? points).width === length,
        ),
      ),
    ),
  "sma-svr": (shape) =>
    v.pipe(
      v.object({
        coordinates: coordinates(shape),
        gamma: NOT_NEGATIVE,
        groups: v.array(
          v.object({
            centres: MATRIX,
            machines: v.array(v.object({ weights: finiteNumbers(), bias: FINITE })),
          }),
        ),
      }),
      v.check(({ coordinates: { length }, groups }) =>
        groups.every(
          ({ centres, machines }) =>
            centres.width === length && machines.every(({ weights }) => weights.length === centres.rows),
        ),
      ),
    ),
};

export function rivalEngine(method: RivalMethod, shape: Shape): Schema {
  return v.object({
    rival: v.object({
      method: v.literal(method),
      objective: objective(shape),
      tieGap: NOT_NEGATIVE,
      fitted: FITTED[method](shape),
    }),
  });
}
