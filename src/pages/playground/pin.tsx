import { type ReactElement, useLayoutEffect, useMemo } from "react";
import { METHOD_STYLES, type MethodStyle } from "../../charts/palette.ts";
import type { Series } from "../../charts/series.ts";
import { listed } from "../../core/format.ts";
import type { MethodId } from "../../state/playground/simulation-spec.ts";
import type { Scored } from "../../state/playground/simulation.ts";
import {
  type Pinned,
  PINNED_NAMES,
  pinnedSettings,
  pinnedSimulation,
  pinOf,
  pinSpecOf,
} from "../../state/playground/pin.ts";
import { useBusyWhile } from "../../state/runner.ts";
import { changeSettings, useSettings } from "../../state/settings/playground-settings.ts";
import { SETTINGS, valueOf } from "../../state/settings/setting-table.ts";
import type { SettingName, Settings } from "../../state/settings/settings.ts";
import { Button } from "../../ui/button.tsx";
import { showComparison } from "./show-comparison.ts";

const MOST_CHANGES_NAMED = 3;

/** Keeps the pin's results up to date while the playground is shown. */
export function useFollowPin(settings: Settings): void {
  const spec = useMemo(() => pinSpecOf(settings), [settings]);
  useLayoutEffect(() => (spec ? pinnedSimulation.request(spec) : pinnedSimulation.cancel()), [spec]);
  useLayoutEffect(() => () => pinnedSimulation.cancel(), []);
  useBusyWhile(pinnedSimulation.use(({ status }) => status === "running"));
}

export function ghostStyle(id: MethodId): MethodStyle {
  return { ...METHOD_STYLES[id], label: `${METHOD_STYLES[id].label} pinned` };
}

/** A faint line for each pinned forest, from its results on all the samples or on the shown one. */
export function ghostsOf(
  pinned: Pinned | undefined,
  points: (samples: Scored[], shown: Scored) => Series["points"],
): Series[] {
  return (
    pinned?.spec.rules.map(({ id }, rule) => ({
      ...ghostStyle(id),
      points: points(
        pinned.samples.map((sample) => sample[rule]),
        pinned.shown[rule],
      ),
    })) ?? []
  );
}

/** What has moved since the pin. */
export function pinNote(settings: Settings, subject: string = "Dotted lines are"): string {
  if (!pinSpecOf(settings)) return "The pin belongs to another experiment, so it is not drawn.";
  const before = pinnedSettings(settings);
  const told = (name: SettingName): string => {
    const setting = SETTINGS[name];
    if (setting.kind !== "number") return `“${setting.label}” was different`;
    return `“${setting.label}” was ${setting.format(valueOf(name, before) as number)}`;
  };
  const moved = PINNED_NAMES.filter((name) => before[name] !== settings[name]).map(told);
  if (moved.length === 0)
    return "Pinned. Now move a slider: this result stays on the charts as dotted lines.";
  const more = moved.length > MOST_CHANGES_NAMED ? ["more"] : [];
  return `${subject} the pin, where ${listed([...moved.slice(0, MOST_CHANGES_NAMED), ...more])}.`;
}

export function PinButtons(): ReactElement {
  const pinned = useSettings(({ pin }) => pin !== "");
  return (
    <div className="row pin">
      <Button
        title="Keep this result, to compare it with the next"
        onClick={() => changeSettings({ pin: pinned ? "" : pinOf(useSettings.getState()) })}
      >
        {pinned ? "Unpin" : "Pin to compare"}
      </Button>
      {pinned && <Button onClick={() => showComparison("changes")}>Before and after</Button>}
    </div>
  );
}
