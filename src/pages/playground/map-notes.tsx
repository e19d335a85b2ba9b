import { type ReactElement, useMemo } from "react";
import { percent } from "../../charts/format.ts";
import type { Scenario } from "../../core/scenarios/scenario.ts";
import { heldValues } from "../../compute/simulation/grid.ts";
import type { Dots } from "../../compute/simulation/sample-views.ts";
import { isForestSettings, scenarioOf } from "../../compute/simulation/specs.ts";
import type { SimulationSpec } from "../../state/playground/simulation-spec.ts";
import { useSettings } from "../../state/settings/playground-settings.ts";

import { Control } from "./setting-control.tsx";

function heldFeatures(
  scenario: Scenario,
  { x, y }: SimulationSpec["map"],
): { name: string; value: string }[] {
  const values = heldValues(scenario);
  return scenario.features
    .map(({ name, levels }, at) => ({
      name,
      value: levels?.[values[at]] ?? String(+values[at].toPrecision(2)),
    }))
    .filter((_, at) => at !== x && at !== y);
}

/** What a reader must know to read the maps, and the choice of their axes. */
export function MapNotes({ simulation, dots }: { simulation: SimulationSpec; dots?: Dots }): ReactElement {
  const embed = useSettings((settings) => settings.embed);
  const scenario = scenarioOf(simulation.sample.population);
  const held = useMemo(() => heldFeatures(scenario, simulation.map), [scenario, simulation.map]);

  const notes: string[] = [];
  if (held.length === 0)
    notes.push(
      `Sample ${simulation.shown + 1} of ${simulation.repeats}. Pick a small map to bring up another.`,
    );
  else if (held.every(({ value }) => value === held[0].value))
    notes.push(`The other ${held.length} are held at ${held[0].value}.`);
  else notes.push(`Held at ${held.map(({ name, value }) => `${name} ${value}`).join(", ")}.`);
  if (simulation.methods.some(({ settings }) => isForestSettings(settings) && settings.splits === "fast"))
    notes.push("Fast split search.");
  if (dots && dots.arm.length < dots.outOf)
    notes.push(`Dots show ${percent(dots.arm.length / dots.outOf)} of the people.`);
  return (
    <div className="map-notes">
      {!embed && held.length > 0 && (
        <div className="inline-controls">
          <Control name="x" />
          <Control name="y" />
        </div>
      )}
      <p>{notes.join(" ")}</p>
    </div>
  );
}
