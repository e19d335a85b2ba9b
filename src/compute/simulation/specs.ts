import type { ForestSettings } from "../../core/forest/settings.ts";
import type { OtherMethod } from "../../core/methods/catalogue.ts";
import { SCENARIOS } from "../../core/scenarios/catalogue.ts";
import type { Scenario, Strengths } from "../../core/scenarios/scenario.ts";
import { discount } from "./scenarios/discount.ts";
import { drawnScenario, FIRST_DRAWING, readDrawing } from "./scenarios/drawing.ts";
import { keyOf, memoised } from "./cache.ts";

// A simulation is described by plain values, so that a description can cross to a worker and key a cache.

/** The library's scenarios, and those that only the pages have. A drawn one is made from its drawing. */
const PAGE_SCENARIOS = { ...SCENARIOS, discount };

export type PageScenarioName = keyof typeof PAGE_SCENARIOS | "drawn";

export const PAGE_SCENARIO_NAMES = [...Object.keys(PAGE_SCENARIOS), "drawn"] as PageScenarioName[];

/** A scenario at some strengths. Only a drawn scenario has a drawing. */
export type PopulationSpec = Strengths & { scenario: PageScenarioName; drawing?: string };

/** One training set from a population. */
export type SampleSpec = { population: PopulationSpec; perArm: number; controlShare?: number; seed: number };

export type ForestSpec = { sample: SampleSpec; settings: ForestSettings };

type OtherOptions = { method: OtherMethod; seed: number };

export type OtherSpec = { sample: SampleSpec; settings: OtherOptions };

/** A method with its settings, on one training set. */
export type RuleSpec = { sample: SampleSpec; settings: ForestSettings | OtherOptions };

export function isForestSettings(settings: RuleSpec["settings"]): settings is ForestSettings {
  return "ntree" in settings;
}

/** Where a rule is looked at: on a map of two features, over the population, or on a held-out test. */
export type Query =
  | MapQuery
  | People
  /** The Qini curve on those people. It is asked for apart, as it costs a further sort. */
  | { kind: "qini"; of: People };

export type MapQuery = { kind: "map"; x: number; y: number; side?: number };

type People = { kind: "people" } | { kind: "test"; perArm: number };

/** A place on the map of features `x` and `y`, whose sides run from 0 to 1. */
export type Point = { x: number; y: number; u: number; v: number };

const scenarioOfDrawing = memoised(8, (text: string) => drawnScenario(readDrawing(text)!));

export type NamesScenario = Pick<PopulationSpec, "scenario" | "drawing">;

export function scenarioOf({ scenario, drawing = FIRST_DRAWING }: NamesScenario): Scenario {
  return scenario === "drawn" ? scenarioOfDrawing(drawing) : PAGE_SCENARIOS[scenario];
}

export function armLabels(population: NamesScenario): readonly string[] {
  const scenario = scenarioOf(population);
  return scenario.armLabels ?? scenario.arms;
}

export function responseUnit(population: NamesScenario): string {
  return scenarioOf(population).unit ?? "Response per person";
}

/** Forests that differ only in their number of trees share the trees that they have in common. */
export function treesKey({ sample, settings }: ForestSpec): string {
  return keyOf(sample, { ...settings, ntree: 0 });
}

/** Only a held-out test depends on more than the population. */
export function pointsKey(query: Query, sample: SampleSpec): string {
  return keyOf(
    query,
    (query.kind === "qini" ? query.of : query).kind === "test" ? sample : sample.population,
  );
}

export function sampleShape({ population, perArm }: SampleSpec): { rows: number; features: number } {
  const { arms, features } = scenarioOf(population);
  return { rows: perArm * arms.length, features: features.length };
}
