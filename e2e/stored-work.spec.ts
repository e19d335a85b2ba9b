import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { fit, saveModel, simulate } from "../src/core/index.ts";
import { downloaded, expect, exported, settled, test } from "./fixtures.ts";

const button = (page, name) => page.getByRole("button", { name });
const notices = (page) => page.getByRole("region", { name: "Notices" });

async function give(page, input, name, contents) {
  await input.setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
  await settled(page);
}

function open(page, name, contents) {
  return give(page, page.getByLabel(/Choose a file|Open another file/), name, contents);
}

function experiment(rows) {
  const lines = Array.from({ length: rows }, (_, row) => `${row % 7},${"ab"[row % 2]},${(row * 37) % 11}`);
  return ["age,treatment,response", ...lines].join("\n");
}

async function chooseGoal(page, goal) {
  await page.getByLabel("Goal").selectOption(goal);
  await settled(page);
}

async function reload(page) {
  await page.reload();
  await settled(page);
}

async function expectWork(page, name, rows, goal) {
  await expect(page.locator(".work-name strong")).toHaveText(name);
  expect(await page.getByRole("heading", { name: /^Read as/ }).innerText()).toContain(`${rows} rows`);
  expect(await page.getByLabel("Goal").inputValue()).toBe(goal);
}

/** From now on, a write that holds a file fails: it aborts its transaction, as on a full disk, or it throws. */
function refuseFiles(page, how = "abort") {
  return page.evaluate((throws) => {
    const { put } = IDBObjectStore.prototype;
    window.makeRoom = () => (IDBObjectStore.prototype.put = put);
    const holdsFile = (value) =>
      value instanceof Blob || (value instanceof Object && Object.values(value).some(holdsFile));
    IDBObjectStore.prototype.put = function (value, key) {
      if (!holdsFile(value)) return put.call(this, value, key);
      if (throws) throw new DOMException("There is no room.", "QuotaExceededError");
      const request = put.call(this, value, key);
      request.addEventListener("success", () => this.transaction.abort());
      return request;
    };
  }, how === "throw");
}

test.describe("with one file stored", () => {
  test.beforeEach(async ({ page }) => {
    await page.goto("#/data");
    await open(page, "a.csv", experiment(100));
  });

  for (const how of ["abort", "throw"]) {
    test(`a file whose write ${how}s leaves the stored work whole, and is named`, async ({ page }) => {
      await refuseFiles(page, how);
      await open(page, "b.csv", experiment(60));
      await chooseGoal(page, "min");
      const said = await notices(page).innerText();
      await reload(page);
      await expectWork(page, "a.csv", 100, "max");
      expect(said).toContain("b.csv could not be kept");
      await expect(notices(page)).toContainText("b.csv could not be kept");
    });
  }

  test("once there is room, the next change stores all that failed before", async ({ page }) => {
    await refuseFiles(page);
    await open(page, "b.csv", experiment(60));
    await button(page, /^Train/).click();
    await page.getByRole("radio", { name: "Set-up" }).check();
    await open(
      page,
      "c.uplift",
      saveModel(fit(simulate("checkerboard", { perArm: 50, seed: 1 }), { ntree: 2 })),
    );
    await page.evaluate(() => window.makeRoom());
    await chooseGoal(page, "min");
    await reload(page);
    expect(await page.locator("main").innerText()).toMatch(/Saved model: c\.uplift[^]*60 people from b\.csv/);
    await page.getByRole("radio", { name: "Set-up" }).check();
    await expectWork(page, "b.csv", 60, "min");
    await expect(notices(page)).toHaveCount(0);
  });

  test("a tab that cannot store its file leaves another tab's work whole", async ({ page, context }) => {
    const other = await context.newPage();
    await other.goto("#/data");
    await settled(other);
    await open(other, "b.csv", experiment(60));
    await refuseFiles(page, "throw");
    await chooseGoal(page, "min");
    await page.evaluate(() => window.makeRoom());
    await chooseGoal(page, "max");
    await reload(page);
    await expectWork(page, "a.csv", 100, "max");
  });

  test("an erasure that fails says so", async ({ page }) => {
    await page.evaluate(() => {
      IDBObjectStore.prototype.clear = () => {
        throw new DOMException("The disk failed.", "UnknownError");
      };
    });
    await button(page, "Erase my work").click();
    await settled(page);
    expect(await notices(page).innerText()).toContain("could not be erased");
  });
});

// What that release's page stored of a simulated experiment, and what it then showed. The record is never renewed.
test("work that release 5b03cef stored opens whole", async ({ page }) => {
  const { stored, shown } = JSON.parse(String(gunzipSync(readFileSync("e2e/stored-work-5b03cef.json.gz"))));
  await page.goto("#/lessons");
  await page.evaluate(async (text) => {
    const entries = JSON.parse(text, (_, item) => {
      if (item?.$ !== "Blob") return item?.$ === "undefined" ? undefined : item;
      return new Blob([Uint8Array.from(atob(item.value), (byte) => byte.charCodeAt(0))], { type: item.type });
    });
    const opening = indexedDB.open("uplift-lab-data");
    opening.onupgradeneeded = () => {
      const store = opening.result.createObjectStore("work");
      for (const [key, value] of Object.entries(entries)) store.put(value, key);
    };
    await new Promise((resolve) => (opening.onsuccess = resolve));
  }, JSON.stringify(stored));
  await page.goto("#/data");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(shown.headline);
  await settled(page);

  for (const [name, digest] of Object.entries(shown.figures)) {
    const csv = String((await exported(page, name, "CSV")).bytes).replace(/^\ufeff/, "");
    expect(createHash("sha256").update(csv).digest("hex"), name).toBe(digest);
  }
  const text = await page.locator("main").innerText();
  const numbers = text.match(/\d[\d,.]*\d|\d/g);
  expect(shown.numbers.filter((number) => !numbers.includes(number))).toEqual([]);
  expect(text).toMatch(/Saved model: earlier\.uplift[^]*SMA-KNN/);
  // There is nothing to train, as the answer still fits its set-up.
  await expect(button(page, /^Train/)).toHaveCount(0);
  for (const [model, scored] of shown.scored.entries()) {
    await give(page, page.getByLabel("Score another file").nth(model), "new.csv", "x1,x2\n10,10\n90,10\n");
    const { bytes } = await downloaded(page, () => button(page, "Download the scored file").click());
    expect(String(bytes)).toBe(scored);
  }

  await page.getByRole("radio", { name: "Set-up" }).check();
  await expectWork(page, "trial.csv", 60, "min");
  await expect(page.getByLabel("Cost of T2")).toHaveValue("0.25");
  await expect(page.getByRole("checkbox", { name: "SMA-KNN" })).toBeChecked();

  // Stored again in today's form, it is still the old answer, until the user asks for a new one.
  await chooseGoal(page, "max");
  await chooseGoal(page, "min");
  await reload(page);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(shown.headline);
  await button(page, "Analyse again").click();
  await expect(page.getByText("the Qini curve")).toBeVisible();
  await expect(button(page, "Analyse again")).toHaveCount(0);
  await expect(page.getByText("Saved model: earlier.uplift")).toBeVisible();
});
