import { armLabels, scenarioOf } from "../../compute/simulation/specs.ts";
import { type Choice, COUNT, labelled, PERCENT, type Setting, type Settings, steps } from "./settings.ts";
import { DATA_SETTINGS, SIZES } from "./data-settings.ts";
import { FOREST_SETTINGS } from "./forest-settings.ts";

const MODEL_SETTINGS: Record<string, Setting> = { ...DATA_SETTINGS, ...FOREST_SETTINGS };
const SEEDS = ["seed", "forestSeed"];

export function fullLabel({ label, term }: Pick<Setting, "label" | "term">): string {
  return term ? `${label} (${term})` : label;
}

function settingChoices(wanted: (name: string, setting: Setting) => boolean): Choice[] {
  return Object.entries(MODEL_SETTINGS)
    .filter(([name, setting]) => !SEEDS.includes(name) && wanted(name, setting))
    .map(([value, setting]) => ({ value, label: fullLabel(setting) }));
}

function named(names: string[]): Choice[] {
  return names.map((name) => ({ value: name, label: name }));
}

function featureNames(settings: Settings): string[] {
  return scenarioOf(settings).features.map(({ name }) => name);
}

/** The names of the features across and up the maps, which always differ. */
export function axisNames(settings: Settings): [string, string] {
  const usual = scenarioOf(settings).axes ?? featureNames(settings);
  const x = settings.x ?? usual.find((name) => name !== settings.y)!;
  return [x, settings.y ?? (usual[1] === x ? usual[0] : usual[1])];
}

export const VIEW_SETTINGS = {
  view: {
    kind: "choice",
    default: "advice",
    label: "Maps show",
    help: "What the colours of the maps stand for.",
    choices: labelled({ advice: "Advice", effect: "Effect", loss: "Loss", agreement: "Agreement" }),
  },
  boundary: {
    kind: "flag",
    default: true,
    label: "True boundary",
    help: "Dashes mark where the best treatment changes.",
  },
  rows: {
    kind: "flag",
    default: false,
    label: "Training people",
    help: "Marks the people that the forests learned from.",
  },
  x: {
    kind: "choice",
    default: null,
    automatic: (settings) => axisNames(settings)[0],
    label: "Across",
    help: "The feature that runs across the maps.",
    choices: (settings) => named(featureNames(settings)),
  },
  y: {
    kind: "choice",
    default: null,
    automatic: (settings) => axisNames(settings)[1],
    label: "Up",
    help: "The feature that runs up the maps.",
    choices: (settings) => named(featureNames(settings).filter((name) => name !== settings.x)),
  },
  arm: {
    kind: "choice",
    default: null,
    automatic: (settings) => scenarioOf(settings).arms[1],
    label: "Effect of",
    help: "The treatment that is compared with the control.",
    choices: (settings) =>
      scenarioOf(settings)
        .arms.map((value, arm) => ({ value, label: armLabels(settings)[arm] }))
        .slice(1),
  },
  sample: {
    ...COUNT,
    default: 1,
    label: "Sample",
    help: "Which of the repeated samples the large maps show.",
    stops: ({ repeats }) => steps(1, repeats, 1),
  },
  along: {
    kind: "choice",
    default: "x",
    label: "Along",
    help: "The feature along which the effect is drawn.",
    choices: (settings) =>
      axisNames(settings).map((label, axis) => ({ value: axis === 0 ? "x" : "y", label })),
  },
  slice: {
    ...PERCENT,
    default: 0.25,
    label: "Slice at",
    help: "Where the maps’ other feature is held while the effect is drawn.",
    stops: () => steps(0, 1, 0.05),
  },
  curves: {
    kind: "choice",
    default: "truth",
    label: "Scored by",
    help: "Score the curves by the truth, or as a real test on held-out people would.",
    choices: labelled({ truth: "The truth", test: "A held-out test" }),
  },
  testSize: {
    ...COUNT,
    default: 4000,
    label: "Test people per treatment",
    help: "How many fresh people get each treatment in the held-out test.",
    stops: () => SIZES,
    idle: ({ curves }) => curves !== "test" && "The curves are scored by the truth.",
  },
  treated: {
    ...PERCENT,
    default: 1,
    label: "Advice followed for",
    help: "Only this share, those with the largest predicted uplift, get their advised treatment.",
    stops: () => steps(0, 1, 0.01),
  },
  sweep: {
    kind: "choice",
    default: "minSplit",
    label: "Sweep over",
    help: "The setting that the sweep varies.",
    choices: () => settingChoices((name, { kind }) => kind === "number" && name !== "repeats"),
  },
  compare: {
    kind: "choice",
    default: "closed",
    label: "Compare",
    help: "Which comparison is open.",
    choices: labelled({ closed: "Closed", ladder: "CTS to UCTS" }),
  },
  embed: {
    kind: "flag",
    default: false,
    label: "Embed",
    help: "Shows only the charts and the chosen controls.",
  },
  controls: {
    kind: "list",
    default: [],
    label: "Controls",
    help: "The controls that an embedded playground keeps.",
    choices: () => [
      ...settingChoices((_, { kind }) => kind !== "list" && kind !== "text"),
      { value: "view", label: "What the maps show" },
    ],
  },
  charts: {
    kind: "list",
    default: [],
    label: "Charts",
    help: "The charts that an embedded playground keeps; with none chosen, all of them.",
    // The catalogue of charts belongs to the page, which offers their names and checks them.
  },
} satisfies Record<string, Setting>;
