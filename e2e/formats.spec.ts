import { test as plainTest } from "@playwright/test";
import { serveSite } from "../scripts/serve-site.ts";
import { sample } from "../src/core/table/read/testing/files.ts";
import { fit, predict, readTable, saveModel } from "../src/core/index.ts";
import { button, choose, rowsOf } from "./data.ts";
import { downloaded, expect, settled, test } from "./fixtures.ts";

const FILES = [
  "experiment-duckdb-zstd-v2.parquet",
  "experiment-duckdb.jsonl.gz",
  "experiment.xls",
  "experiment.ods",
  "experiment-zlib.zsav",
  "experiment-haven-118.dta",
];
const wasRead = (page) => page.getByRole("heading", { name: "Read as 240 rows and 9 columns" });

test("the page opens every format", async ({ page }) => {
  await page.goto("#/data");
  for (const name of FILES) {
    await choose(page, /Choose a file|another file/, name, sample(name));
    await expect(page.getByText(name).first()).toBeVisible();
    await expect(wasRead(page)).toBeVisible();
    await expect(page.getByRole("alert")).toHaveCount(0);
    await expect(page.getByLabel("Separator")).toHaveCount(0);
    await expect(page.getByLabel("Header row")).toHaveCount(/\.(xls|ods)$/.test(name) ? 1 : 0);
  }
});

test("the page scores every format as the library scores its CSV", async ({ page }) => {
  const { table } = readTable(sample("experiment.csv"));
  const model = fit(table, {
    response: "spend",
    features: ["age", "region", "joined"],
    ntree: 10,
    minSplit: 10,
  });
  const { arms, best } = predict(model, table);
  expect(new Set(best).size).toBe(2);
  await page.goto("#/data");
  await choose(page, "Choose a file", "test.uplift", Buffer.from(saveModel(model)));
  for (const name of FILES) {
    await choose(page, "Score another file", name, sample(name));
    const scored = await downloaded(page, () => button(page, "Download the scored file").click());
    expect(rowsOf(scored).map(({ advice }) => advice)).toEqual(Array.from(best, (arm) => arms[arm]));
  }
});

plainTest.describe(() => {
  plainTest.use({ serviceWorkers: "allow" });

  plainTest("a reader is fetched only for its format, and is then kept", async ({ page }) => {
    const { address, server } = await serveSite();
    const readers = [];
    server.on("request", ({ url }) => url.includes("/reader-") && readers.push(url));
    await page.goto(`${address}#/data`);
    await page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
    await choose(page, "Choose a file", "experiment.xlsx", sample("experiment.xlsx"));
    await expect(wasRead(page)).toBeVisible();
    expect(readers).toEqual([]);
    await choose(page, /another file/, FILES[0], sample(FILES[0]));
    expect(readers.join()).toContain("reader-parquet");
    expect(readers.join()).not.toContain("reader-xls");

    server.close();
    server.closeAllConnections();
    await page.reload();
    await settled(page);
    await choose(page, /Choose a file|another file/, "again.parquet", sample(FILES[0]));
    await expect(page.getByText("again.parquet").first()).toBeVisible();
    await expect(wasRead(page)).toBeVisible();
    await choose(page, /another file/, "experiment.xls", sample("experiment.xls"));
    await expect(page.getByRole("alert")).toContainText("Go online");
  });
});
