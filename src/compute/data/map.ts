import { sampleColumns } from "../../core/analysis/importance.ts";
import { tally } from "../../core/analysis/setup/profile.ts";
import type { Model } from "../../core/methods/model.ts";
import { predict } from "../../core/predict.ts";
import { clearAdvice, objectiveOf } from "../../core/scoring/objective.ts";
import type { Experiment } from "../../core/table/experiment.ts";

const SAMPLED_ROWS = 5000;
const CELLS_ALONG = 64;
const MOST_STEPS = 12;
/** A map leaves out this share of the rows at each end, so that outliers do not squeeze the rest. */
const TAIL = 0.01;

/** Where a feature's values lie. With few values or with levels, `steps` lists the commonest, in order. */
export type FeatureRange = {
  name: string;
  low: number;
  high: number;
  steps?: (number | string)[];
  typical: number | string | null;
};

/** Cell (i, j) is j·width + i, and j counts upwards. */
export type AdviceMap = {
  width: number;
  height: number;
  best: Uint8Array;
  response: Float64Array[];
  /** Where the model gives intervals: 1 if they settle the advice, and 0 if it is a toss-up. */
  isClear?: Uint8Array;
};

export function featureRanges({ features, columns }: Experiment): FeatureRange[] {
  return sampleColumns(columns, SAMPLED_ROWS).map((column, index) => {
    const { name, levels } = features[index];
    const sorted = column.filter((value) => !Number.isNaN(value)).toSorted();
    if (sorted.length === 0) return { name, low: 0, high: 1, typical: null };
    const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
    const [low, high] = at(TAIL) < at(1 - TAIL) ? [at(TAIL), at(1 - TAIL)] : [at(0), at(1)];
    const values = [...new Set(sorted)];
    if (!levels)
      return { name, low, high, typical: at(0.5), steps: values.length <= MOST_STEPS ? values : undefined };
    const { counts } = tally(sorted);
    const commonest = [...values.keys()].toSorted((a, b) => counts[b] - counts[a]).slice(0, MOST_STEPS);
    const label = (place: number): string => levels[values[place]];
    return {
      name,
      low,
      high,
      typical: label(commonest[0]),
      steps: commonest.toSorted((a, b) => a - b).map(label),
    };
  });
}

/** The feature's value in each cell along its side of a map. */
export function cellValues({ low, high, steps }: FeatureRange): (number | string)[] {
  return (
    steps ??
    Array.from({ length: CELLS_ALONG }, (_, cell) => low + ((cell + 0.5) / CELLS_ALONG) * (high - low))
  );
}

/** The model's advice over two features, for a person who is typical in all the others. With `y` equal to `x`, over one. */
export function adviceMap(model: Model, ranges: FeatureRange[], x: number, y: number): AdviceMap {
  const across = cellValues(ranges[x]);
  const up = y === x ? [null] : cellValues(ranges[y]);
  const columns = ranges.map(({ name, typical }, feature) => [
    name,
    up.flatMap((upper) => across.map((value) => (feature === x ? value : feature === y ? upper : typical))),
  ]);
  const { response, best, uplift } = predict(model, Object.fromEntries(columns));
  const { goal, costs } = model.settings;
  const isClear = uplift && clearAdvice(best, uplift, objectiveOf(model.arms, goal, costs));
  return { width: across.length, height: up.length, best: Uint8Array.from(best), response, isClear };
}
