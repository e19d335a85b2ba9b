export { evaluate, type EvaluateOptions, type Evaluation } from "./evaluate.ts";
export { fit, type FitOptions } from "./fit.ts";
export type { Model } from "./methods/model.ts";
export { predict } from "./predict.ts";
export type { ScenarioName as Scenario } from "./scenarios/catalogue.ts";
export type { Knobs } from "./scenarios/scenario.ts";
export { simulate, truth } from "./simulate.ts";
export type { Design, Estimate, Prediction, Roles, Table } from "./types.ts";
export { distil, type DistilOptions } from "./distil.ts";
export { type SqlOptions, toSql } from "./sql/to-sql.ts";
export { loadModel, saveModel } from "./storage/model-file.ts";
export type { ReadOptions } from "./table/read/format.ts";
export { readTable, readTableAsync } from "./table/read/read-table.ts";

export { analyse, type AnalyseOptions } from "./analysis/analyse.ts";
export type { Analysis } from "./analysis/steps.ts";
export { sampleSize, type SampleSizeOptions } from "./sample-size.ts";
