import type { ReactElement, ReactNode } from "react";
import { changeSettings, useSettings } from "../../../state/settings/playground-settings.ts";
import { SettingField } from "../setting-control.tsx";

/** Picks any tree of either forest. Further controls follow in the same row. */
export function TreePicker({ children }: { children: ReactNode }): ReactElement {
  const field = { settings: useSettings(), onChange: changeSettings };
  return (
    <div className="inspector-controls row">
      <SettingField {...field} name="forest" look="segments" />
      <SettingField {...field} name="tree" look="typed" />
      {children}
    </div>
  );
}
