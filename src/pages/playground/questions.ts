import { DEFAULTS } from "../../state/settings/setting-table.ts";
import { type Settings, toText } from "../../state/settings/settings.ts";
import { MODEL_SETTING_NAMES } from "../../state/settings/view-settings.ts";

export type WhatIf = {
  question: string;
  /** What differs from the defaults. */
  settings: Partial<Settings>;
  /** What to look at. questions.slow.test.ts holds each of its claims to twenty seeds. */
  watch: string;
};

export const QUESTIONS = {
  noEffect: {
    question: "What if there is no effect?",
    settings: { scenario: "no-effect" },
    watch: "Both forests still draw a pattern, which is luck, and promise (○) more than they deliver (●).",
  },
  outliers: {
    question: "What do outliers do?",
    settings: { outliers: 0.05 },
    watch:
      "One response in twenty is now extreme. The truth has not moved, yet both forests take less of the gain.",
  },
  small: {
    question: "What if the trial is small?",
    settings: { perArm: 200, minSplit: 20 },
    watch:
      "With a fifth of the people both forests take less of the gain. Compare the small maps: each is a new trial.",
  },
} satisfies Record<string, WhatIf>;

/** An answer holds for any sample, so a question leaves the seed alone. */
const FIXED = MODEL_SETTING_NAMES.filter((name) => name !== "seed");

/** The data and the forests as the question has them. */
export function settingsFor({ settings }: Pick<WhatIf, "settings">): Partial<Settings> {
  return { ...Object.fromEntries(FIXED.map((name) => [name, DEFAULTS[name]])), ...settings };
}

/** The question that these settings ask, if any. So a link needs no word for it, and an answer never outlasts its settings. */
export function questionOf(settings: Settings): WhatIf | undefined {
  return Object.values<WhatIf>(QUESTIONS).find((question) => {
    const wanted = settingsFor(question);
    return FIXED.every((name) => toText(wanted[name]) === toText(settings[name]));
  });
}
