import { create } from "zustand";
import { playgroundLink, readQuery } from "./link.ts";
import { setNotice } from "../notices.ts";
import { type Route, useRoute, writeAddress } from "../route.ts";
import { changed, DEFAULTS, SETTINGS } from "./setting-table.ts";
import type { SettingName, Settings } from "./settings.ts";

/** Moves of one slider that follow each other this closely are one step for Back. */
const GESTURE_MS = 700;

export const useSettings = create<Settings>(() => DEFAULTS);

let lastMove = { name: "", at: -Infinity };

export function changeSettings(change: Partial<Settings>): void {
  const before = useSettings.getState();
  const after = changed(before, change);
  const link = playgroundLink(after);
  if (link === playgroundLink(before)) return;
  const [name, ...others] = (Object.keys(change) as SettingName[]).filter(
    (each) => after[each] !== before[each],
  );
  const slides = others.length === 0 && SETTINGS[name]?.kind === "number" && name !== "seed";
  const continues = slides && name === lastMove.name && performance.now() - lastMove.at < GESTURE_MS;
  lastMove = { name, at: performance.now() };
  writeAddress(link, continues ? "replace" : "push");
  useSettings.setState(after, true);
}

function follow({ page, query }: Route): void {
  const { settings, notice } =
    page === "playground" ? readQuery(query) : { settings: undefined, notice: undefined };
  lastMove.name = "";
  setNotice("link", notice);
  if (settings) useSettings.setState(settings, true);
}

follow(useRoute.getState());
useRoute.subscribe(follow);
