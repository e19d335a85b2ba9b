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
