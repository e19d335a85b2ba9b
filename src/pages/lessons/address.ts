import { show } from "../../core/checks.ts";
import { LARGEST_SEED } from "../../state/settings/data-settings.ts";
import type { Route } from "../../state/route.ts";
import { COURSE } from "./course.ts";
import { type Step, SHOP_SETTINGS } from "./lesson.ts";

/** All that a lesson's link holds. Lessons and steps count from 0 here, and steps from 1 in the link. */
export type Address = { lesson: number; step: number; value?: number; seed: number; present: boolean };

export function stepAt({ lesson, step }: Pick<Address, "lesson" | "step">): Step {
  return COURSE[lesson].steps[step];
}

export function lessonLink(address: Address): string {
  const { lesson, step, value, seed, present } = address;
  const query = [
    value !== undefined && value !== stepAt(address).action.start && `value=${value}`,
    seed !== SHOP_SETTINGS.seed && `seed=${seed}`,
    present && "present=1",
  ].filter(Boolean);
  return `#/lessons/${COURSE[lesson].name}/${step + 1}${query.length > 0 ? "?" : ""}${query.join("&")}`;
}

/** The card before or after, if there is one. It keeps the sample and the presenting mode. */
export function turned(address: Address, by: -1 | 1): Address | undefined {
  const cards = COURSE.flatMap(({ steps }, lesson) => steps.map((_, step) => ({ lesson, step })));
  const card =
    cards[cards.findIndex(({ lesson, step }) => lesson === address.lesson && step === address.step) + by];
  return card && { ...address, ...card, value: undefined };
}

/** A lesson goes by its name or its number. What cannot be used falls back to its default, with a notice. */
export function readAddress({ path, query }: Pick<Route, "path" | "query">): {
  address: Address;
  notice?: string;
} {
  const problems: string[] = [];
  const parameters = new URLSearchParams(query);
  const read = (
    name: string,
    text: string | null | undefined,
    allowed: (value: number) => boolean,
  ): number | undefined => {
    if (text === null || text === undefined) return undefined;
    if (text.trim() !== "" && allowed(Number(text))) return Number(text);
    problems.push(`${name} cannot be ${show(text)}`);
  };
  const upTo = (most: number, least: number) => (value: number) =>
    Number.isInteger(value) && value >= least && value <= most;

  const named = COURSE.findIndex(({ name }) => name === path[0]);
  const lesson = named >= 0 ? named : (read("the lesson", path[0], upTo(COURSE.length, 1)) ?? 1) - 1;
  const step = (read("the step", path[1], upTo(COURSE[lesson].steps.length, 1)) ?? 1) - 1;
  const { values } = stepAt({ lesson, step }).action;
  const address = {
    lesson,
    step,
    value: read("value", parameters.get("value"), (value) => values.includes(value)),
    seed: read("seed", parameters.get("seed"), upTo(LARGEST_SEED, 0)) ?? SHOP_SETTINGS.seed,
    present: read("present", parameters.get("present"), upTo(1, 0)) === 1,
  };
  return {
    address,
    notice: problems.length > 0 ? `In this link, ${problems.join("; ")}. The default stands in.` : undefined,
  };
}
