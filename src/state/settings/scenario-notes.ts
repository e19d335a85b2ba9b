import type { Scenario } from "../../core/scenarios/scenario.ts";
import { scenarioOf, type PageScenarioName, type PopulationSpec } from "../../compute/simulation/specs.ts";
import type { Settings } from "./settings.ts";

export type ScenarioNote = {
  title: string;
  about: string;
  /** What the response measures, for an axis. */
  unit: string;
  /** The features that the maps open on. Default: the first two. */
  axes?: [string, string];
  /** The unit of arms that are amounts. */
  armPrefix?: string;
  /** Where the paper's settings differ from the defaults. */
  paper?: Partial<Settings>;
};

const RESPONSE = "Response per person";

export const SCENARIO_NOTES: Record<PageScenarioName, ScenarioNote> = {
  "2d": { title: "The paper’s 2D example", about: "The best treatment flips at x1 = 50.", unit: RESPONSE },
  "50d": {
    title: "The paper’s 50 features",
    about: "Four treatments. Our own coefficients stand in for those of the shared term f.",
    unit: RESPONSE,
  },
  boarding: {
    title: "Priority boarding",
    about: "Charge €5 or €7? The airline’s own data is private.",
    unit: "Revenue per person, €",
    axes: ["daysAhead", "farePerPerson"],
    armPrefix: "€",
    paper: { rho: 0.45, minSplit: 5, mtry: 3 },
  },
  diagonal: {
    title: "Diagonal",
    about: "A slanted boundary, which trees must build from steps.",
    unit: RESPONSE,
  },
  checkerboard: { title: "Checkerboard", about: "Neither feature says anything on its own.", unit: RESPONSE },
  "three-arms": { title: "Three treatments", about: "Each is best somewhere.", unit: RESPONSE },
  conversions: {
    title: "Rare conversions",
    about: "A yes or a no, and few say yes.",
    unit: "Conversions per person",
  },
  "no-effect": {
    title: "No effect",
    about: "The treatments are the same, so any pattern is luck.",
    unit: RESPONSE,
  },
  discount: {
    title: "The lessons’ shop",
    about: "Who should get a discount?",
    unit: "Spending per person, €",
  },
  drawn: {
    title: "Draw your own truth",
    about: "Paint on the first map, and watch the forests try to find it.",
    unit: RESPONSE,
  },
};

const ARM_LABELS = new WeakMap<Scenario, readonly string[]>();

/** The arms as the page names them. */
export function armLabels(population: Pick<PopulationSpec, "scenario" | "drawing">): readonly string[] {
  const scenario = scenarioOf(population);
  const { armPrefix = "" } = SCENARIO_NOTES[population.scenario];
  if (!ARM_LABELS.has(scenario))
    ARM_LABELS.set(
      scenario,
      scenario.arms.map((arm) => armPrefix + arm),
    );
  return ARM_LABELS.get(scenario)!;
}
