/** What `uplift-lab analyse` prints: the page's words, with a flag wherever the page has a button. */
import type { FileAnalysis } from "../compute/data/file-analysis.ts";
import { cautions } from "../compute/data/words/cautions.ts";
import { conclusion, summaryWords, VERDICT_NAMES, whetherBefore } from "../compute/data/words/conclusion.ts";
import { quoted, typeset } from "../compute/data/words/phrases.ts";
import { Units } from "../compute/data/words/units.ts";
import type { Summary } from "../core/analysis/verdict.ts";
import { fixed, listed, percent } from "../core/format.ts";
import { forShell } from "./flags.ts";
import { printable, withFlags } from "./terminal.ts";

const MOST_FEATURES_NAMED = 12;

export function reportLines(result: FileAnalysis, modelWarnings: string[]): string[] {
  const { headline, details } = conclusion(result);
  const sections = [
    [`Verdict: ${VERDICT_NAMES[result.verdict]}`, headline, ...details],
    questionLines(result),
    treatmentTable(result),
    methodTable(result),
    titled("How the experiment was read", readingFacts(result)),
    titled("Warnings", cautions(result, modelWarnings).map(withFlags)),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .flatMap((lines) => ["", ...lines.map(printable)])
    .slice(1);
}

/** What only the user can settle, with the flag for each reply. */
export function questionLines({ question, influence, review, warnings }: FileAnalysis): string[] {
  const inBrief = (summary: Summary): string => {
    const { headline, details } = summaryWords(summary, review);
    return [headline, ...details].join(" ");
  };
  const lines: string[] = [];
  if (question) {
    const { columns, before, after, agree } = question;
    const flags = (name: string): string =>
      columns.map((column) => `--${name} ${forShell(column)}`).join(" ");
    lines.push(
      `Question: ${whetherBefore(columns, review)}${agree ? " The answer is the same either way." : ""}`,
      `  If yes, add ${flags("before")}: ${agree ? "the advice could then use it." : inBrief(before)}`,
      `  If no, add ${flags("after")}: ${agree ? "it stays left out." : inBrief(after)}`,
    );
  }
  const outliers = warnings.find(({ kind }) => kind === "outliers");
  if (outliers) lines.push(`Question: ${typeset(outliers.message)}`);
  if (outliers && influence?.capped) lines.push(`  To cap it, add --cap ${influence.cap}`);
  return lines;
}

function treatmentTable({ answer, verdict, effects, review }: FileAnalysis): string[] {
  if (!answer || verdict === "cannot-tell") return [];
  const [net, gross] = [new Units(review), new Units(review, false)];
  const beforeCosts = net.name === gross.name ? "" : " before costs";
  const rows = review.setup.arms.map((arm, at) => [
    arm,
    fixed(review.arms.find((each) => each.arm === arm)!.size, 0),
    net.level(answer.arms[at].value),
    at === 0 ? "control" : gross.range(effects[at - 1]),
    percent(answer.arms[at].advised),
  ]);
  return aligned([
    ["Treatment", "People", net.levelAxis, `Effect${beforeCosts} (95% interval)`, "Advised"],
    ...rows,
  ]);
}

function methodTable({ answer, verdict, best, review }: FileAnalysis): string[] {
  if (!answer || verdict === "cannot-tell" || answer.methods.length < 2) return [];
  const units = new Units(review);
  return aligned([
    ["Method", units.levelAxis, `Gain over ${quoted(best)} for all (95% interval)`],
    ...answer.methods.map(({ method, value, gain }) => [method, units.level(value), units.range(gain)]),
  ]);
}

function readingFacts({
  review: { setup, concerns, openColumns },
  warnings,
  question,
}: FileAnalysis): string[] {
  const { treatment, response, control, goal, features } = setup;
  const named = features.slice(0, MOST_FEATURES_NAMED).map(quoted);
  if (features.length > named.length) named.push(`${features.length - named.length} more`);
  const isAsked = (column: string): boolean => openColumns.includes(column) && question !== undefined;
  const outcomes = warnings.filter(({ kind, column }) => kind === "left-out" && !isAsked(column!));
  const unused = concerns.filter(
    ({ column, kind }) =>
      kind !== "design" &&
      !features.includes(column) &&
      !isAsked(column) &&
      !outcomes.some((each) => each.column === column),
  );
  return [
    `The treatment is ${quoted(treatment)} (--treatment), and the control is ${quoted(control)} (--control).`,
    `The response is ${quoted(response)} (--response), and ${goal === "max" ? "higher" : "lower"} is better (--goal).`,
    features.length > 0
      ? `The advice may use ${listed(named)} (--features).`
      : "No column is a feature (--features).",
    ...warnings.filter(({ kind }) => kind === "reading").map(({ message }) => typeset(message)),
    ...outcomes.map(
      ({ message, column }) => `${typeset(message).slice(0, -1)} (--before ${forShell(column!)}).`,
    ),
    ...[...new Set(unused.map(({ column }) => column))].map((name) => {
      const reasons = unused.filter(({ column }) => column === name).map(({ text }) => typeset(text));
      return `${quoted(name)} is left out. ${reasons.join(" ")}`;
    }),
  ];
}

function titled(title: string, items: string[]): string[] {
  return items.length > 0 ? [title, ...items.map((item) => `  - ${item}`)] : [];
}

/** Names on the left, and numbers on the right. */
function aligned(rows: string[][]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  return cells.map((row) =>
    row
      .map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column])))
      .join("   "),
  );
}
