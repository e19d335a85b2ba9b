import { scenarioOf } from "../../compute/simulation/specs.ts";
import { defaultMtry, defaultSettings } from "../../core/forest/variants.ts";
import type { OtherMethod } from "../../core/methods/catalogue.ts";
import { METHOD_DESCRIPTIONS, OTHER_METHODS } from "../../core/methods/descriptions.ts";
import {
  COUNT,
  labelled,
  type NumberSetting,
  PERCENT,
  type Setting,
  type Settings,
  steps,
} from "./settings.ts";
import { LARGEST_SEED } from "./data-settings.ts";

const UCTS = defaultSettings("ucts", 1);
const CTS = defaultSettings("cts", 1);

/** The settings that CTS takes from UCTS until they are unlinked, and the names of its own copies. */
export const CTS_COPIES = {
  minSplit: "ctsMinSplit",
  ntree: "ctsNtree",
  mtry: "ctsMtry",
  nReg: "ctsNReg",
} as const;

function featureCount(settings: Settings): number {
  return scenarioOf(settings).features.length;
}

function whenOneFeatureIsTried(mtry: number | null, settings: Settings): string | false {
  return (mtry ?? defaultMtry(featureCount(settings))) === 1 && "It has no effect while mtry is 1.";
}

const minSplit: NumberSetting = {
  ...COUNT,
  default: UCTS.minSplit,
  label: "Smallest group",
  term: "min_split",
  help: "A tree stops splitting where every treatment has fewer people than this.",
  stops: () => [
    1, 2, 3, 5, 7, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 120, 160, 200, 240, 320, 480, 640, 960, 1280,
    2000,
  ],
};

const ntree: NumberSetting = {
  ...COUNT,
  default: UCTS.ntree,
  label: "Trees",
  term: "ntree",
  help: "How many trees the forest averages: more are smoother, and slower.",
  stops: () => [1, 2, 3, 5, 10, 20, 30, 50, 100, 150, 200, 300, 400, 600, 800, 1000],
};

const mtry: NumberSetting = {
  ...COUNT,
  default: null,
  automatic: (settings) => defaultMtry(featureCount(settings)),
  label: "Features tried",
  term: "mtry",
  help: "How many features, drawn at random, compete for each split.",
  stops: (settings) => steps(1, featureCount(settings), 1),
};

const nReg: NumberSetting = {
  ...COUNT,
  whole: false,
  default: UCTS.nReg,
  label: "Shrinkage",
  term: "n_reg",
  help: "While splits are scored, a group’s estimate is pulled towards its parent’s as if by this many people.",
  stops: () => [0, 1, 2, 5, 10, 20, 50, 100, 200, 500],
};

const alpha: NumberSetting = {
  ...PERCENT,
  default: UCTS.alpha,
  label: "Smallest side",
  term: "alpha",
  help: "A split must leave at least this share of its people on each side.",
  stops: () => [0, 0.01, 0.02, ...steps(0.05, 0.45, 0.05)],
};

const pi: NumberSetting = {
  ...PERCENT,
  default: UCTS.pi,
  label: "Random feature",
  term: "pi",
  help: "The chance that a split must use one feature drawn at random, so that none is ignored for ever.",
  stops: () => steps(0, 1, 0.05),
  idle: (settings) => whenOneFeatureIsTried(settings.mtry, settings),
};

function forCts(setting: NumberSetting): NumberSetting {
  const label = `CTS ${setting.label.toLowerCase()}`;
  return { ...setting, label, idle: ({ linked }) => linked && "CTS shares this setting with UCTS." };
}

/** Why a method cannot run on the chosen experiment, if it cannot. */
export function methodIdle(method: string, settings: Pick<Settings, "scenario">): string | false {
  const buyOrNot = !scenarioOf(settings).knobs.includes("noise");
  return (
    !!METHOD_DESCRIPTIONS[method as OtherMethod].needsPurchases &&
    !buyOrNot &&
    "It needs a buy or no-buy response."
  );
}

export const FOREST_SETTINGS = {
  minSplit,
  rho: {
    ...PERCENT,
    default: UCTS.rho,
    label: "People who split",
    term: "rho",
    help: "The share of people who choose a UCTS tree’s splits; the others fill its leaves.",
    stops: () => steps(0.05, 0.95, 0.05),
  },
  ntree,
  mtry,
  alpha,
  pi,
  nReg,
  linked: {
    kind: "flag",
    default: true,
    label: "Share settings with UCTS",
    help: "CTS uses the same min_split, ntree, mtry and n_reg as UCTS.",
  },
  ctsMinSplit: forCts(minSplit),
  ctsNtree: forCts(ntree),
  ctsMtry: forCts(mtry),
  ctsNReg: forCts(nReg),
  ctsAlpha: { ...forCts(alpha), default: CTS.alpha, idle: undefined },
  ctsPi: {
    ...forCts(pi),
    default: CTS.pi,
    idle: (settings) => whenOneFeatureIsTried(settings.linked ? settings.mtry : settings.ctsMtry, settings),
  },
  leaves: {
    kind: "choice",
    default: CTS.leaves,
    label: "CTS leaves",
    help: "A leaf predicts its own people’s mean, or keeps the estimate from growing, which a small group inherits.",
    choices: labelled({ mean: "Means", inherited: "Inherited" }),
  },
  centre: {
    kind: "flag",
    default: false,
    label: "Centred UCTS (our addition)",
    help: "Adds a UCTS that first removes what the features predict whatever the treatment, if that is enough to matter.",
  },
  rivals: {
    kind: "list",
    default: [],
    label: "Rivals",
    help: "The methods that the paper compares with, those that the field uses today, and a blend. Each sets itself up on every sample.",
    choices: () => OTHER_METHODS.map((value) => ({ value, label: METHOD_DESCRIPTIONS[value].title })),
  },
  splits: {
    kind: "choice",
    default: "auto",
    label: "Split search",
    help: "Exact tries every threshold, and fast tries the edges of 63 bins; automatic is fast on large data.",
    choices: labelled({ auto: "Automatic", exact: "Exact", fast: "Fast" }),
  },
  forestSeed: {
    ...COUNT,
    default: UCTS.seed,
    label: "Forest seed",
    help: "Fixes the random draws of the trees, and leaves the data alone.",
    stops: () => [0, LARGEST_SEED],
  },
} satisfies Record<string, Setting>;
