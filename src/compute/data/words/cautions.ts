import type { Warning } from "../../../core/analysis/setup/setup.ts";
import type { FileAnalysis } from "../file-analysis.ts";
import { quoted, typeset } from "./phrases.ts";

/** The library's warnings speak of its options, which the page does not have. */
function inPageWords(warning: string): string[] {
  // The set-up warns of these already.
  if (/^(\d+ rows? \w+ left out|\d+ of the rows could not|Arm .* has only|Every response is)/s.test(warning))
    return [];
  if (warning.startsWith("No tree could split"))
    return ["No tree could split, so the model gives everyone the same advice."];
  if (!warning.startsWith("centre changed nothing")) return [warning];
  return [
    "Centring, which removes what the features predict whatever the treatment, was left out: " +
      "the features explain too little of the response for it to help.",
  ];
}

/** Whether another part of the answer says it. */
function isToldElsewhere({ kind, column }: Warning, { question, review, answer }: FileAnalysis): boolean {
  if (kind === "reading" || kind === "outliers") return true;
  if (!answer && isReasonForNoAnswer({ kind })) return true;
  if (kind !== "question" && kind !== "left-out") return false;
  return question?.columns[0] === column || !review.openColumns.includes(column!);
}

export function isReasonForNoAnswer({ kind }: Pick<Warning, "kind">): boolean {
  return kind === "overlap" || kind === "few-clusters" || kind === "question";
}

/** The reasons to doubt an answer: those of the analysis, of the file and of the model. */
export function cautions(result: FileAnalysis, modelWarnings: string[]): string[] {
  const { review, warnings, notes, verdict } = result;
  const used = review.concerns.filter(
    ({ column, kind, isClear }) => isClear && kind !== "imbalance" && review.setup.features.includes(column),
  );
  const unsure = review.concerns.filter(
    ({ column, kind, isClear }) => !isClear && kind === "outcome" && review.setup.features.includes(column),
  );
  return [
    ...warnings.filter((warning) => !isToldElsewhere(warning, result)).map(({ message }) => typeset(message)),
    ...used.map(({ column, text }) => `${quoted(column)} is used as a feature. ${text}`),
    ...(unsure.length > 0
      ? [
          `These features may be outcomes, which would spoil the answer: ${unsure.map(({ column }) => column).join(", ")}.`,
        ]
      : []),
    ...notes.filter(({ doubt }) => doubt).map(({ text }) => text),
    ...(verdict === "cannot-tell" || review.setup.features.length === 0
      ? []
      : modelWarnings.flatMap(inPageWords)),
  ];
}
