import type { CodedColumns } from "../table/features.ts";

/** Three questions deep gives at most eight leaves. */
export const RULE_DEPTH = 3;

/** A number is at most `atMost`, or a category is one of `levels`. A missing value always answers no. */
export type Question = { feature: number } & ({ atMost: number } | { levels: number[] });

/** As `atMost`, it asks only whether a number is known. */
export const ANY_NUMBER = 1e308;

/** A rule that can be followed by hand. */
export type SimpleRule = { arm: number } | { question: Question; yes: SimpleRule; no: SimpleRule };

export type Leaf = { arm: number; answers: { question: Question; isYes: boolean }[] };

export function leavesOf(rule: SimpleRule): Leaf[] {
  if ("arm" in rule) return [{ arm: rule.arm, answers: [] }];
  const under = (branch: SimpleRule, isYes: boolean): Leaf[] =>
    leavesOf(branch).map(({ arm, answers }) => ({
      arm,
      answers: [{ question: rule.question, isYes }, ...answers],
    }));
  return [...under(rule.yes, true), ...under(rule.no, false)];
}

function holds(question: Question, value: number): boolean {
  return "atMost" in question ? value <= question.atMost : question.levels.includes(value);
}

/** Each row's place in `leavesOf(rule)`. */
export function leafOfRows(rule: SimpleRule, columns: CodedColumns): Uint8Array {
  const leaves = leavesOf(rule);
  return Uint8Array.from(columns[0], (_, row) =>
    leaves.findIndex(({ answers }) =>
      answers.every(({ question, isYes }) => holds(question, columns[question.feature][row]) === isYes),
    ),
  );
}

export function followRule(rule: SimpleRule, columns: CodedColumns): Uint8Array {
  const leaves = leavesOf(rule);
  return leafOfRows(rule, columns).map((leaf) => leaves[leaf].arm);
}
