export { evaluate, type EvaluateOptions, type Evaluation } from "./evaluate.ts";
export { fit, type FitOptions } from "./fit.ts";
export type { Model } from "./model.ts";
export { predict } from "./predict.ts";
export type { Scenario } from "./scenarios/catalogue.ts";
export type { Knobs } from "./scenarios/model.ts";
export { simulate, truth } from "./simulate.ts";
export type { Estimate, Prediction, Roles, Table } from "./types.ts";
