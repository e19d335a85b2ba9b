import { expect, onTestFinished, vi } from "vitest";
import { HistogramSearch } from "../forest/search/histogram/histogram-search.ts";
import { PresortedSearch } from "../forest/search/presorted-search.ts";
import { ScreenedSearch } from "../forest/search/screen/screened-search.ts";

const SEARCHES = { presorted: PresortedSearch, screened: ScreenedSearch, histogram: HistogramSearch };

/** Makes a test use one search, and fails it unless that search alone ran. Screening falls back without a word. */
export function useSearch(wanted) {
  vi.spyOn(ScreenedSearch, "suits").mockReturnValue(wanted === "screened");
  const ran = new Set();
  for (const [name, { prototype }] of Object.entries(SEARCHES)) {
    const { startTree } = prototype;
    vi.spyOn(prototype, "startTree").mockImplementation(function started(root) {
      ran.add(name);
      startTree.call(this, root);
    });
  }
  onTestFinished(() => {
    vi.restoreAllMocks();
    expect([...ran]).toEqual([wanted]);
  });
}
