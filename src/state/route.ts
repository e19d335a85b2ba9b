import { create } from "zustand";

/** `#/lessons/2/3?a=1` has the page `lessons`, the path `["2", "3"]` and the query `a=1`. */
export type Route = { page: string; path: string[]; query: string };

/** Browsers limit how often a page may rewrite its address. */
const REWRITE_GAP_MS = 150;

export function parseRoute(hash: string): Route {
  const [, address, query = ""] = /^#?([^?]*)(?:\?(.*))?$/s.exec(hash)!;
  const [page = "playground", ...path] = address.split("/").filter((part) => part !== "");
  return { page, path, query };
}

/** The address as the user last navigated to it. The page's own `writeAddress` does not change it. */
export const useRoute = create<Route>(() => parseRoute(location.hash));

let waiting: string | undefined;
let gap: ReturnType<typeof setTimeout> | undefined;

addEventListener("hashchange", () => {
  waiting = undefined;
  useRoute.setState(parseRoute(location.hash), true);
});

export function flushAddress(): void {
  if (waiting !== undefined) history.replaceState(null, "", waiting);
  waiting = undefined;
}

/** Records the page's own state in the address, as a new step for Back or in place of the last. */
export function writeAddress(hash: string, step: "push" | "replace"): void {
  if (step === "push") {
    flushAddress();
    history.pushState(null, "", hash);
    return;
  }
  waiting = hash;
  gap ??= setTimeout(() => {
    gap = undefined;
    flushAddress();
  }, REWRITE_GAP_MS);
}
