import { Runner } from "../runner.ts";
import { playgroundLink, readQuery } from "../settings/link.ts";
import type { SettingName, Settings } from "../settings/settings.ts";
import { MODEL_SETTING_NAMES } from "../settings/view-settings.ts";
import { type Comparison, comparisonBeside, type ComparisonSpec, runComparison } from "./comparison.ts";
import { mapKey, type MethodSpec, simulationOf, type SimulationSpec } from "./simulation-spec.ts";

/** A pin keeps the two forests. Its samples are counted as the present ones are, so that they pair up. */
export const PINNED_NAMES: SettingName[] = MODEL_SETTING_NAMES.filter(
  (name) => !["scenario", "repeats", "rivals", "centre"].includes(name),
);

export type Pinned = Comparison<MethodSpec>;

export const pinnedSimulation: Runner<ComparisonSpec<MethodSpec>, { comparison: Pinned }> = new Runner(
  runComparison,
);

/** The `pin` that keeps these settings. It always names the scenario, so that a pin at the defaults is not empty. */
export function pinOf(settings: Settings): string {
  const link = playgroundLink(Object.fromEntries(PINNED_NAMES.map((name) => [name, settings[name]])));
  return [`scenario=${settings.scenario}`, ...link.split("?").slice(1)].join("&");
}

export function pinnedSettings({ pin }: Settings): Settings {
  return readQuery(pin).settings;
}

/** The pinned data and forests, looked at as the present ones are. Absent where the two cannot share a chart. */
export function pinnedView(settings: Settings): Settings | undefined {
  if (!settings.pin) return undefined;
  const before = pinnedSettings(settings);
  if (before.scenario !== settings.scenario) return undefined;
  const { repeats, sample, x, y, curves, testSize, qini, sweep } = settings;
  const view = { ...before, repeats, sample, x, y, curves, testSize, qini, sweep, rivals: [], centre: false };
  return mapKey(simulationOf(view)) === mapKey(simulationOf(settings)) ? view : undefined;
}

export function pinSpecOf(settings: Settings): ComparisonSpec<MethodSpec> | undefined {
  const view = pinnedView(settings);
  const simulation = view && simulationOf(view);
  return simulation && { simulation, rules: simulation.methods };
}

/** The pin's results, if they can be drawn beside those of `simulation`. */
export function usePinned(simulation: SimulationSpec): Pinned | undefined {
  return pinnedSimulation.use((state) => comparisonBeside(state, simulation));
}
