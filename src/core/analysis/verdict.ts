/** From the numbers of each reading to a verdict. */

import { show, showList } from "../checks.ts";
import { around } from "../scoring/intervals.ts";
import type { Estimate, Goal } from "../types.ts";
import { type ArmComparison, type Effect, largestMove } from "./effects.ts";
import type { Influence } from "./influence.ts";
import { AGREEING_MOVE, type Outline, type Readings } from "./readings.ts";
import type { Review } from "./setup/review.ts";
import type { Setup, Warning } from "./setup/setup.ts";

export type Verdict = "personalise" | "one-for-all" | "nothing-found" | "cannot-tell";

/** The answer under one reading. Where nothing can be compared, an interval is infinite. */
export type Summary = {
  verdict: Verdict;
  /** The best single treatment, net of costs. */
  best: string;
  /** Of personalising over `best`, on held-out people. Where lower is better, a gain is negative. */
  gain: Estimate;
  /** Each other treatment minus the control, before costs. */
  effects: Effect[];
};

export type Conclusion = Summary & {
  /** Columns that differ between treatments, and the answer if they date from before the treatment, or from after. */
  question?: { columns: string[]; before: Summary; after: Summary; agree: boolean };
  /** With `capped`, the answer under the cap that it offers. */
  influence?: Influence & { capped?: Summary };
  warnings: Warning[];
};

/** A gain this small beside the values is rounding. */
const ROUNDING = 1e-12;

export function conclusionOf(outline: Outline, gains: { [Name in keyof Readings]?: Estimate }): Conclusion {
  const { readings, review, asked } = outline;
  const summaryOf = (name: keyof Readings): Summary | undefined =>
    readings[name] && summarise(readings[name], gains[name], review.setup, outline.design.clusters);
  const main = summaryOf("main")!;
  const conclusion: Conclusion = { ...main, warnings: [...outline.warnings] };

  if (outline.influence) {
    conclusion.influence = { ...outline.influence, capped: summaryOf("capped") };
    if (outline.influence.decides)
      conclusion.warnings.unshift(outlierWarning(conclusion.influence, main, review.setup));
  }
  const before = summaryOf("before");
  if (before) {
    const agree =
      before.verdict === main.verdict &&
      (before.best === main.best || main.verdict === "nothing-found") &&
      largestMove(main.effects, before.effects, Math.max) <= AGREEING_MOVE;
    conclusion.question = { columns: asked, before, after: main, agree };
    conclusion.warnings.unshift(...questionWarnings(conclusion.question, review));
    if (!agree) conclusion.verdict = "cannot-tell";
    // Either reading may be the true one, so the intervals hold both.
    conclusion.effects = main.effects.map((effect, at) => ({
      ...effect,
      low: Math.min(effect.low, before.effects[at].low),
      high: Math.max(effect.high, before.effects[at].high),
    }));
  }
  return conclusion;
}

function summarise(
  { comparison, lacks }: Outline["readings"]["main"],
  gain: Estimate | undefined,
  { arms, goal }: Setup,
  clusters: number[] = [],
): Summary {
  const { effects, isClear } = comparison;
  const best = arms[comparison.best];
  if (!gain) {
    // Two or three clusters an arm still give an interval for an effect, if a very wide one.
    const isBounded = lacks === "clusters" && Math.min(...clusters) > 1;
    return {
      verdict: "cannot-tell",
      best,
      gain: around(0, Infinity),
      effects: isBounded ? effects : effects.map(({ arm, value }) => ({ arm, ...around(value, Infinity) })),
    };
  }
  const isGain = isClearGain(gain, goal, comparison);
  return { verdict: isGain ? "personalise" : isClear ? "one-for-all" : "nothing-found", best, gain, effects };
}

/** Whether the whole interval is on the good side of zero. */
export function isClearGain(gain: Estimate, goal: Goal, { arms }: ArmComparison): boolean {
  return (goal === "max" ? gain.low : -gain.high) > ROUNDING * Math.abs(arms[0].value.value);
}

function questionWarnings(
  { columns, before, after, agree }: NonNullable<Conclusion["question"]>,
  { openColumns }: Review,
): Warning[] {
  const names = showList(columns);
  const ask = `${columns.length > 1 ? "Were" : "Was"} ${names} known before the treatment was given?`;
  const message = agree
    ? `${names} ${columns.length > 1 ? "differ" : "differs"} between the treatments, but the answer is the same either way, and the effects' intervals hold both readings. ${ask} If so, the advice could use it.`
    : `${ask} It differs between the treatments, and the answer hangs on why. If it came before: ${inWords(before)}. If it came after: ${inWords(after)}.`;
  return [
    { kind: agree ? "left-out" : "question", column: columns[0], message },
    ...openColumns
      .filter((column) => !columns.includes(column))
      .map((column): Warning => ({
        kind: "left-out",
        column,
        message: `${show(column)} also differs between the treatments, and is left out until you say whether it came before.`,
      })),
  ];
}

function outlierWarning(
  { rows, effectsWithout, cap, capped }: NonNullable<Conclusion["influence"]>,
  main: Summary,
  { response }: Setup,
): Warning {
  const quoted = rows.map((each) => `${each.response} in row ${each.row}`).join(", ");
  const [who, them] = rows.length > 1 ? [`${rows.length} rows decide`, "them"] : ["One row decides", "it"];
  const cure = capped
    ? `As it stands: ${inWords(main)}. With a cap of ${cap} on ${show(response)}: ${inWords(capped)}. Nothing is capped unless you set the cap.`
    : `With ${them}, ${effectsInWords(main.effects)}. Without, ${effectsInWords(effectsWithout)}. Check ${them}, and correct any that is wrong.`;
  return {
    kind: "outliers",
    column: response,
    message: `${who} the answer: ${show(response)} is ${quoted}. ${cure}`,
  };
}

/** An answer in one clause. */
function inWords({ verdict, best, gain, effects }: Summary): string {
  if (verdict === "cannot-tell") return "the treatments cannot be compared";
  if (verdict === "personalise")
    return `personalising gains ${estimateInWords(gain)} over ${show(best)} for all`;
  return `${verdict === "one-for-all" ? `give everyone ${show(best)}` : "nothing is found"}; ${effectsInWords(effects)}`;
}

function effectsInWords(effects: Effect[]): string {
  return effects
    .map((effect) => `the effect of ${show(effect.arm)} is ${estimateInWords(effect)}`)
    .join(", ");
}

/** "2.1 (1.7 to 2.5)", with two digits of the margin. */
function estimateInWords({ value, low, high }: Estimate): string {
  const decimals = Math.min(10, Math.max(0, 1 - Math.floor(Math.log10((high - low) / 2 || 1))));
  const [middle, from, to] = [value, low, high].map((each) => each.toFixed(decimals));
  return `${middle} (${from} to ${to})`;
}
