import { type ReactElement, useMemo } from "react";
import { percent } from "../../charts/format.ts";
import type { DataModel } from "../../core/scenarios/model.ts";
import { heldValues } from "../../core/study/grid.ts";
import type { Dots } from "../../core/study/sample-views.ts";
import { isForest, modelOf } from "../../core/study/specs.ts";
import type { Plan } from "../../state/plan.ts";
import { useSettings } from "../../state/playground-settings.ts";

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
  const { treated, view, embed } = useSettings();
  const model = modelOf(plan.sample.world);
  const { arms } = model;
  const held = useMemo(() => heldFeatures(model, plan.map), [model, plan.map]);
  const values = new Set(held.map(({ value }) => value));
  const places = held.map(({ name, value }) => `${name} ${value}`);

  const notes: string[] = [];
  if (held.length > 0) {
    notes.push(
      values.size === 1
        ? `The other ${held.length} are held at ${[...values][0]}.`
        : `Held at ${places.join(", ")}.`,
    );
  }
  if (plan.contenders.some(({ settings }) => isForest(settings) && settings.splits === "fast"))
    notes.push("Fast split search.");
  if (treated < 1 && view === "advice")
    notes.push(`Pale: outside the top ${percent(treated)}, so left with ${arms[0]}.`);
  if (dots && dots.arm.length < dots.outOf)
    notes.push(`Dots: ${percent(dots.arm.length / dots.outOf)} of the people.`);
  if (notes.length === 0)
    notes.push(
      `Sample ${plan.shown + 1} of ${plan.repeats}. The small maps show the same forests on other samples; pick one to bring it up.`,
    );
  return (
    <div className="map-notes">
      {!embed && (held.length > 0 || arms.length > 2) && (
        <div className="inline-controls">
          {held.length > 0 && (
            <>
              <Control name="x" />
              <Control name="y" />
            </>
          )}
          {arms.length > 2 && view === "effect" && <Control name="arm" />}
        </div>
      )}
      <p>{notes.join(" ")}</p>
    </div>
  );
}
