import { FIRST_DRAWING, readDrawing } from "../../compute/simulation/scenarios/drawing.ts";
import type { Strengths } from "../../core/scenarios/scenario.ts";
import { PAGE_SCENARIO_NAMES, scenarioOf } from "../../compute/simulation/specs.ts";
import { COUNT, type NumberStyle, PERCENT, type Setting, type Settings, steps } from "./settings.ts";

const TIMES: NumberStyle = { kind: "number", whole: false, format: (factor) => `${factor}×` };

export const LARGEST_SEED = 999_999;
export const SIZES: number[] = [
  50, 100, 200, 300, 500, 700, 1000, 1500, 2000, 3000, 4000, 6000, 8000, 12_000, 16_000, 24_000, 32_000,
];

function unlessKnob(knob: keyof Strengths, reason: string): (settings: Settings) => string | false {
  return (settings) => !scenarioOf(settings).knobs.includes(knob) && reason;
}

export const DATA_SETTINGS = {
  scenario: {
    kind: "choice",
    default: "2d",
    label: "Experiment",
    help: "Which simulated experiment to run.",
    choices: () =>
      PAGE_SCENARIO_NAMES.map((value) => ({ value, label: scenarioOf({ scenario: value }).title })),
  },
  drawing: {
    kind: "text",
    default: FIRST_DRAWING,
    label: "Drawing",
    help: "Where each treatment is best, and by how much, in the experiment that you draw.",
    valid: (text) => readDrawing(text) !== undefined,
  },
  perArm: {
    ...COUNT,
    default: 1000,
    label: "People per treatment",
    help: "How many people get each treatment in the experiment that the forests learn from.",
    stops: () => SIZES,
  },
  effect: {
    ...TIMES,
    default: 1,
    label: "Effect size",
    help: "Multiplies the differences between the treatments.",
    stops: () => steps(0, 3, 0.1),
    idle: unlessKnob("effect", "This experiment has no effect to scale."),
  },
  noise: {
    ...TIMES,
    default: 1,
    label: "Noise",
    help: "Multiplies how far each person’s response strays from its expected value.",
    stops: () => steps(0, 3, 0.1),
    idle: unlessKnob("noise", "A yes or a no has no noise to scale."),
  },
  outliers: {
    ...PERCENT,
    default: 0,
    label: "Outliers",
    help: "The share of people whose response gets a huge shock, up or down, which leaves the truth as it is.",
    stops: () => steps(0, 0.1, 0.005),
    idle: unlessKnob("outliers", "A yes or a no cannot be an outlier."),
  },
  controlShare: {
    ...PERCENT,
    default: null,
    automatic: (settings) => 1 / scenarioOf(settings).arms.length,
    label: "Control’s share",
    help: "The share of everyone who gets the control; the other treatments split the rest.",
    stops: (settings) =>
      [...new Set([...steps(0.05, 0.95, 0.05), 1 / scenarioOf(settings).arms.length])].toSorted(
        (a, b) => a - b,
      ),
  },
  shared: {
    ...TIMES,
    default: 1,
    label: "Shared term",
    term: "f",
    help: "Multiplies the part of the response that all treatments share, which hides their differences.",
    stops: () => steps(0, 5, 0.25),
    idle: unlessKnob("shared", "Only the 50-feature experiment has this term."),
  },
  seed: {
    ...COUNT,
    default: 1,
    label: "Data seed",
    help: "Fixes who takes part and how they respond.",
    stops: () => [0, LARGEST_SEED],
  },
  repeats: {
    ...COUNT,
    default: 20,
    label: "Repeated samples",
    help: "How many times the whole experiment is run afresh, to draw the bands and intervals.",
    stops: () => [1, 2, 3, 5, 10, 20, 30, 50, 75, 100],
  },
} satisfies Record<string, Setting>;
