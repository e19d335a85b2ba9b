import { indices, mean, pick } from "../arrays.ts";
import { Random } from "../random.ts";
import type { Rule } from "../scoring/ranking.ts";
import type { CodedColumns } from "../table/features.ts";
import { sampleRows } from "../table/resampling.ts";

/** Each feature takes a prediction of its own, so the more there are, the fewer rows each gets. */
const MOST_PREDICTIONS = 24_000;
const MOST_ROWS = 2000;
const FEWEST_ROWS = 100;

export type Predictor = (columns: CodedColumns) => Rule;

/** What shuffling a feature does to a model. */
export type Importance = {
  feature: number;
  /** How far predicted effects move on average, in the response's units. */
  shift: number;
  /** The share of rows that get other advice. */
  changed: number;
};

export function sampleColumns(columns: CodedColumns, most: number): CodedColumns {
  const rows = sampleRows(columns[0].length, most);
  return columns.map((column) => pick(column, rows));
}

/** Features by how much the predicted effects rest on them. What moves all arms alike does not count. */
export function rankFeatures(predictor: Predictor, allColumns: CodedColumns, seed: number): Importance[] {
  const rowCount = Math.max(
    FEWEST_ROWS,
    Math.min(MOST_ROWS, Math.floor(MOST_PREDICTIONS / allColumns.length)),
  );
  const columns = sampleColumns(allColumns, rowCount);
  const shuffled = new Random(seed, "testRows", 1).shuffled(indices(columns[0].length));
  const before = predictor(columns);
  const effect = ({ response }: Rule, arm: number, row: number): number =>
    response[arm][row] - response[0][row];
  return columns
    .map((column, feature) => {
      const after = predictor(columns.with(feature, pick(column, shuffled)));
      const shifts = before.response
        .slice(1)
        .map((_, other) =>
          mean(
            column.map((_value, row) =>
              Math.abs(effect(after, other + 1, row) - effect(before, other + 1, row)),
            ),
          ),
        );
      return {
        feature,
        shift: mean(shifts),
        changed: mean(column.map((_, row) => +(after.best[row] !== before.best[row]))),
      };
    })
    .toSorted((a, b) => b.shift - a.shift);
}
