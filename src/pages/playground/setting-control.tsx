import { memo, type ReactElement } from "react";
import { useShallow } from "zustand/react/shallow";
import { scenarioOf } from "../../compute/simulation/specs.ts";
import { changeSettings, useSettings } from "../../state/settings/playground-settings.ts";
import { SETTINGS, valueOf } from "../../state/settings/setting-table.ts";
import type { SettingName, Settings } from "../../state/settings/settings.ts";
import { Checkbox } from "../../ui/checkbox.tsx";
import { Segments } from "../../ui/segments.tsx";
import { Select } from "../../ui/select.tsx";
import { Slider } from "../../ui/slider.tsx";
import { WholeNumber } from "../../ui/whole-number.tsx";

type Look = "segments" | "typed";

export type SettingFieldProps = {
  name: SettingName;
  settings: Settings;
  onChange: (change: Partial<Settings>) => void;
  /** Default: a slider for a number and a menu for a choice. */
  look?: Look;
};

/** The control that the table of settings describes, for any set of settings. */
export function SettingField({ name, settings, onChange, look }: SettingFieldProps): ReactElement | null {
  const setting = SETTINGS[name];
  const { label, term, help } = setting;
  const value = valueOf(name, settings);
  const field = {
    label,
    term,
    help,
    idle: setting.idle?.(settings),
    onChange: (to: unknown) => onChange({ [name]: to }),
  };
  if (setting.kind === "flag") return <Checkbox {...field} value={value as boolean} />;
  if (setting.kind === "choice") {
    const Control = look === "segments" ? Segments : Select;
    return <Control {...field} value={value as string} choices={setting.choices(settings)} />;
  }
  if (setting.kind === "list" || setting.kind === "text") return null;
  const stops = setting.stops(settings);
  if (look === "typed")
    return <WholeNumber {...field} value={value as number} min={stops[0]} max={stops.at(-1)!} />;
  return <Slider {...field} value={value as number} stops={stops} format={setting.format} />;
}

/** A control of the playground's own settings. It is redrawn only when what it shows changes. */
export const Control = memo(function Control({
  name,
  look,
}: {
  name: SettingName;
  look?: Look;
}): ReactElement {
  useSettings(
    useShallow((all) => [
      valueOf(name, all),
      SETTINGS[name].idle?.(all),
      scenarioOf(all),
      all.repeats,
      all.x,
      all.y,
      all.winsX,
    ]),
  );
  return <SettingField name={name} look={look} settings={useSettings.getState()} onChange={changeSettings} />;
});
