import type { ForestSettings } from "../forest/settings.ts";
import type { Random } from "../random.ts";
import type { Feature } from "../table/features.ts";

/** The playground's sliders. At their defaults the paper's scenarios are exact. */
export type Knobs = {
  /** Multiplies the differences between arms. Default 1. */
  effect?: number;
  /** Multiplies each response's distance from its expected value. Default 1. */
  noise?: number;
  /** The share of rows that get a large shock, up or down with equal chance. Default 0. */
  outliers?: number;
  /** The control's share of all rows; the other arms split the rest. Default: equal arms. */
  controlShare?: number;
  /** Multiplies the term f that all arms of `50d` share. Default 1. */
  shared?: number;
};

export type Strengths = Required<Omit<Knobs, "controlShare">>;

export const DEFAULT_STRENGTHS: Strengths = { effect: 1, noise: 1, outliers: 0, shared: 1 };

/**
 * Uniform from `low` to `high`; where the scenario draws its own rows, the range worth showing.
 * A categorical feature's levels are the whole numbers below `high`.
 */
export type UniformFeature = Feature & { low: number; high: number };

/** How the pages present a scenario. */
export type Presentation = {
  title: string;
  /** A sentence or two, under the picker. */
  about: string;
  /** What the response measures, for an axis. Default: "Response per person". */
  unit?: string;
  /** The features that the maps open on. Default: the first two. */
  axes?: [string, string];
  /** Default: the arms' names. */
  armLabels?: string[];
  /** Where the paper's settings differ from the defaults. */
  paperSettings?: Partial<Pick<ForestSettings, "rho" | "minSplit" | "mtry">>;
};

/** A data model whose truth is known. `x` is one row of coded features. */
export type Scenario = Presentation & {
  features: UniformFeature[];
  /** Draws one row into `x`, where the features are not independent and uniform. */
  drawRow?: (x: Float64Array, random: Random) => void;
  arms: string[];
  /** The strengths that change this scenario. */
  knobs: (keyof Strengths)[];
  /** The typical size of the noise, which sets the size of outliers. */
  noiseScale: number;
  /** Writes each arm's expected response into `means`. */
  expect: (x: Float64Array, strengths: Strengths, means: Float64Array) => void;
  /** One response. It takes the same number of draws whatever the strengths, so a slider keeps the people. */
  respond: (x: Float64Array, arm: number, mean: number, strengths: Strengths, random: Random) => number;
};

export function numericFeatures(count: number, high: number): UniformFeature[] {
  return Array.from({ length: count }, (_, index) => ({ name: `x${index + 1}`, low: 0, high }));
}

export function armNames(count: number): string[] {
  return Array.from({ length: count }, (_, index) => `T${index + 1}`);
}

/** The coded value at a position from 0 to 1 along a feature. */
export function valueAt({ low, high, levels }: UniformFeature, position: number): number {
  const value = low + position * (high - low);
  return levels ? Math.min(levels.length - 1, Math.floor(value)) : value;
}
