import type { Answer } from "../../core/analysis/answer.ts";
import type { Review } from "../../core/analysis/setup/review.ts";
import type { Analysis } from "../../core/analysis/steps.ts";
import type { Note } from "../../core/table/read/format.ts";

/** An answer of the first release has no measures of its ranking. */
export type Evidence = Omit<Answer, "ranking"> & Partial<Pick<Answer, "ranking">>;

/** An analysis, with what the page and the command need to put it in words. */
export type FileAnalysis = Omit<Analysis, "answer" | "model"> & {
  answer?: Evidence;
  /** Worked out by the first release, which took every experiment for a coin toss and picked a method in each fold. */
  isLegacy?: boolean;
  isSimulated: boolean;
  notes: Note[];
  review: Review;
};
