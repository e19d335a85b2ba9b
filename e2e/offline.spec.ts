import { createHash } from "node:crypto";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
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

test("a new release shows at the next load, and replaces the kept one", async ({ page }, info) => {
  const folder = info.outputPath("site");
  cpSync("dist/site", folder, { recursive: true });
  const { address, server } = await serveSite(folder);
  await page.goto(`${address}#/lessons`);
  await cached(page);

  // A build names each file's contents in sw.js, so a release changes both.
  const digest = (text) => createHash("md5").update(text).digest("hex");
  const [index, worker] = ["index.html", "sw.js"].map((name) => readFileSync(join(folder, name), "utf8"));
  const newIndex = index.replace("<body>", '<body data-release="next">');
  expect(worker).toContain(digest(index));
  writeFileSync(join(folder, "index.html"), newIndex);
  writeFileSync(join(folder, "sw.js"), worker.replace(digest(index), digest(newIndex)));

  await page.reload();
  await expect(page.locator("body")).toHaveAttribute("data-release", "next");
  const keptPages = () =>
    page.evaluate(async () => {
      const kept = await Promise.all(
        (await caches.keys()).map(async (name) => (await caches.open(name)).keys()),
      );
      return kept.flat().flatMap(({ url }) => url.match(/index\.html.*=(\w+)/)?.[1] ?? []);
    });
  await expect.poll(keptPages).toEqual([digest(newIndex)]);

  stop(server);
  await page.reload();
  await settled(page);
  await expect(page.locator("body")).toHaveAttribute("data-release", "next");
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
