import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { serveSite } from "../scripts/serve-site.ts";
import { figure, settled } from "./fixtures.ts";

test.use({ serviceWorkers: "allow" });

async function cached(page) {
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
}

function stop(server) {
  server.close();
  server.closeAllConnections();
}

async function serveCopy() {
  const folder = test.info().outputPath("site");
  cpSync("dist/site", folder, { recursive: true });
  return { folder, ...(await serveSite(folder)) };
}

const digest = (text) => createHash("md5").update(text).digest("hex");

/** Replaces the site with a release in which every script has a new name. */
function release(folder) {
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const scripts = readdirSync(join(folder, "assets")).filter((name) => name.endsWith(".js"));
  const renamed = (text) => scripts.reduce((now, name) => now.replaceAll(name, `next-${name}`), text);
  const index = read("index.html");
  for (const name of ["index.html", "sw.js", ...scripts.map((script) => `assets/${script}`)]) {
    // A build names the page's contents in sw.js.
    writeFileSync(join(folder, name), renamed(read(name)).replace(digest(index), digest(renamed(index))));
    renameSync(join(folder, name), join(folder, renamed(name)));
  }
}

function keptFiles(page) {
  return page.evaluate(async () => {
    const kept = await Promise.all(
      (await caches.keys()).map(async (name) => (await caches.open(name)).keys()),
    );
    return kept.flat().map(({ url }) => url);
  });
}

const offer = (page) =>
  page.getByRole("alert").filter({ hasText: "A new release" }).getByRole("button", { name: "Reload" });

/** Needs a page's script and a worker's that nothing has asked for yet. */
async function openExample(page) {
  await page.getByRole("link", { name: "Your data" }).click();
  await page.getByRole("button", { name: "Try a simulated example" }).click();
}

test("after one visit to the playground, every page works with the server gone", async ({
  page,
  context,
}) => {
  const { address, server } = await serveSite();
  let firstResultShown = false;
  const askedEarly = [];
  server.on("request", ({ url }) => firstResultShown || askedEarly.push(url));
  await page.exposeFunction("resultShown", () => (firstResultShown = true));
  await page.addInitScript(() => {
    const register = navigator.serviceWorker.register.bind(navigator.serviceWorker);
    navigator.serviceWorker.register = async (...given) => {
      if (document.querySelector("main")?.ariaBusy === "false") await window.resultShown();
      return register(...given);
    };
  });
  await page.goto(`${address}#/playground?repeats=1&ntree=10`);
  await cached(page);
  expect(firstResultShown).toBe(true);
  expect(askedEarly.filter((url) => /sw\.js|page-|teaching/.test(url))).toEqual([]);

  stop(server);
  await context.setOffline(true);
  const faults = [];
  page.on("pageerror", ({ message }) => faults.push(message));
  page.on("requestfailed", (request) => {
    const { errorText } = request.failure();
    // Leaving a page cancels what it was still loading, which says nothing of what is kept.
    if (errorText !== "net::ERR_ABORTED") faults.push(`${errorText} ${request.url()}`);
  });
  await page.goto(`${address}?from=slides#/lessons/forest/2?value=10`);
  await page.reload();
  await settled(page);
  await expect(page.locator(".finding")).toContainText(/With 10 trees, the advice takes \d+%/);

  await page.goto(`${address}#/playground?repeats=1&ntree=10&perArm=200&rivals=sma-knn&inside=tree`);
  await settled(page);
  await expect(figure(page, "sma-knn-map").locator("canvas").first()).toBeVisible();
  await expect(figure(page, "tree-diagram")).toBeVisible();
  for (const link of await page.getByRole("navigation", { name: "Pages" }).getByRole("link").all()) {
    await link.click();
    await expect(link).toHaveAttribute("aria-current", "page");
    await expect(page.locator("main h1").first()).toBeVisible();
    await expect(page.locator(".page-failure")).toHaveCount(0);
  }
  expect(faults).toEqual([]);
});

test("a new release shows at the next load, and replaces the kept one", async ({ page }) => {
  const { folder, address, server } = await serveCopy();
  await page.goto(`${address}#/lessons`);
  await cached(page);
  release(folder);

  await page.reload();
  await expect(page.locator("script[src]")).toHaveAttribute("src", /next-/);
  const oldScripts = async () => (await keptFiles(page)).filter((url) => /assets\/(?!next-).*js$/.test(url));
  await expect.poll(oldScripts).toEqual([]);
  await expect(offer(page)).toHaveCount(0);

  stop(server);
  await page.reload();
  await settled(page);
  await expect(page.locator("script[src]")).toHaveAttribute("src", /next-/);
});

for (const path of ["", "index.html"]) {
  test(`a tab at ./${path} keeps working through a new release, and offers to reload`, async ({
    page,
    context,
  }) => {
    const { folder, address, server } = await serveCopy();
    await page.goto(`${address}${path}#/lessons`);
    await cached(page);
    release(folder);
    const other = await context.newPage();
    await other.goto(`${address}#/lessons`);
    const isInstalled = async () => {
      const { installing, active } = await navigator.serviceWorker.getRegistration();
      return !installing && active.state === "activated";
    };
    await expect.poll(() => keptFiles(other)).toContainEqual(expect.stringContaining("next-"));
    await expect.poll(() => other.evaluate(isInstalled)).toBe(true);

    await openExample(page);
    await expect(page.getByRole("heading", { name: /^Read as/ })).toBeVisible();
    await offer(page).click();
    await expect(page.locator("script[src]")).toHaveAttribute("src", /next-/);
    await expect(page.getByRole("link", { name: "Your data" })).toHaveAttribute("aria-current", "page");

    // The first release still serves the tabs, and has the second's files for them.
    release(folder);
    await other.getByRole("link", { name: "The paper" }).click();
    await expect(other.locator("figure").first()).toBeVisible();
    await expect(offer(other)).toBeVisible();
    stop(server);
  });
}

test.describe("where the site cannot be kept", () => {
  test.use({ serviceWorkers: "block" });

  test("a worker that a new release removed is not blamed on the data", async ({ page }) => {
    const { folder, address, server } = await serveCopy();
    await page.goto(`${address}#/data`);
    await settled(page);
    release(folder);
    await page.getByRole("button", { name: "Try a simulated example" }).click();
    expect(await page.locator(".failure").innerText()).toMatch(/could not be loaded.*new release/);
    await offer(page).click();
    await page.getByRole("button", { name: "Try a simulated example" }).click();
    await expect(page.getByRole("heading", { name: /^Read as/ })).toBeVisible();
    stop(server);
  });
});

test("the kept site opens when the network takes a request and never answers", async ({ page }) => {
  const { address, server } = await serveSite();
  await page.goto(`${address}#/lessons`);
  await cached(page);
  server.removeAllListeners("request");
  await page.reload();
  await settled(page);
  await expect(figure(page, "customers")).toBeVisible();
  stop(server);
});
