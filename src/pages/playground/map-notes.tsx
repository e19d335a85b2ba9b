import { type ReactElement, useMemo } from "react";
import { percent } from "../../charts/format.ts";
import type { DataModel } from "../../core/scenarios/model.ts";
import { heldValues } from "../../compute/simulation/grid.ts";
import type { Dots } from "../../compute/simulation/sample-views.ts";
import { isForest, modelOf } from "../../compute/simulation/specs.ts";
import type { Plan } from "../../state/playground/plan.ts";
import { useSettings } from "../../state/settings/playground-settings.ts";

import { Control } from "./setting-control.tsx";

function heldFeatures(model: DataModel, { x, y }: Plan["map"]): { name: string; value: string }[] {
  const values = heldValues(model);
  return model.features
    .map(({ name, levels }, at) => ({
      name,
      value: levels?.[values[at]] ?? String(+values[at].toPrecision(2)),
    }))
    .filter((_, at) => at !== x && at !== y);
}

/** What a reader must know to read the maps, and the choice of their axes. */
export function MapNotes({ plan, dots }: { plan: Plan; dots?: Dots }): ReactElement {
  const embed = useSettings((settings) => settings.embed);
  const model = modelOf(plan.sample.world);
  const held = useMemo(() => heldFeatures(model, plan.map), [model, plan.map]);

  const notes: string[] = [];
  if (held.length === 0)
    notes.push(`Sample ${plan.shown + 1} of ${plan.repeats}. Pick a small map to bring up another.`);
  else if (held.every(({ value }) => value === held[0].value))
    notes.push(`The other ${held.length} are held at ${held[0].value}.`);
  else notes.push(`Held at ${held.map(({ name, value }) => `${name} ${value}`).join(", ")}.`);
  if (plan.contenders.some(({ settings }) => isForest(settings) && settings.splits === "fast"))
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
