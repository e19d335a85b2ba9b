import type { Condition, TreeNode } from "../../../compute/teaching/tree-outline.ts";
import type { Scenario, UniformFeature } from "../../../core/scenarios/scenario.ts";
import { armLabels, responseUnit, scenarioOf } from "../../../compute/simulation/specs.ts";
import { decimalsFor, fixed } from "../../../core/format.ts";
import { simulationOf } from "../../../state/playground/simulation-spec.ts";
import type { Settings } from "../../../state/settings/settings.ts";

/** The names, axes and number format with which the pictures show a scenario. */
export type ScenarioDisplay = {
  scenario: Scenario;
  arms: readonly string[];
  /** The map's features, by number and in full. */
  x: number;
  y: number;
  axes: [UniformFeature, UniformFeature];
  unit: string;
  /** A response, or a difference of two, with the digits that its noise allows. */
  amount: (value: number) => string;
};

export function displayOf(settings: Settings): ScenarioDisplay {
  const scenario = scenarioOf(settings);
  const { x, y } = simulationOf(settings).map;
  const decimals = scenario.noiseScale > 0 ? decimalsFor(scenario.noiseScale / 400) : 3;
  return {
    scenario,
    arms: armLabels(settings),
    x,
    y,
    axes: [scenario.features[x], scenario.features[y]],
    unit: responseUnit(settings),
    amount: (value) => (Number.isNaN(value) ? "none" : fixed(value, decimals)),
  };
}

function thresholdText({ low, high }: UniformFeature, threshold: number): string {
  return fixed(threshold, decimalsFor((high - low) / 200));
}

export function conditionText({ features }: Scenario, condition: Condition): string {
  const feature = features[condition.feature];
  if ("threshold" in condition)
    return `${feature.name} ${condition.left ? "≤" : ">"} ${thresholdText(feature, condition.threshold)}`;
  const { levels } = condition;
  return `${feature.name} is ${levels.length > 3 ? `${levels[0]} or ${levels.length - 1} others` : levels.join(" or ")}`;
}

/** Who is in a node. A condition that a later one tightens is left out. */
export function nodeName(scenario: Scenario, { conditions }: TreeNode): string {
  const kind = (condition: Condition): string =>
    `${condition.feature} ${"left" in condition && condition.left}`;
  const binding = conditions.filter(
    (condition, at) => !conditions.slice(at + 1).some((later) => kind(later) === kind(condition)),
  );
  return binding.map((condition) => conditionText(scenario, condition)).join(", ") || "Everyone";
}
