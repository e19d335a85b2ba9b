/** The verdict in words. */
import { listed, percent } from "../../../core/format.ts";
import type { Review } from "../../../core/analysis/setup/review.ts";
import type { Summary, Verdict } from "../../../core/analysis/verdict.ts";
import type { Estimate } from "../../../core/types.ts";
import type { Evidence, FileAnalysis } from "../file-analysis.ts";
import { isReasonForNoAnswer } from "./cautions.ts";
import { Units } from "./units.ts";
import { quoted, typeset } from "./phrases.ts";

export const VERDICT_NAMES: Record<Verdict, string> = {
  personalise: "Personalise",
  "one-for-all": "One for all",
  "nothing-found": "Nothing found",
  "cannot-tell": "Cannot tell",
};

const LACKS = {
  overlap: "The treatments went to such different people that they cannot be compared.",
  clusters: "Too few groups were randomised to compare the treatments.",
  propensities: "The propensities do not add up, so the treatments cannot be compared.",
};

const NO_GAIN = "No gain from personalising was found";

type Answered = FileAnalysis & { answer: Evidence };
type Words = { headline: string; details: string[] };

/** The sentence that leads the answer, and what follows from it. */
export function conclusion(result: FileAnalysis): Words {
  const { answer, question, design, warnings, verdict, review } = result;
  if (!answer)
    return {
      headline: LACKS[design.lacks!],
      details: warnings.filter(isReasonForNoAnswer).map(({ message }) => typeset(message)),
    };
  if (verdict === "cannot-tell") {
    return {
      headline: "The answer hangs on something that only you know.",
      details: [
        `Those who got each treatment differ in ${listed(question!.columns.map(quoted))} by more than chance. Either that decided who got which treatment, or the treatment changed it. The data looks the same both ways.`,
      ],
    };
  }
  const { headline, details } = { personalise, "one-for-all": oneForAll, "nothing-found": nothingFound }[
    verdict
  ]({ ...result, answer });
  const { length } = review.setup.arms;
  const allowance =
    length > 2 && !result.isLegacy
      ? [`The verdict allows for having looked at all ${length} treatments.`]
      : [];
  return { headline, details: [...details, ...allowance] };
}

export function clearWords({ clearShare }: FileAnalysis): string[] {
  if (clearShare === undefined) return [];
  const who =
    clearShare < 0.005
      ? "almost nobody"
      : clearShare >= 0.995
        ? "almost everyone"
        : `about ${percent(clearShare)} of people`;
  return [`Judged by each person’s own 95% interval, the advice is clear for ${who}.`];
}

function personalise(result: Answered): Words {
  const { answer, review, gain, best, isSimulated } = result;
  const shares = answer.arms.flatMap(({ advised }, arm) =>
    advised >= 0.005 ? `${quoted(review.setup.arms[arm])} for ${Math.round(100 * advised)}%` : [],
  );
  return {
    headline: `Personalising ${new Units(review).effect(gain)} over the best single treatment, ${quoted(best)}.`,
    details: [
      `The advice is ${listed(shares, "and")} of people.`,
      ...clearWords(result),
      `The gain is measured only on ${isSimulated ? "simulated " : ""}people that the models never saw.`,
    ],
  };
}

function oneForAll(result: Answered): Words {
  const { answer, review, best, effects } = result;
  const { arms, control, costs } = review.setup;
  const hasCosts = Object.keys(costs).length > 0;
  const effect = effects.find(({ arm }) => arm === best);
  const gainWords =
    review.setup.features.length > 0 ? [`${NO_GAIN}.`, ...personalAdvice(result)] : personalAdvice(result);
  if (!effect) {
    const rest = arms.length > 2 ? "every other treatment" : quoted(arms[1]);
    return {
      headline: `Give everyone ${quoted(best)}: it beats ${rest}${hasCosts ? " once costs are counted" : ""}.`,
      details: [...(arms.length > 2 ? [] : effectWords(result, review)), ...gainWords],
    };
  }
  const lead = hasCosts ? answer.arms[arms.indexOf(best)].overControl : effect;
  return {
    headline: `Give everyone ${quoted(best)}: against ${quoted(control)}, it ${new Units(review).effect(lead)}.`,
    details: gainWords,
  };
}

function nothingFound(result: Answered): Words {
  const { review, effects, gain, isLegacy } = result;
  if (isLegacy) return { headline: `${NO_GAIN}.`, details: personalAdvice(result) };
  const { goal, response, costs, features } = review.setup;
  const units = new Units(review);
  const hope = ({ low, high }: Estimate): number => (goal === "max" ? high : -low);
  const [most] = effects.toSorted((a, b) => hope(b) - hope(a));
  const hasCosts = Object.keys(costs).length > 0;
  const [who, moves] = [
    effects.length > 1 ? "any treatment" : quoted(most.arm),
    goal === "max" ? "raises" : "lowers",
  ];
  const by = hope(most) > 0 ? `by more than ${units.size(hope(most), most)}` : "at all";
  const ruledOut = `At 95%, the data rules out that ${who} ${moves} ${response} ${by} on average${hasCosts ? ", before costs" : ""}.`;
  const clear = `${effects.length > 1 ? "no treatment clearly beats" : `${quoted(most.arm)} does not clearly beat`} the control${hasCosts ? " once costs are counted" : ""}`;
  if (features.length === 0)
    return { headline: `Nothing was found: ${clear}.`, details: [ruledOut, ...personalAdvice(result)] };
  const ofRules =
    hope(gain) > 0
      ? [
          `It also rules out that the rules learned here gain more than ${units.size(hope(gain), gain)} over one treatment for all.`,
        ]
      : personalAdvice(result);
  return {
    headline: `${NO_GAIN}, and ${clear}.`,
    details: [
      ruledOut,
      ...ofRules,
      "A better rule than these, learned from more people or other features, could gain more.",
    ],
  };
}

function personalAdvice({ gain, best, review }: Answered): string[] {
  if (review.setup.features.length === 0)
    return ["No feature is in use, so there is nothing to personalise by."];
  if (gain.low === 0 && gain.high === 0) return [`The model advises ${quoted(best)} for everyone.`];
  return [
    `Against giving everyone ${quoted(best)}, the rules learned here ${new Units(review).effect(gain).replace(/s /, " ")}.`,
  ];
}

/** One sentence for each treatment's effect. */
export function effectWords({ effects }: Pick<Summary, "effects">, review: Review): string[] {
  const units = new Units(review, false);
  const costs = Object.keys(review.setup.costs).length > 0 ? ", before costs" : "";
  return effects.map((effect) => `${quoted(effect.arm)} ${units.effect(effect)}${costs}.`);
}

/** One of two possible answers, in brief. */
export function summaryWords(summary: Summary, review: Review): Words {
  const { verdict, best, gain } = summary;
  if (verdict === "cannot-tell")
    return {
      headline: "The treatments cannot be compared.",
      details: ["Too few people of the same kind got each of them."],
    };
  const details = effectWords(summary, review);
  if (verdict !== "personalise")
    return {
      headline: verdict === "one-for-all" ? `Give everyone ${quoted(best)}.` : "Nothing is found.",
      details,
    };
  return {
    headline: "Personalise.",
    details: [`Against ${quoted(best)} for all, that ${new Units(review).effect(gain)}.`, ...details],
  };
}

export function whetherBefore(columns: string[], { setup: { arms } }: Review): string {
  const treatment = arms.length === 2 ? quoted(arms[1]) : "the treatment";
  return `${columns.length > 1 ? "Were" : "Was"} ${listed(columns.map(quoted))} known before ${treatment} was given?`;
}
