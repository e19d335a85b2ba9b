import { boarding } from "./boarding.ts";
import type { Scenario } from "./scenario.ts";
import { paper2d } from "./paper-2d.ts";
import { paper50d } from "./paper-50d.ts";
import { checkerboard, conversions, diagonal, noEffect, threeArms } from "./teaching.ts";

export type ScenarioName =
  "2d" | "50d" | "boarding" | "diagonal" | "checkerboard" | "three-arms" | "conversions" | "no-effect";

export const SCENARIOS: Record<ScenarioName, Scenario> = {
  "2d": paper2d,
  "50d": paper50d,
  boarding,
  diagonal,
  checkerboard,
  "three-arms": threeArms,
  conversions,
  "no-effect": noEffect,
};

export const SCENARIO_NAMES = Object.keys(SCENARIOS) as ScenarioName[];
