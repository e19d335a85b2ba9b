import { format } from "d3-format";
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
  single: boolean;
  curves: "truth" | "test";
  testSize: number;
  treated: number;
  sweep: string;
  qini: boolean;
  compare: "closed" | "ladder" | "changes" | "wins";
  pin: string;
  winsX: string;
  winsY: string | null;
  first: string;
  second: string;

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

// Each setting has an entry of one of these kinds, which describes its control and its form in a link.

type Common<T> = {
  default: T;
  /** Plain words. */
  label: string;
  /** The paper's name for it. */
  term?: string;
  /** One sentence on what it does. */
  help: string;
  /** Why it has no effect under these settings, if it has none. */
  idle?: (settings: Settings) => string | false;
};

export type NumberSetting = Common<number | null> & {
  kind: "number";
  /** The slider's positions, rising. A link may give any value between the first and the last. */
  stops: (settings: Settings) => number[];
  whole: boolean;
  format: (value: number) => string;
  /** What `null` stands for. */
  automatic?: (settings: Settings) => number;
};

export type Choice = { value: string; label: string };

export type ChoiceSetting = Common<string | null> & {
  kind: "choice";
  choices: (settings: Settings) => Choice[];
  automatic?: (settings: Settings) => string;
};

export type FlagSetting = Common<boolean> & { kind: "flag" };

/** Without `choices` it takes any names, and whoever uses it checks them. */
export type ListSetting = Common<string[]> & { kind: "list"; choices?: (settings: Settings) => Choice[] };

/** Text that some other part of the page writes. It has no control of its own. */
export type TextSetting = Common<string> & { kind: "text"; valid: (text: string) => boolean };

export type Setting = TextSetting | NumberSetting | ChoiceSetting | FlagSetting | ListSetting;

export type NumberStyle = Pick<NumberSetting, "kind" | "whole" | "format">;

export const COUNT: NumberStyle = { kind: "number", whole: true, format: format(",") };
export const PERCENT: NumberStyle = {
  kind: "number",
  whole: false,
  format: (share) => `${+(100 * share).toFixed(1)}%`,
};

export function steps(first: number, last: number, step: number): number[] {
  const length = Math.round((last - first) / step) + 1;
  return Array.from({ length }, (_, index) => Number((first + index * step).toFixed(6)));
}

export function labelled(labels: Record<string, string>): () => Choice[] {
  return () => Object.entries(labels).map(([value, label]) => ({ value, label }));
}

export function allows(setting: Setting, value: unknown, settings: Settings): boolean {
  if (value === setting.default) return true;
  if (setting.kind === "flag") return typeof value === "boolean";
  if (setting.kind === "text") return typeof value === "string" && setting.valid(value);
  if (setting.kind === "number") {
    const stops = setting.stops(settings);
    if (typeof value !== "number" || (setting.whole && !Number.isInteger(value))) return false;
    return value >= stops[0] && value <= stops.at(-1)!;
  }
  const offered = (item: unknown): boolean =>
    setting.choices?.(settings).some((choice) => choice.value === item) ?? true;
  if (setting.kind === "choice") return offered(value);
  return Array.isArray(value) && value.every(offered) && new Set(value).size === value.length;
}

export function toText(value: unknown): string {
  return typeof value === "boolean" ? String(Number(value)) : String(value);
}

/** The value that a link's text stands for. It may still be one that the setting does not allow. */
export function fromText(setting: Setting, text: string): unknown {
  if (setting.kind === "flag")
    return ["1", "true"].includes(text) || (["0", "false"].includes(text) ? false : text);
  if (setting.kind === "number") return text.trim() === "" ? NaN : Number(text);
  if (setting.kind === "list") return text.split(",").filter((item) => item !== "");
  return text;
}
