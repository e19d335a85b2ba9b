import { LRUCache } from "lru-cache";
import type { RivalOptions } from "../../core/methods/rivals.ts";
import type { ForestSettings } from "../../core/forest/settings.ts";
import { DATA_MODELS, type Scenario, SCENARIOS } from "../../core/scenarios/catalogue.ts";
import { discount } from "../../core/scenarios/discount.ts";
import { drawnModel, FIRST_DRAWING, readDrawing } from "../../core/scenarios/drawing.ts";
import type { DataModel, Strengths } from "../../core/scenarios/model.ts";

// A study is described by plain values, so that a description can cross to a worker and key a cache.

/** The library's scenarios, the lessons' shop, and a truth that the user has drawn. */
export type StudyScenario = Scenario | "discount" | "drawn";

export const STUDY_SCENARIOS: StudyScenario[] = [...SCENARIOS, "discount", "drawn"];

/** What is true. Only a drawn world has a drawing. */
export type World = Strengths & { scenario: StudyScenario; drawing?: string };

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

/** A place on the map of features `x` and `y`, whose sides run from 0 to 1. */
export type Point = { x: number; y: number; u: number; v: number };

const drawnModels = new LRUCache<string, DataModel>({
  max: 8,
  memoMethod: (text) => drawnModel(readDrawing(text)!),
});

export function modelOf({
  scenario,
  drawing = FIRST_DRAWING,
}: Pick<World, "scenario" | "drawing">): DataModel {
  if (scenario === "drawn") return drawnModels.memo(drawing);
  return scenario === "discount" ? discount : DATA_MODELS[scenario];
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
