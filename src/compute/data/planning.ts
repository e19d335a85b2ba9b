/** The chance that `analyse` finds a gain from personalising, by a formula. docs/planning.md derives and checks it. */

import { planFor } from "../../core/analysis/plan.ts";
import { sum } from "../../core/arrays.ts";
import { normalBelow } from "../../core/scoring/distributions.ts";
import { NORMAL_95 } from "../../core/scoring/intervals.ts";

/** A coin toss between a control and a treatment, whose effect is `inside` on a `share` of people and `outside` on the rest. */
export type Segment = {
  share: number;
  inside: number;
  outside: number;
  /** One of them marks the segment. */
  features: number;
  /** It does so by being under some value, which must be found too, and not by a label. */
  isThreshold?: boolean;
  /** As in `sampleSize`: the control's rate of yes, or else the response's standard deviation. */
  rate?: number;
  sd?: number;
};

/** How well the blend learns, which no theory gives. `npm run bench:planner -- calibrate` fits these. */
export type Learning = {
  /** The squared z of the two groups' difference at which half of it is learned, for each unit of log(2 · features). */
  shrinkage: number;
  /** The error of a person's predicted effect, in standard errors of the average effect. */
  scatter: number;
  /** The same for a threshold at the median. Towards an end it grows, as a straight line follows the step less well. */
  thresholdScatter: number;
  /** The standard deviation of the gain's z over experiments is 1, plus this times the share not learned. */
  spread: number;
};

export const LEARNING: Learning = { shrinkage: 10, scatter: 0.5, thresholdScatter: 1, spread: 1.75 };

const FEWEST_PEOPLE = 100;
const MOST_PEOPLE = 1e12;

/** Only where the better treatment differs between the groups can advice beat one treatment for all. */
export function hasGain({ inside, outside }: Segment): boolean {
  return inside * outside < 0;
}

export function averageEffect({ share, inside, outside }: Segment): number {
  return share * inside + (1 - share) * outside;
}

/** What the optimal rule gains per person over the best single treatment. */
export function possibleGain(segment: Segment): number {
  const { share, inside, outside } = segment;
  return hasGain(segment) ? Math.min(share * Math.abs(inside), (1 - share) * Math.abs(outside)) : 0;
}

/** `variance` is that of a person's doubly robust score of the effect. */
type Group = { share: number; effect: number; variance: number };

function groupsOf({ share, inside, outside, rate, sd }: Segment): Group[] {
  const noise = (effect: number): number =>
    rate === undefined ? sd! ** 2 : (rate + effect) * (1 - rate - effect);
  return [
    { share, effect: inside },
    { share: 1 - share, effect: outside },
  ].map((group) => ({ ...group, variance: 2 * (noise(0) + noise(group.effect)) }));
}

/** How much of the groups' difference a model learns from so many people, and the share of each that it would treat. */
function modelOf(
  segment: Segment,
  people: number,
  learning: Learning,
): { learned: number; treated: number[] } {
  const groups = groupsOf(segment);
  const average = averageEffect(segment);
  const signal =
    (people * (segment.inside - segment.outside) ** 2) /
    sum(groups.map(({ share, variance }) => variance / share));
  const learned = signal / (signal + learning.shrinkage * Math.log(2 * segment.features));
  const scatter = segment.isThreshold
    ? learning.thresholdScatter / (4 * segment.share * (1 - segment.share))
    : learning.scatter;
  const error = scatter * Math.sqrt(sum(groups.map(({ share, variance }) => share * variance)) / people);
  return {
    learned,
    treated: groups.map(({ effect }) => normalBelow((average + learned * (effect - average)) / error)),
  };
}

/** The chance of the verdict `personalise`, in a test of so many people in all. */
export function chanceOfGain(segment: Segment, people: number, learning: Learning = LEARNING): number {
  if (!hasGain(segment)) return 0;
  const { parts, folds } = planFor(people, segment.features, people / 2);
  const groups = groupsOf(segment);
  const { learned, treated } = modelOf(segment, (people * (parts - 1)) / parts, learning);
  const total = (term: (group: Group, at: number) => number): number =>
    sum(groups.map((group, at) => group.share * term(group, at)));
  const disagreement = total(({ variance }, at) => variance * treated[at] * (1 - treated[at]));

  // The analysis compares the advice with whichever single treatment looks better, so it must beat both.
  const [overControl, overTreatment] = [0, 1].map((single) => {
    const gain = total(({ effect }, at) => (treated[at] - single) * effect);
    const variance = total((group, at) => Math.abs(treated[at] - single) * group.variance);
    if (variance === 0) return 0;
    const widened = variance + Math.min(variance, (folds - 1) * disagreement);
    const z = gain / Math.sqrt(widened / ((people * folds) / parts));
    return normalBelow((z - NORMAL_95) / (1 + learning.spread * (1 - learned)));
  });
  return overControl * overTreatment;
}

/** …, 980, 990, 1,000, 1,100, …: the formula deserves two digits. */
export function* roundSizes(least: number, most: number): Generator<number> {
  for (let unit = 1; ; unit *= 10) {
    for (let digits = 10; digits < 100; digits++) {
      if (digits * unit > most) return;
      if (digits * unit >= least) yield digits * unit;
    }
  }
}

/** The fewest people in all who give that chance. It can fall again where the analysis starts to hold out fewer. */
export function peopleForGain(segment: Segment, power: number): number | undefined {
  for (const people of roundSizes(FEWEST_PEOPLE, MOST_PEOPLE))
    if (chanceOfGain(segment, people) >= power) return people;
  return undefined;
}
