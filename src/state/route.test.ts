import { afterEach, expect, test, vi } from "vitest";

/** The module in a browser that notes each rewrite of its address, and throws while `refuses` is set. */
async function inBrowser() {
  vi.useFakeTimers();
  const browser = { steps: ["#/start"], rewrites: [] as number[], refuses: false };
  const rewrite = (removed: number) => (_state: unknown, _title: string, hash: string) => {
    browser.rewrites.push(Date.now());
    if (browser.refuses) throw new DOMException("Too many calls", "SecurityError");
    browser.steps.splice(browser.steps.length - removed, removed, hash);
  };
  vi.stubGlobal("history", { pushState: rewrite(0), replaceState: rewrite(1) });
  vi.stubGlobal("location", { hash: "#/start", href: "https://example.org/lab/#/start" });
  vi.stubGlobal("addEventListener", () => {});
  vi.resetModules();
  return { browser, ...(await import("./route.ts")) };
}

afterEach(() => void vi.useRealTimers().unstubAllGlobals());

test.each([
  ["a drag", "replace", false],
  ["a key held on a menu", "push", false],
  ["a drag, while links are followed", "replace", true],
] as const)("%s stays far under Safari's 100 rewrites in 30 seconds", async (_, step, flushes) => {
  const { browser, writeAddress, flushAddress } = await inBrowser();
  for (let move = 1; move <= 3000; move++) {
    writeAddress(`#/${move}`, step);
    if (flushes) flushAddress();
    vi.advanceTimersByTime(20);
  }
  vi.advanceTimersByTime(1000);
  const { rewrites, steps } = browser;
  const within30s = rewrites.map(
    (start) => rewrites.filter((at) => at >= start && at <= start + 30_000).length,
  );
  expect(Math.max(...within30s)).toBeLessThan(65);
  expect(steps.at(-1)).toBe("#/3000");
});

test("after a long drag, each click is still a step for Back, at once", async () => {
  const { browser, writeAddress } = await inBrowser();
  for (let move = 1; move <= 3000; move++) {
    writeAddress(`#/${move}`, "replace");
    vi.advanceTimersByTime(20);
  }
  for (const hash of ["#/a", "#/b", "#/c"]) writeAddress(hash, "push");
  expect(browser.steps).toEqual(["#/3000", "#/a", "#/b", "#/c"]);
});

test("a refused step is made once the browser allows it, and a copied link is right meanwhile", async () => {
  const { browser, writeAddress, currentAddress } = await inBrowser();
  browser.refuses = true;
  writeAddress("#/a", "push");
  writeAddress("#/b", "replace");
  vi.advanceTimersByTime(20_000);
  expect(currentAddress()).toBe("https://example.org/lab/#/b");
  browser.refuses = false;
  vi.advanceTimersByTime(1000);
  expect(browser.steps).toEqual(["#/start", "#/b"]);
});
