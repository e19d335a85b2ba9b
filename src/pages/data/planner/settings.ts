/** The planner's settings, and their form in a link. */
import type { Segment } from "../../../compute/data/planning.ts";
import type { Review } from "../../../core/analysis/setup/review.ts";
import { show } from "../../../core/checks.ts";
import { student95 } from "../../../core/scoring/intervals.ts";
import { LIMITS } from "../../../core/table/read/limits.ts";

/** An effect is a share of the base rate or, for an amount, of its standard deviation: so one slider suits every scale. */
export type PlanSettings = {
  find: "average" | "gain";
  response: "rate" | "amount";
  rate: number;
  sd: number;
  effect: number;
  share: number;
  inside: number;
  outside: number;
  marker: "label" | "threshold";
  features: number;
  power: number;
  /** The size of a test that has been run, or 0. */
  people: number;
};

type Name = keyof PlanSettings;

const DEFAULTS: PlanSettings = {
  find: "average",
  response: "rate",
  rate: 0.1,
  sd: 1,
  effect: 0.2,
  share: 0.25,
  inside: -0.2,
  outside: 0.3,
  marker: "label",
  features: 10,
  power: 0.8,
  people: 0,
};

const within = (low: number, high: number) => (value: number) => value >= low && value <= high;
const wholeWithin = (low: number, high: number) => (value: number) =>
  Number.isInteger(value) && within(low, high)(value);

export const LARGEST_EFFECT = 3;
export const SD_RANGE = { min: 1e-6, max: 1e9 };

const ALLOWED: { [Own in Name]: (value: PlanSettings[Own]) => boolean } = {
  find: (value) => ["average", "gain"].includes(value),
  response: (value) => ["rate", "amount"].includes(value),
  rate: within(0.0001, 0.9999),
  sd: within(SD_RANGE.min, SD_RANGE.max),
  effect: within(-1, LARGEST_EFFECT),
  share: within(0.05, 0.95),
  inside: within(-1, LARGEST_EFFECT),
  outside: within(-1, LARGEST_EFFECT),
  marker: (value) => ["label", "threshold"].includes(value),
  features: wholeWithin(1, LIMITS.columns),
  power: within(0.5, 0.99),
  people: wholeWithin(0, 1e9),
};

const NAMES = Object.keys(DEFAULTS) as Name[];

function allows(name: Name, value: unknown): boolean {
  return (ALLOWED[name] as (value: unknown) => boolean)(value);
}

export function plannerLink(settings: Partial<PlanSettings> = {}): string {
  const query = NAMES.filter((name) => name in settings && settings[name] !== DEFAULTS[name])
    .map((name) => `${name}=${encodeURIComponent(settings[name]!)}`)
    .join("&");
  return `#/data/plan${query && "?"}${query}`;
}

/** What cannot be used falls back to its default, with a notice. */
export function readPlannerQuery(query: string): { settings: PlanSettings; notice?: string } {
  const settings = { ...DEFAULTS };
  const problems: string[] = [];
  for (const [key, text] of new URLSearchParams(query)) {
    const name = NAMES.find((each) => each === key);
    const value = name && typeof DEFAULTS[name] === "number" ? Number(text.trim() || NaN) : text;
    if (name && allows(name, value)) Object.assign(settings, { [name]: value });
    else
      problems.push(
        name ? `${name} cannot be ${show(text)}, so it has its default` : `there is no setting ${show(key)}`,
      );
  }
  return {
    settings,
    notice: problems.length > 0 ? `In this link, ${problems.slice(0, 4).join("; ")}.` : undefined,
  };
}

/**
 * The control's noise, the features and the size of a finished test. Its measured effect is left out on purpose:
 * after nothing was found that is mostly noise, and the next test should be sized for the effect that would matter.
 */
export function settingsAfter({ setup, arms, isYesNo }: Review): Partial<PlanSettings> {
  const { size, interval } = arms[0];
  const rounded = (value: number): number => Number(value.toPrecision(3));
  const sd = ((interval!.high - interval!.value) * Math.sqrt(size)) / student95(size - 1);
  const found: Partial<PlanSettings> = {
    ...(isYesNo ? { rate: rounded(interval!.value) } : { response: "amount", sd: rounded(sd) }),
    features: Math.max(1, setup.features.length),
    // The planner is about two equal groups, and these two would be as sure as the control and one treatment.
    // People assigned in clusters count for fewer, by a factor that the set-up does not know.
    people: setup.cluster ? 0 : Math.round(4 / (1 / size + 1 / arms[1].size)),
  };
  return Object.fromEntries(Object.entries(found).filter(([name, value]) => allows(name as Name, value)));
}

/** An effect in the response's units. No rate can pass 100%. */
export function effectOf({ response, rate, sd }: PlanSettings, relative: number): number {
  return response === "rate" ? Math.min(1 - rate, relative * rate) : relative * sd;
}

export function noiseOf({ response, rate, sd }: PlanSettings): Pick<Segment, "rate" | "sd"> {
  return response === "rate" ? { rate } : { sd };
}

export function segmentOf(settings: PlanSettings): Segment {
  const { share, inside, outside, features } = settings;
  return {
    ...noiseOf(settings),
    share,
    features,
    isThreshold: settings.marker === "threshold",
    inside: effectOf(settings, inside),
    outside: effectOf(settings, outside),
  };
}
