import { listed } from "../../charts/format.ts";
import type { Answer } from "../../core/analysis/answer.ts";
import type { Review } from "../../core/analysis/setup/review.ts";
import { counted } from "../../core/table/read/limits.ts";
import { Units } from "./units.ts";

export function people(count: number): string {
  return counted(Math.round(count), "person", "people");
}

export function quoted(name: string): string {
  return `“${name}”`;
}

/** The arms that the folds took as the best single one, the most often taken first. */
export function singleArms({ folds }: Answer): number[] {
  const votes = (arm: number): number => folds.filter(({ singleArm }) => singleArm === arm).length;
  return [...new Set(folds.map(({ singleArm }) => singleArm))].toSorted((a, b) => votes(b) - votes(a));
}

/** The sentence that leads the answer, and what follows from it. */
export function conclusion(answer: Answer, review: Review): { headline: string; detail: string } {
  const units = new Units(review);
  const { arms, goal } = review.setup;
  const singles = singleArms(answer);
  const single = listed(
    singles.map((arm) => quoted(arms[arm])),
    "or",
  );
  if (answer.foundGain) {
    const shares = answer.arms.flatMap(({ advised }, arm) =>
      advised >= 0.005 ? `${quoted(arms[arm])} for ${Math.round(100 * advised)}%` : [],
    );
    return {
      headline: `Personalising ${units.effect(answer.gain)} over the best single treatment${singles.length === 1 ? `, ${single}` : ""}.`,
      detail: `The advice is ${listed(shares, "and")} of people.`,
    };
  }
  const [best] = singles;
  const { overControl } = answer.arms[best];
  const beatsControl = goal === "max" ? overControl.low > 0 : overControl.high < 0;
  const isSame = answer.gain.low === 0 && answer.gain.high === 0;
  const comparison = isSame
    ? `The model advises ${single} for everyone.`
    : `Against ${singles.length === 1 ? `giving everyone ${single}` : "the best single treatment"}, personal advice ${units.effect(answer.gain)}.`;
  const fixed =
    best === 0
      ? ""
      : ` Against ${quoted(arms[0])}, ${quoted(arms[best])} for all ${units.effect(overControl)}.`;
  return {
    headline: `No gain from personalising was found.${beatsControl ? ` ${quoted(arms[best])} for everyone beats the control.` : ""}`,
    detail: comparison + fixed,
  };
}
