import type { Result } from "../../state/data/work.ts";
import { quoted } from "./words.ts";

/** The library's warnings speak of its options, which the page does not have. */
function inPageWords(warning: string): string[] {
  // The set-up warns of these already.
  if (/^(\d+ rows? \w+ left out|Arm .* has only|Every response is)/s.test(warning)) return [];
  if (warning.startsWith("No tree could split"))
    return ["No tree could split, so the model gives everyone the same advice."];
  if (!warning.startsWith("centre changed nothing")) return [warning];
  return [
    "Centring, which removes what the features predict whatever the treatment, was left out: " +
      "the features explain too little of the response for it to help.",
  ];
}

/** What was warned of before training and still holds, and what the model warns of. */
export function cautions({ review, notes, model }: Result): string[] {
  const used = review.concerns.filter(
    ({ column, isClear }) => isClear && review.setup.features.includes(column),
  );
  const unsure = review.concerns.filter(
    ({ column, kind, isClear }) => !isClear && kind === "outcome" && review.setup.features.includes(column),
  );
  return [
    ...review.warnings.map(({ text }) => text),
    ...used.map(({ column, text }) => `${quoted(column)} is used as a feature. ${text}`),
    ...(unsure.length > 0
      ? [
          `These features may be outcomes, which would spoil the answer: ${unsure.map(({ column }) => column).join(", ")}.`,
        ]
      : []),
    ...notes.filter(({ doubt }) => doubt).map(({ text }) => text),
    ...model.summary.warnings.flatMap(inPageWords),
  ];
}
