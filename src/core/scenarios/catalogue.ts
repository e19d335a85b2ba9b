import { boarding } from "./boarding.ts";
import { checkerboard } from "./checkerboard.ts";
import { conversions } from "./conversions.ts";
import { diagonal } from "./diagonal.ts";
import { noEffect } from "./no-effect.ts";
import { paper2d } from "./paper-2d.ts";
import { paper50d } from "./paper-50d.ts";
import { threeArms } from "./three-arms.ts";

/** Each scenario under its name in `simulate` and in links. The playground's picker has them in this order. */
export const SCENARIOS = {
  "2d": paper2d,
  "50d": paper50d,
  boarding,
  diagonal,
  checkerboard,
  "three-arms": threeArms,
  conversions,
  "no-effect": noEffect,
};

export type ScenarioName = keyof typeof SCENARIOS;

export const SCENARIO_NAMES = Object.keys(SCENARIOS) as ScenarioName[];
