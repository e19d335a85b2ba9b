import { expect, expectAccessible, expectFitsScreen, figure, PHONE, settled, test } from "./fixtures.ts";
import { MAPS, mapCanvas, open, pixels, slider } from "./playground.ts";

for (const [device, options] of Object.entries({ laptop: {}, phone: PHONE })) {
  for (const colorScheme of ["light", "dark"]) {
    test.describe(`${device}, ${colorScheme}`, () => {
      test.use({ ...options, colorScheme });

      test("a slider and the maps are in view together, and axe finds nothing", async ({ page }) => {
        await open(page, "ntree=10&repeats=2");
        const people = slider(page, "People per treatment");
        await expect(people).toBeInViewport({ ratio: 1 });
        for (const name of MAPS) {
          await expect(mapCanvas(page, name)).toBeInViewport({ ratio: 1 });
          await figure(page, name).getByRole("img").click({ trial: true });
        }
        expect(await page.evaluate(() => scrollY)).toBe(0);
        await expectFitsScreen(page);
        await expectAccessible(page);
        await figure(page, "sweep").evaluate((sweep) => sweep.scrollIntoView());
        await expect(figure(page, "sweep")).toContainText(/is highest.*over 2 samples/);
        await settled(page);
        await expectAccessible(page);
      });
    });
  }
}

test("it works by keyboard alone", async ({ page }) => {
  await open(page);
  const tabTo = async (target) => {
    for (
      let presses = 0;
      !(await target.evaluate((element) => element === document.activeElement));
      presses++
    ) {
      expect(presses).toBeLessThan(80);
      await page.keyboard.press("Tab");
    }
  };
  const before = await pixels(page, "ucts-map");
  await tabTo(slider(page, "Smallest group (min_split)"));
  await expect(page.getByText("A tree stops splitting where")).toBeVisible();
  await page.keyboard.press("Home");
  await settled(page);
  expect(await pixels(page, "ucts-map")).not.toBe(before);

  await tabTo(figure(page, "truth-map").getByRole("img"));
  for (const key of ["Shift+ArrowRight", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  await expect(figure(page, "truth-map")).toContainText("x1 = 60, x2 = C Give T2");
  await expect(figure(page, "effect-bands")).toContainText("region = C");

  await tabTo(page.getByRole("button", { name: "Export value" }));
  const file = page.waitForEvent("download");
  for (const key of ["Enter", "Tab", "Enter"]) await page.keyboard.press(key);
  expect((await file).suggestedFilename()).toBe("uplift-lab-value.svg");

  await tabTo(figure(page, "uplift-curves").getByRole("img"));
  await page.keyboard.press("Shift+ArrowLeft");
  await expect(figure(page, "uplift-curves")).toContainText("Top 90%");

  await tabTo(page.getByLabel("Sweep over"));
  const adopt = page.getByRole("button", { name: /^Use 640/ });
  await expect(adopt).toBeVisible();
  for (const key of ["Shift+Tab", "Enter"]) await page.keyboard.press(key);
  await expect(page).toHaveURL(/minSplit=640/);
});

test("an embedded playground keeps only the chosen charts and controls", async ({ page }) => {
  await open(page);
  await page.getByRole("button", { name: "Embed…" }).click();
  await page.getByRole("dialog").getByLabel("Value", { exact: true }).check();
  await expectAccessible(page);
  await page.goto(await page.getByRole("link", { name: "Preview" }).getAttribute("href"));
  await expect(page.getByRole("navigation")).toHaveCount(0);
  await settled(page);
  await expect(page.locator("input, select")).toHaveCount(2);
  await expect(page.locator("figure")).toHaveCount(4);
  await slider(page, "People per treatment").press("ArrowLeft");
  await expect(page).toHaveURL(/perArm=700.*embed=1/);
  await settled(page);
  await expectAccessible(page);
});

test("a link that names an unknown chart keeps them all, with a notice", async ({ page }) => {
  await open(page, "ntree=10&repeats=1&embed=1&charts=value,pie");
  await expect(page.getByRole("alert")).toContainText('charts cannot be "value,pie", so it has its default');
  // Three maps, the three charts of the row, and the sweep.
  await expect(page.locator("figure")).toHaveCount(7);
});
