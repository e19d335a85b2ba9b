import { create } from "zustand";

/** `#/lessons/2/3?a=1` has the page `lessons`, the path `["2", "3"]` and the query `a=1`. */
export type Route = { page: string; path: string[]; query: string };

type Step = "push" | "replace";

// Safari up to 16 throws after 100 rewrites of the address in 30 seconds. Here each rewrite runs up a debt of
// one second, and none is made while 30 are owed, so there are about 60 at most.
const REWRITE_COST_MS = 1000;
const MOST_DEBT_MS = 30_000;
/** A drag is followed this closely until it has used a third of the allowance. The rest is left for clicks. */
const QUICK_GAP_MS = 150;

function parseRoute(hash: string): Route {
  const [, address, query = ""] = /^#?([^?]*)(?:\?(.*))?$/s.exec(hash)!;
  const [page = "playground", ...path] = address.split("/").filter((part) => part !== "");
  return { page, path, query };
}

/** The address as the user last navigated to it. The page's own `writeAddress` does not change it. */
export const useRoute = create<Route>(() => parseRoute(location.hash));

let waiting: { hash: string; step: Step } | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let paidAt = 0;

addEventListener("hashchange", () => {
  waiting = undefined;
  useRoute.setState(parseRoute(location.hash), true);
});

function debt(): number {
  return Math.max(0, paidAt - performance.now());
}

function flushSoon(): void {
  const flush = (): void => {
    timer = undefined;
    flushAddress();
  };
  timer ??= setTimeout(flush, debt() < MOST_DEBT_MS / 3 ? QUICK_GAP_MS : REWRITE_COST_MS);
}

/** Writes the waiting address now, or else as soon as the allowance and the browser let it. */
export function flushAddress(): void {
  if (!waiting) return;
  if (debt() > MOST_DEBT_MS) return flushSoon();
  paidAt = performance.now() + debt() + REWRITE_COST_MS;
  try {
    history[`${waiting.step}State`](null, "", waiting.hash);
    waiting = undefined;
  } catch {
    flushSoon();
  }
}

/** Records the page's own state in the address, as a new step for Back or in place of the last. */
export function writeAddress(hash: string, step: Step): void {
  if (step === "push") {
    flushAddress();
    waiting = { hash, step };
    flushAddress();
  } else {
    waiting = { hash, step: waiting?.step ?? step };
    flushSoon();
  }
}

/** The address of what the page shows, which the address bar may not have yet. */
export function currentAddress(): string {
  return waiting ? new URL(waiting.hash, location.href).href : location.href;
}
