import { armLabels, scenarioOf } from "../../compute/simulation/specs.ts";
import {
  type Choice,
  COUNT,
  labelled,
  PERCENT,
  type Setting,
  type SettingName,
  type Settings,
  steps,
} from "./settings.ts";
import { DATA_SETTINGS, SIZES } from "./data-settings.ts";
import { FOREST_SETTINGS, methodIdle } from "./forest-settings.ts";

const MODEL_SETTINGS: Record<string, Setting> = { ...DATA_SETTINGS, ...FOREST_SETTINGS };
/** The settings of the data and the methods, as against those of the pictures. */
export const MODEL_SETTING_NAMES = Object.keys(MODEL_SETTINGS) as SettingName[];
const SEEDS = ["seed", "forestSeed"];

export function fullLabel({ label, term }: Pick<Setting, "label" | "term">): string {
  return term ? `${label} (${term})` : label;
}

function settingChoices(wanted: (name: string, setting: Setting) => boolean): Choice[] {
  return Object.entries(MODEL_SETTINGS)
    .filter(([name, setting]) => !SEEDS.includes(name) && wanted(name, setting))
    .map(([value, setting]) => ({ value, label: fullLabel(setting) }));
}

function sweptChoices(): Choice[] {
  return settingChoices((name, { kind }) => kind === "number" && name !== "repeats");
}

function methodChoices(settings: Settings): Choice[] {
  return [
    ...labelled({ ucts: "UCTS", cts: "CTS", centred: "Centred UCTS" })(),
    ...FOREST_SETTINGS.rivals.choices().filter(({ value }) => !methodIdle(value, settings)),
  ];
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
  single: {
    kind: "flag",
    default: false,
    label: "Bands from one experiment",
    help: "Adds the band that a single sample gives, and counts how often it holds the truth.",
  },
  curves: {
    kind: "choice",
    default: "truth",
    label: "Scored by",
    help: "Score the curves by the truth, or as a real test on held-out people would.",
    choices: labelled({ truth: "The truth", test: "A held-out test" }),
  },
  qini: {
    kind: "flag",
    default: false,
    label: "Qini curve",
    help: "Draws what treating the top people adds, against a random order, with the area between the two.",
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
    choices: sweptChoices,
  },
  compare: {
    kind: "choice",
    default: "closed",
    label: "Compare",
    help: "Which comparison is open.",
    choices: labelled({
      closed: "None",
      ladder: "CTS to UCTS",
      changes: "Who differs",
      wins: "Where each wins",
    }),
  },
  pin: {
    kind: "text",
    default: "",
    label: "Pin",
    help: "The settings of a result that is kept for comparison, as a link has them.",
    // The reader of links checks the settings themselves.
    valid: (text) => text.startsWith("scenario=") && !text.includes("pin="),
  },
  winsX: {
    kind: "choice",
    default: "minSplit",
    label: "Columns",
    help: "The setting that runs across the map of wins.",
    choices: sweptChoices,
  },
  winsY: {
    kind: "choice",
    default: null,
    automatic: (settings) =>
      ["noise", "perArm", "effect"].find(
        (name) => name !== settings.winsX && !MODEL_SETTINGS[name].idle?.(settings),
      )!,
    label: "Rows",
    help: "The setting that runs up the map of wins.",
    choices: ({ winsX }) => sweptChoices().filter(({ value }) => value !== winsX),
  },
  first: {
    kind: "choice",
    default: "ucts",
    label: "Method",
    help: "One side of the map of wins.",
    choices: methodChoices,
  },
  second: {
    kind: "choice",
    default: "cts",
    label: "Against",
    help: "The other side of the map of wins.",
    choices: methodChoices,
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
