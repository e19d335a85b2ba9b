import type { ForestMethod } from "../../core/forest/settings.ts";
import type { PageScenarioName } from "../../compute/simulation/specs.ts";

export type MapView = "advice" | "effect" | "loss" | "agreement";

/** The whole state of the playground. Each name is also its parameter in a link; `null` means automatic. */
export type Settings = {
  scenario: PageScenarioName;
  drawing: string;
  perArm: number;
  effect: number;
  noise: number;
  outliers: number;
  controlShare: number | null;
  shared: number;
  seed: number;
  repeats: number;

  minSplit: number;
  rho: number;
  ntree: number;
  mtry: number | null;
  alpha: number;
  pi: number;
  nReg: number;
  linked: boolean;
  ctsMinSplit: number;
  ctsNtree: number;
  ctsMtry: number | null;
  ctsNReg: number;
  ctsAlpha: number;
  ctsPi: number;
  leaves: "mean" | "inherited";
  centre: boolean;
  rivals: string[];
  splits: "auto" | "exact" | "fast";
  forestSeed: number;

  view: MapView;
  boundary: boolean;
  rows: boolean;
  x: string | null;
  y: string | null;
  arm: string | null;
  sample: number;
  along: "x" | "y";
  slice: number;
  curves: "truth" | "test";
  testSize: number;
  treated: number;
  sweep: string;

  inside: "closed" | "tree" | "split" | "outlier" | "votes";
  forest: ForestMethod;
  tree: number;
  node: number;
  cut: string | null;
  pointX: number | null;
  pointY: number | null;
  pull: number;

  embed: boolean;
  controls: string[];
  charts: string[];
};

export type SettingName = keyof Settings;
