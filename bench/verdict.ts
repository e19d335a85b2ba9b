import { type AnalyseOptions, startAnalysis } from "../src/core/analysis/analyse.ts";
import { gainOf } from "../src/core/analysis/answer.ts";
import { crossFit } from "../src/core/analysis/jobs.ts";
import type { Readings } from "../src/core/analysis/readings.ts";
import { type Conclusion, conclusionOf } from "../src/core/analysis/verdict.ts";
import type { Model } from "../src/core/methods/model.ts";
import type { Table } from "../src/core/types.ts";

/** The analysis's own readings, folds, scores and verdict. It skips what no verdict rests on: the final model and the charts. */
export function verdictOn(
  table: Table,
  options: AnalyseOptions,
  onModel: (model: Model) => void = () => {},
): Conclusion {
  const { readings, outline, methods } = startAnalysis(table, options);
  const gains = (Object.keys(readings) as (keyof Readings)[]).map((name) => {
    const { folds, comparison } = outline.readings[name]!;
    const advice = Array.from({ length: folds }, (_, fold) => {
      const { model, assessment } = crossFit(readings[name]!, fold, methods[0], () => {});
      if (name === "main") onModel(model);
      return assessment;
    });
    return [name, folds > 0 ? gainOf(readings[name]!, advice, comparison.best) : undefined];
  });
  return conclusionOf(outline, Object.fromEntries(gains));
}
