import { readFileSync } from "node:fs";
import { Random } from "../src/core/random.ts";
import { rowsOf } from "./data.ts";
import {
  expect,
  expectAccessible,
  expectFitsScreen,
  exported,
  figure,
  PHONE,
  settled,
  test,
} from "./fixtures.ts";

const panel = (page, name) => page.getByRole("group", { name: `Run ${name}` });

/** Opens the page, and stops the live run of figures 2 and 3 unless it has ended, to leave the cores free. */
async function open(page, address = "#/paper") {
  await page.goto(address);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("The paper, reproduced");
  await panel(page, "figure 2").evaluate((group) => group.querySelector(".run-state button")?.click());
}

test("every figure is drawn at once, with a verdict, and is accessible", async ({ page }) => {
  await open(page);
  const verdicts = page.getByRole("navigation", { name: "Verdicts" }).locator(".verdict");
  const judged = /^(Holds|Holds in part|Does not hold here)$/;
  await expect(verdicts).toHaveText([
    ...Array(5).fill(judged),
    "Cannot be checked",
    "Cannot be checked",
    judged,
    judged,
  ]);
  await expect(page.locator("#figure-5 [data-holds], #figure-6 [data-holds]")).toHaveCount(0);
  for (const name of [1, 2, 3, 4, 5, 6]
    .map((number) => `figure-${number}`)
    .concat("squared-regret", "leaf-mass")) {
    await expect(figure(page, name).locator("svg")).toBeVisible();
  }
  await expect(figure(page, "tuning-grid").locator("[data-choice]")).toHaveCount(2);
  await expect(page.locator("main")).not.toContainText(/NaN|undefined|Infinity|not computed/i);
  await expect(page.locator("#lemmas .katex").first()).toBeVisible();
  await expectAccessible(page);
  await page.emulateMedia({ colorScheme: "dark" });
  await expectAccessible(page);
});

test("figures 2 and 3 run live, and the switch shows inherited leaves", async ({ page }) => {
  await page.goto("#/paper/figure-3");
  await expect(page.getByRole("heading", { name: /Figure 3/ })).toBeInViewport();
  await expect(figure(page, "figure-3")).toContainText("Computed live in this browser");
  await expect(panel(page, "figure 3").getByRole("status")).toContainText("Computed 150 results here");
  await page.locator("#figure-3").getByLabel("Give CTS inherited leaves").check();
  await expect(figure(page, "figure-2")).toContainText("CTS, inherited");
  await expect(page.locator("#figure-3")).toContainText(/UCTS promises 0\.\d+ ± .* and CTS 7\.\d/);
});

test("an experiment runs, stops and runs again", async ({ page }) => {
  await open(page);
  const run = panel(page, "figure 4");
  const rings = figure(page, "figure-4").locator(".fresh");
  await run.getByLabel("People").selectOption("32000");
  await run.getByRole("button", { name: "Run here" }).click();
  await expect(run.getByRole("progressbar")).toHaveAccessibleName(/of 7 done, about \d+ (s|min) left/);
  await expect(page.locator("main")).toHaveAttribute("aria-busy", "true");
  await run.getByRole("button", { name: "Stop" }).click();
  await expect(run.getByRole("status")).toHaveText("Stopped after 0 of 7.");
  await expect.poll(() => page.workers().length).toBe(0);

  await run.getByLabel("People").selectOption("500");
  await run.getByLabel("Method").selectOption("UCTS");
  await run.getByLabel("On new data").uncheck();
  await run.getByRole("button", { name: "Run here" }).click();
  await expect(run.getByRole("status")).toHaveText("Computed 1 result here, the same as stored.");
  await expect(rings).toHaveCount(1);

  await run.getByLabel("On new data").check();
  await run.getByRole("button", { name: "Run here" }).click();
  await expect(rings).toHaveCount(2);
  await settled(page);
  expect(await rings.first().getAttribute("cy")).not.toBe(await rings.last().getAttribute("cy"));
});

test("the consistency lab says which growth meets the assumptions, and where a lemma is silent", async ({
  page,
}) => {
  await open(page);
  const growth = page.locator("#theorem").getByLabel("Growth of the smallest group");
  await expect(growth).toHaveAccessibleDescription(/meets the fourth assumption/);
  await expect(figure(page, "leaf-mass")).toContainText("Lemma 2 says nothing at these sizes");
  await growth.press("End");
  await expect(growth).toHaveAccessibleDescription(/From 10 to 2,560. This breaks/);
  await page.getByLabel("Smallest side (alpha)").press("End");
  await expect(figure(page, "leaf-mass")).toContainText(
    "Lemma 2 gives a bound at 16,000 and 64,000 people only",
  );
  const { bytes } = await exported(page, "squared-regret", "CSV");
  expect(bytes.toString().trim().split("\n")).toHaveLength(1 + 2 * 5);
});

test("a result opens in the playground with its data and settings", async ({ page }) => {
  await open(page);
  await page
    .getByRole("row", { name: /^SMA-KNN/ })
    .getByRole("link")
    .first()
    .click();
  await expect(page).toHaveURL(/#\/playground\?scenario=50d&perArm=500.*rivals=sma-knn/);
  await expect(page.getByLabel("People per treatment", { exact: true })).toHaveAttribute(
    "aria-valuetext",
    "500",
  );
  await expect(page.getByRole("region", { name: "Notices" })).toHaveCount(0);
});

/** A coupon adds 4 for the young and takes 4 from the old. So advice is worth 22, and either treatment for all 20. */
function couponFile() {
  const random = new Random(1, "rows");
  const lines = Array.from({ length: 400 }, (_, row) => {
    const [age, isTreated] = [20 + random.below(50), row % 2];
    const spend = 20 + isTreated * (age < 45 ? 4 : -4) + random.normal();
    return [age, random.below(5), isTreated ? "coupon" : "control", spend.toFixed(2)].join();
  });
  return Buffer.from(["age,visits,offer,spend", ...lines].join("\n"));
}

test("the protocol of figures 5 and 6 runs on the reader's own file", async ({ page }) => {
  await open(page, "#/paper/figure-5");
  await page.locator("#figure-5").getByRole("link", { name: "Run it on a real experiment" }).click();
  const section = page.locator("#your-file");
  await expect(section.getByRole("heading", { level: 2 })).toBeFocused();
  const choose = (name, buffer) =>
    section.locator("input[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer });

  await choose("empty.csv", Buffer.from(""));
  await expect(section).toContainText("empty.csv was not read.");
  await choose("book.xlsx", readFileSync("src/core/table/read/testing/samples/experiment.xlsx"));
  await expect(section.getByLabel("Response column")).toHaveValue("spend");

  await choose("shop.csv", couponFile());
  await expect(section.getByLabel("Treatment column")).toHaveValue("offer");
  await section.getByRole("button", { name: "Run the protocol" }).press("Enter");
  await expect(section.getByRole("status")).toHaveText("Computed 6 methods here.");
  await expect(section.locator(".findings")).toContainText(/UCTS, CTS, .* clearly beat/);
  await expect(figure(page, "your-figure-5")).toContainText("300 training and 100 test people");
  const ucts = rowsOf(await exported(page, "your-figure-5", "CSV")).find(({ method }) => method === "UCTS");
  expect(Math.abs(ucts.value - 22)).toBeLessThan(1);
  expect(String((await exported(page, "your-figure-6", "SVG")).bytes)).toContain("SMA-KNN");
  await expectAccessible(page, "#your-file");

  await section.getByText(/^Features: 2 of 2/).click();
  await section.getByLabel("age", { exact: true }).uncheck();
  await expect(section.getByRole("status")).toContainText("The set-up has changed");
  await expect(section.locator(".findings")).toHaveCount(0);
  await section.getByLabel("visits", { exact: true }).uncheck();
  await expect(section).toContainText("No feature is in use");
  await page.setViewportSize(PHONE.viewport);
  await expectFitsScreen(page);

  await section.getByRole("button", { name: "Close" }).click();
  await expect(section.locator("figure")).toHaveCount(0);
  await expect.poll(() => page.workers().length).toBe(0);
});

test("print leaves out the controls, and keeps every picture within the sheet", async ({ page }) => {
  await open(page);
  await page.emulateMedia({ media: "print" });
  await page.setViewportSize({ width: 700, height: 1000 });
  await expect(page.getByRole("button", { name: "Run here" })).toHaveCount(0);
  await expectFitsScreen(page);
});

test.describe("on a phone", () => {
  test.use(PHONE);
  test("nothing is wider than the screen", async ({ page }) => {
    await open(page);
    await expectFitsScreen(page);
    await expectAccessible(page);
  });
});
