import type { RivalOptions } from "../baselines/rivals.ts";
import type { ForestSettings } from "../forest/settings.ts";
import { DATA_MODELS, type Scenario } from "../scenarios/catalogue.ts";
import type { DataModel, Strengths } from "../scenarios/model.ts";

// A study is described by plain values, so that a description can cross to a worker and key a cache.

/** What is true. */
export type World = Strengths & { scenario: Scenario };

/** One training set from a world. */
export type SampleSpec = { world: World; perArm: number; controlShare?: number; seed: number };

export type ForestSpec = { sample: SampleSpec; settings: ForestSettings };

export type RivalSpec = { sample: SampleSpec; settings: RivalOptions };

/** A method with its settings, on one training set. */
export type RuleSpec = { sample: SampleSpec; settings: ForestSettings | RivalOptions };

export function isForest(settings: RuleSpec["settings"]): settings is ForestSettings {
  return "ntree" in settings;
}

/** Where a rule is looked at: on a map of two features, over the population, or on a held-out test. */
export type Probe =
  | { kind: "map"; x: number; y: number; side?: number }
  | { kind: "people" }
  | { kind: "test"; perArm: number };

export function modelOf({ scenario }: Pick<World, "scenario">): DataModel {
  return DATA_MODELS[scenario];
}

export function keyOf(...descriptions: unknown[]): string {
  return JSON.stringify(descriptions);
}

/** Forests that differ only in their number of trees share the trees that they have in common. */
export function treesKey({ sample, settings }: ForestSpec): string {
  return keyOf(sample, { ...settings, ntree: 0 });
}

export function cellCount({ world, perArm }: SampleSpec): { rows: number; features: number } {
  const { arms, features } = modelOf(world);
  return { rows: perArm * arms.length, features: features.length };
}
