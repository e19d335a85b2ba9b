import { show } from "../../core/checks.ts";
import { fromText, type SettingName, type Settings, toText } from "./settings.ts";
import { isDefault, restore, SETTING_NAMES, SETTINGS } from "./setting-table.ts";

const MOST_PROBLEMS_NAMED = 4;

/** The playground's address for these settings. It names only those that differ from their defaults. */
export function playgroundLink(settings: Partial<Settings>): string {
  const query = SETTING_NAMES.filter((name) => name in settings && !isDefault(name, settings[name]))
    .map((name) => `${name}=${encodeURIComponent(toText(settings[name])).replaceAll("%2C", ",")}`)
    .join("&");
  return query ? `#/playground?${query}` : "#/playground";
}

/** The settings in a link's query, and a notice if any of it could not be used. */
export function readQuery(query: string): { settings: Settings; notice?: string } {
  const parameters = new URLSearchParams(query);
  const given = SETTING_NAMES.filter((name) => parameters.has(name));
  const { settings, refused } = restore(
    Object.fromEntries(given.map((name) => [name, fromText(SETTINGS[name], parameters.get(name)!)])),
  );
  if (settings.pin && readQuery(settings.pin).notice) {
    settings.pin = "";
    refused.push("pin");
  }
  const problems = [
    ...refused.map((name) => `${name} cannot be ${show(parameters.get(name))}, so it has its default`),
    ...[...new Set(parameters.keys())]
      .filter((name) => !SETTING_NAMES.includes(name as SettingName))
      .map((name) => `there is no setting ${show(name)}`),
  ];
  if (problems.length === 0) return { settings };
  const more =
    problems.length > MOST_PROBLEMS_NAMED ? `; and ${problems.length - MOST_PROBLEMS_NAMED} more` : "";
  return { settings, notice: `In this link, ${problems.slice(0, MOST_PROBLEMS_NAMED).join("; ")}${more}.` };
}
