import type { Chosen } from "../../compute/paper/methods.ts";
import { OTHER_METHODS } from "../../core/methods/descriptions.ts";
import { playgroundLink } from "../../state/settings/link.ts";
import { DEFAULTS, SETTINGS } from "../../state/settings/setting-table.ts";
import type { Settings } from "../../state/settings/settings.ts";
import type { ShownMethod } from "./methods.ts";

function withinReach(name: "perArm" | "minSplit", value: number): number {
  const setting = SETTINGS[name];
  return "stops" in setting ? Math.min(value, setting.stops(DEFAULTS).at(-1)!) : value;
}

/** The playground on one training set, with the method switched on. Sizes beyond its sliders stop at their ends. */
export function resultLink(
  method: ShownMethod,
  set: number,
  settings: Partial<Settings>,
  chosen: Chosen = {},
): string {
  const { perArm = DEFAULTS.perArm, minSplit = chosen.minSplit ?? DEFAULTS.minSplit } = settings;
  return playgroundLink({
    seed: set,
    forestSeed: set,
    rivals: OTHER_METHODS.some((name) => name === method) ? [method] : [],
    centre: method === "ucts-centred",
    leaves: method === "cts-inherited" ? "inherited" : "mean",
    ...settings,
    perArm: withinReach("perArm", perArm),
    minSplit: withinReach("minSplit", minSplit),
  });
}
