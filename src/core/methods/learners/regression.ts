import type { CodedColumns, Feature } from "../../table/features.ts";

/** A target to predict from features, by one learner for each fold, which never sees that fold's rows. */
export type Regression = {
  features: Feature[];
  columns: CodedColumns;
  target: Float64Array;
  /** Rows of weight 0 play no part. */
  weights: Float64Array;
  foldOf: Uint8Array;
  foldCount: number;
};
