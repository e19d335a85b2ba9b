/** What the planner says and draws for its settings. */
import { INK, METHOD_STYLES } from "../../../charts/palette.ts";
import {
  averageEffect,
  chanceOfGain,
  hasGain,
  peopleForGain,
  possibleGain,
} from "../../../compute/data/planning.ts";
import { people as peopleWords } from "../../../compute/data/words/phrases.ts";
import { roughly } from "../../../compute/data/words/units.ts";
import { MEDIUM_ROWS } from "../../../core/analysis/plan.ts";
import { percent, showCount } from "../../../core/format.ts";
import { chanceOfEffect, sampleSize } from "../../../core/sample-size.ts";
import { LIMITS } from "../../../core/table/read/limits.ts";
import { effectOf, noiseOf, type PlanSettings, segmentOf } from "./settings.ts";

/** A chance against the number of people in all. */
export type Curve = { label: string; colour: string; chanceAt: (people: number) => number };

/** The first curve answers the question, and `people` is where it reaches the wanted chance. */
export type PlanAnswer = { headline: string; details: string[]; curves: Curve[]; people?: number };

/** An effect this small beside the base rate, or the standard deviation, is none. */
const NEGLIGIBLE = 1e-4;
const VISIBLE_DROP = 0.01;

export function answerTo(settings: PlanSettings): PlanAnswer {
  const answer = settings.find === "average" ? forAverage(settings) : forGain(settings);
  if (settings.people > 0 && answer.people) {
    const chance = answer.curves[0].chanceAt(Math.max(4, settings.people));
    answer.details.push(
      `Your test, which counts as ${peopleWords(settings.people)} in two equal groups, had ${chanceWords(chance)} of finding ${settings.find === "gain" ? "this gain" : "this effect"}.`,
    );
  }
  return answer;
}

function chanceWords(chance: number): string {
  return `a chance of ${chance > 0.99 ? "over 99%" : chance < 0.01 ? "under 1%" : percent(chance)}`;
}

function amountWords({ response }: PlanSettings, amount: number): string {
  return response === "rate" ? `${roughly(100 * amount)} points` : roughly(amount);
}

function averageOf(settings: PlanSettings, effect: number): { curves: Curve[]; perArm?: number } {
  if (Math.abs(effect) < effectOf(settings, NEGLIGIBLE)) return { curves: [] };
  const options = { ...noiseOf(settings), effect, power: settings.power };
  return {
    perArm: sampleSize(options),
    curves: [
      {
        label: "Average effect",
        colour: INK,
        chanceAt: (people) => chanceOfEffect(options, Math.floor(people / 2)),
      },
    ],
  };
}

function forAverage(settings: PlanSettings): PlanAnswer {
  const effect = effectOf(settings, settings.effect);
  const { curves, perArm } = averageOf(settings, effect);
  if (!perArm)
    return {
      headline: "There is no effect to find.",
      details: ["Set the smallest effect that would matter to you."],
      curves,
    };
  return {
    headline: `${peopleWords(2 * perArm)}, ${showCount(perArm)} in each treatment.`,
    details: [
      `That gives ${chanceWords(settings.power)} of showing an average effect of ${amountWords(settings, effect)}. Half the effect takes about four times the people.`,
    ],
    curves,
    people: 2 * perArm,
  };
}

function forGain(settings: PlanSettings): PlanAnswer {
  const { power } = settings;
  const segment = segmentOf(settings);
  const effect = averageEffect(segment);
  const average = averageOf(settings, effect);
  const onAverage = average.perArm
    ? `Showing the average effect, ${amountWords(settings, effect)}, takes ${peopleWords(2 * average.perArm)}.`
    : "The average effect is zero, so a plain comparison would find nothing.";
  const chanceAt = (size: number): number => chanceOfGain(segment, size);
  const curves = [
    { label: "Gain from personalising", colour: METHOD_STYLES.blend.colour, chanceAt },
    ...average.curves,
  ];
  if (!hasGain(segment)) {
    return {
      headline: "There is no gain to find, however large the test.",
      details: [
        "One treatment is at least as good inside the segment and outside it, so give it to everyone. Personalising pays only where one effect is above zero and the other below.",
        onAverage,
      ],
      curves,
    };
  }
  const people = peopleForGain(segment, power);
  if (!people)
    return { headline: "The gain is too small for any test to find.", details: [onAverage], curves };
  return {
    headline: `About ${peopleWords(people)}, ${showCount(people / 2)} in each treatment.`,
    details: [
      `That gives ${chanceWords(power)} of showing that personalising beats the best single treatment. It can gain ${amountWords(settings, possibleGain(segment))} at most.`,
      onAverage,
      ...dropWords(chanceAt),
      ...(people > LIMITS.rows ? [`This page analyses up to ${peopleWords(LIMITS.rows)}.`] : []),
    ],
    curves,
    people,
  };
}

/** Explains the tooth in the curve, where one shows. */
function dropWords(chanceAt: Curve["chanceAt"]): string[] {
  if (chanceAt(MEDIUM_ROWS) - chanceAt(MEDIUM_ROWS + 1) < VISIBLE_DROP) return [];
  return [
    `The curve drops past ${peopleWords(MEDIUM_ROWS)}: to save time, the analysis of a larger file judges the advice on only a third of them.`,
  ];
}
