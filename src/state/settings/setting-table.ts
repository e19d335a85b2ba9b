import { DATA_SETTINGS } from "./data-settings.ts";
import { CTS_COPIES, FOREST_SETTINGS } from "./forest-settings.ts";
import { INSPECT_SETTINGS } from "./inspect-settings.ts";
import { scenarioOf } from "../../compute/simulation/specs.ts";
import { allows, type Setting, type SettingName, type Settings, toText } from "./settings.ts";
import { axisNames, VIEW_SETTINGS } from "./view-settings.ts";

/** Drives the controls and the link. What a setting allows depends only on settings above it. */
export const SETTINGS: Record<SettingName, Setting> = {
  ...DATA_SETTINGS,
  ...FOREST_SETTINGS,
  ...VIEW_SETTINGS,
  ...INSPECT_SETTINGS,
};

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

export const DEFAULTS = Object.fromEntries(
  SETTING_NAMES.map((name) => [name, SETTINGS[name].default]),
) as Settings;

/** Everything that the paper fixes, at the paper's values. */
export function paperSettings({ scenario }: Settings): Partial<Settings> {
  const names = [...Object.keys(FOREST_SETTINGS), "effect", "noise", "outliers", "controlShare", "shared"];
  const fixed = names.filter((name) => name !== "centre" && name !== "rivals") as SettingName[];
  return {
    ...Object.fromEntries(fixed.map((name) => [name, DEFAULTS[name]])),
    ...scenarioOf({ scenario }).paperSettings,
  };
}

export function isDefault(name: SettingName, value: unknown): boolean {
  return toText(value) === toText(DEFAULTS[name]);
}

/** The value in force, with `null` resolved. */
export function valueOf<Name extends SettingName>(
  name: Name,
  settings: Settings,
): NonNullable<Settings[Name]> {
  const setting = SETTINGS[name];
  const automatic = "automatic" in setting ? setting.automatic : undefined;
  return (settings[name] ?? automatic?.(settings)) as NonNullable<Settings[Name]>;
}

/** Settings from outside. A value that is not allowed falls back to its default, and is reported. */
export function restore(given: Partial<Record<SettingName, unknown>>): {
  settings: Settings;
  refused: SettingName[];
} {
  const settings = { ...DEFAULTS };
  const refused: SettingName[] = [];
  for (const name of SETTING_NAMES) {
    if (given[name] === undefined) continue;
    if (allows(SETTINGS[name], given[name], settings)) Object.assign(settings, { [name]: given[name] });
    else refused.push(name);
  }
  return { settings, refused };
}

/** The settings after a change, with whatever has to follow it. */
export function changed(settings: Settings, change: Partial<Settings>): Settings {
  const next = { ...settings, ...consequences(settings, change), ...change };
  if (change.mtry === valueOf("mtry", { ...next, mtry: null })) next.mtry = null;
  if (change.controlShare === valueOf("controlShare", { ...next, controlShare: null }))
    next.controlShare = null;
  return restore(next).settings;
}

function consequences(settings: Settings, change: Partial<Settings>): Partial<Settings> {
  if (change.scenario !== undefined && change.scenario !== settings.scenario) {
    return { mtry: null, ctsMtry: null, x: null, y: null, arm: null, along: "x", node: 0, cut: null };
  }
  // A node's number means nothing in another tree, and each node starts on the feature that it splits.
  if (change.tree !== undefined || change.forest !== undefined) return { node: 0, cut: null };
  if (change.node !== undefined && change.node !== settings.node) return { cut: null };
  if (change.linked !== undefined && change.linked !== settings.linked) {
    // Unlinking changes no forest: CTS starts from the values that it was sharing.
    const source = change.linked ? DEFAULTS : settings;
    return Object.fromEntries(
      Object.entries(CTS_COPIES).map(([name, copy]) => [copy, source[name as SettingName]]),
    );
  }
  if (change.seed !== undefined) return { sample: 1 };
  const [x, y] = axisNames(settings);
  return change.x === y ? { y: x } : {};
}
