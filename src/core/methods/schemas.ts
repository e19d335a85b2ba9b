/** What the stored parts that several methods have must be like. */
import * as v from "valibot";
import { BY_LEVELS, type Tree } from "../forest/tree.ts";

export type Schema = v.GenericSchema;
/** What the sizes of a model's parts must agree with. */
export type ModelSize = { arms: number; features: number };

export const FINITE: Schema = v.pipe(v.number(), v.finite());
export const NOT_NEGATIVE: Schema = v.pipe(v.number(), v.finite(), v.minValue(0));

export function whole(low: number, high: number = Number.MAX_SAFE_INTEGER): v.GenericSchema<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(low), v.maxValue(high));
}

export function listOf(item: Schema, length: number): Schema {
  return v.pipe(v.array(item), v.length(length));
}

export function finiteNumbers(length?: number): v.GenericSchema<Float64Array> {
  return v.custom<Float64Array>(
    (values) =>
      values instanceof Float64Array &&
      values.length === (length ?? values.length) &&
      values.every(Number.isFinite),
  );
}

export function objectiveSchema({ arms }: ModelSize): Schema {
  return v.object({ sign: v.picklist([1, -1]), costs: finiteNumbers(arms) });
}

/** Trees with `width` values in each node. */
export function treesSchema(
  { features }: ModelSize,
  width: number,
  fewest: number = 1,
): v.GenericSchema<Tree[]> {
  const tree = v.object({
    left: v.instance(Int32Array),
    feature: v.instance(Int32Array),
    threshold: v.instance(Float64Array),
    flags: v.instance(Uint8Array),
    levels: v.instance(Int32Array),
    values: v.instance(Float64Array),
  });
  return v.pipe(
    v.array(
      v.pipe(
        tree,
        v.check((candidate) => isSound(candidate, features, width)),
      ),
    ),
    v.minLength(fewest),
  ) as v.GenericSchema<Tree[]>;
}

/** Children come after their parent, so every path ends, and at a leaf with finite values. */
function isSound(
  { left, feature, threshold, flags, levels, values }: Tree,
  featureCount: number,
  width: number,
): boolean {
  const nodes = left.length;
  if (nodes === 0 || values.length !== nodes * width) return false;
  if ([feature, threshold, flags].some(({ length }) => length !== nodes)) return false;
  return left.every((child, node) => {
    if (child === 0) return values.subarray(node * width, (node + 1) * width).every(Number.isFinite);
    if (child <= node || child + 1 >= nodes || feature[node] < 0 || feature[node] >= featureCount)
      return false;
    const list = threshold[node];
    return flags[node] & BY_LEVELS
      ? levels[list] >= 0 && list + levels[list] < levels.length
      : !Number.isNaN(list);
  });
}

export const MATRIX = v.pipe(
  v.object({ rows: whole(1), width: whole(0), values: v.instance(Float32Array) }),
  v.check(({ rows, width, values }) => values.length === rows * width && values.every(Number.isFinite)),
);

export function coordinatesSchema({ features }: ModelSize): v.GenericSchema<unknown[]> {
  const feature = whole(0, features - 1);
  return v.array(
    v.union([
      v.object({ feature, level: v.nullable(whole(0)) }),
      v.object({ feature, centre: FINITE, scale: NOT_NEGATIVE }),
    ]),
  );
}
