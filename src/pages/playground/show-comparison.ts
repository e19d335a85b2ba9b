import { changeSettings } from "../../state/settings/playground-settings.ts";
import type { Settings } from "../../state/settings/settings.ts";

/** Opens a view of "Why one wins", and takes the reader there. */
export function showComparison(compare: Settings["compare"]): void {
  changeSettings({ compare });
  // By then the section has its height.
  requestAnimationFrame(() => {
    document.getElementById("compare-title")?.focus({ preventScroll: true });
    document.getElementById("compare")?.scrollIntoView();
  });
}
