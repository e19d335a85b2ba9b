import type { ReactElement } from "react";
import { FOREST_SETTINGS, methodIdle } from "../../state/settings/forest-settings.ts";
import { changeSettings, useSettings } from "../../state/settings/playground-settings.ts";
import { Checkbox } from "../../ui/checkbox.tsx";

const { choices, help } = FOREST_SETTINGS.rivals;

export function MethodSwitches(): ReactElement[] {
  const rivals = useSettings((settings) => settings.rivals);
  const scenario = useSettings((settings) => settings.scenario);
  return choices().map(({ value, label }) => {
    const idle = methodIdle(value, { scenario });
    return (
      <Checkbox
        key={value}
        {...{ label, help, idle }}
        value={rivals.includes(value) && !idle}
        onChange={(on) =>
          changeSettings({ rivals: on ? [...rivals, value] : rivals.filter((other) => other !== value) })
        }
      />
    );
  });
}
