import type { ReactElement } from "react";
import type { Workers } from "../../state/playground/workers.ts";
import { DEFAULTS } from "../../state/settings/setting-table.ts";
import type { Settings } from "../../state/settings/settings.ts";

/** The shop that every lesson is about. */
export const SHOP_SETTINGS: Settings = { ...DEFAULTS, scenario: "discount", ntree: 100 };

export type Option = { value: number; label: string };

/** The one thing to do on a card. It sets one number, which a picture may set too. */
export type Action = {
  task: string;
  label: string;
  /** Every value that the number may take. */
  values: readonly number[];
  start: number;
} & (
  | { control: "slider"; format: (value: number) => string }
  | { control: "choice"; options: readonly Option[] }
  /** Play, pause and step through a tree's splits. */
  | { control: "growth" }
);

/** What a step has computed, for one value of its action. */
export type Measurement<Result> = { result: Result; value: number; settings: Settings };

export type PictureProps<Result> = Measurement<Result> & {
  /** The card's finding, for a text alternative. */
  finding: string;
  /** The value that the user has just asked for. The result may be a moment behind. */
  wanted: number;
  onValue: (value: number) => void;
};

export type Step<Result = unknown> = {
  claim: string;
  /** `[term]` or `[words|term]` marks a glossary term, here and in the finding. */
  text: string;
  action: Action;
  /** The value at which the task is done. */
  goal: number | ((measured: Measurement<Result>) => number);
  /** What differs from `SHOP_SETTINGS`. The step's link to the playground carries the same. */
  settings: (value: number) => Partial<Settings>;
  measure: (workers: Workers, settings: Settings, value: number) => Promise<Result>;
  /** The numbers on screen, in a sentence. */
  finding: (measured: Measurement<Result>) => string;
  Picture: (props: PictureProps<Result>) => ReactElement;
  /** Asked before the task. The right option is worked out at the goal. */
  guess?: { question: string; options: readonly string[]; answer: (measured: Measurement<Result>) => number };
  /** What the card claims, in parts. The tests ask each of them on twenty samples. */
  holds: (at: (value: number) => Promise<Measurement<Result>>) => Promise<Record<string, boolean>>;
};

export type Lesson = {
  title: string;
  /** The field's own words for what it teaches, each in the glossary. The contents show them. */
  terms?: readonly string[];
  steps: readonly Step[];
};

/** Checks a step against its own kind of result, which the page then has no need to know. */
export function step<Result>(definition: Step<Result>): Step {
  return definition as unknown as Step;
}

export function slider(
  task: string,
  label: string,
  values: readonly number[],
  start: number,
  format: (value: number) => string,
): Action {
  return { control: "slider", task, label, values, start, format };
}

/** The options are numbered from 0 unless they bring values. The first is chosen at the start. */
export function choice(task: string, label: string, given: readonly (string | Option)[]): Action {
  const options = given.map((option, value) =>
    typeof option === "string" ? { value, label: option } : option,
  );
  const values = options.map(({ value }) => value);
  return { control: "choice", task, label, options, values, start: values[0] };
}

export function settingsAt({ settings }: Step, value: number, seed: number): Settings {
  return { ...SHOP_SETTINGS, seed, ...settings(value) };
}

export function goalOf({ goal }: Step, measured: Measurement<unknown>): number {
  return typeof goal === "number" ? goal : goal(measured);
}

/** Which of the ranges that the rising `edges` part holds the value. */
export function rangeOf(value: number, ...edges: number[]): number {
  return edges.filter((edge) => value >= edge).length;
}
