import { create } from "zustand";
import type { Evidence, FileAnalysis } from "../../compute/data/file-analysis.ts";
import type { FeatureRange } from "../../compute/data/map.ts";
import type { Review } from "../../core/analysis/setup/review.ts";
import type { Choices } from "../../core/analysis/setup/setup.ts";
import type { MethodName, OtherMethod } from "../../core/methods/catalogue.ts";
import type { Feature } from "../../core/table/features.ts";
import type { ColumnKind } from "../../core/table/read/column.ts";
import type { Findings, Format } from "../../core/table/read/format.ts";
import type { PackedModel, Preview, Source } from "../../workers/data-messages.ts";

export type DataFile = Source & { isSimulated: boolean };

/** An analysis, with all that is needed to show it after the set-up has moved on. */
export type Result = FileAnalysis & {
  model: PackedModel;
  /** Equal to `trainingKey` of the work while the result is up to date. */
  key: string;
  fileName: string;
  features: Feature[];
  ranges: FeatureRange[];
  kinds: ColumnKind[];
};

/** A result in which the treatments could be compared. */
export type AnsweredResult = Result & { answer: Evidence };

export type OpenedModel = PackedModel & { name: string };

/** A second file and what came of scoring it with the model `modelId`. */
export type Scoring = Findings & {
  modelId: string;
  source: Source;
  error?: string;
  scored?: { csv: Blob; advised: number[] };
};

/** Why the last step failed. For a file, it keeps what is needed to try another format. */
export type Failure = { message: string; file?: DataFile; format?: Format };

export type Work = {
  file?: DataFile;
  reading?: Findings & Preview;
  choices: Choices;
  /** The method that advises, if not the default, and those scored beside it and the paper's two. */
  method?: MethodName;
  rivals: OtherMethod[];
  review?: Review;
  result?: Result;
  openedModel?: OpenedModel;
  scoring?: Scoring;
  view: "setup" | "answer";
  failure?: Failure;
  pendingWrites: number;
  isRestoring: boolean;
  isReviewing: boolean;
};

export const NO_WORK: Work = {
  choices: {},
  rivals: [],
  view: "setup",
  pendingWrites: 0,
  isRestoring: false,
  isReviewing: false,
};

export const useWork = create<Work>(() => ({ ...NO_WORK, isRestoring: true }));

export function trainingKey({ file, review, rivals, method }: Work): string {
  return JSON.stringify([file?.id, review?.setup, rivals, method, review?.openColumns]);
}
