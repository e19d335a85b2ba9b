import { expect, settled, test } from "./fixtures.ts";
import { everythingShown, LIGHT, open, slider, watchWorkers, withCores } from "./playground.ts";

async function shownAt(context, address, cores) {
  const page = await context.newPage();
  if (cores) await withCores(page, cores);
  await page.goto(address);
  await settled(page);
  const shown = await everythingShown(page);
  if (cores) expect(page.workers()).toHaveLength(cores);
  await page.close();
  return shown;
}

test("fifty quick slider moves end on the last one's result", async ({ page, context }) => {
  await open(page);
  await slider(page, "Smallest group (min_split)").evaluate(async (input) => {
    const { set } = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value");
    for (let move = 0; move < 50; move++) {
      set.call(input, move === 49 ? 10 : (7 * move) % 23);
      input.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise((resolve) => setTimeout(resolve, (3 * move) % 20));
    }
  });
  await settled(page);
  await expect(page).toHaveURL(/minSplit=40/);
  expect(await everythingShown(page)).toEqual(await shownAt(context, `#/playground?${LIGHT}&minSplit=40`));
});

test("a link restores the same numbers, on 1, 2 or 4 workers", async ({ page, context }) => {
  await open(page, "ntree=150&repeats=3");
  await page.getByRole("radio", { name: "Three treatments" }).check();
  await page.getByRole("button", { name: "New sample" }).click();
  await slider(page, "Outliers").fill("4");
  await page.getByLabel("Share settings with UCTS").uncheck();
  await slider(page, "CTS smallest group (min_split)").fill("7");
  await page.getByRole("radio", { name: "Effect", exact: true }).check();
  await settled(page);
  const shown = await everythingShown(page);
  for (const cores of [1, 2, 4]) expect(await shownAt(context, page.url(), cores)).toEqual(shown);
});

test("Back and Forward step through the changes", async ({ page }) => {
  await open(page);
  const before = await everythingShown(page);
  await slider(page, "Noise").fill("20");
  await settled(page);
  const after = await everythingShown(page);
  expect(after).not.toEqual(before);
  for (const [go, value, shown] of [
    ["goBack", "1×", before],
    ["goForward", "2×", after],
  ]) {
    await page[go]();
    await expect(slider(page, "Noise")).toHaveAttribute("aria-valuetext", value);
    await settled(page);
    expect(await everythingShown(page)).toEqual(shown);
  }
});

test("a bad value in a link falls back to its default, with a notice in plain text", async ({ page }) => {
  await open(page, `${LIGHT}&rho=7&scenario=<b>x</b>`);
  await expect(page.getByRole("alert")).toContainText('scenario cannot be "<b>x</b>"');
  await expect(slider(page, "People who split (rho)")).toHaveAttribute("aria-valuetext", "50%");
});

test("one click restores the paper's settings", async ({ page }) => {
  await open(page, "repeats=1&minSplit=5&linked=0&ctsNtree=3&noise=2&mtry=2&leaves=inherited");
  await expect(slider(page, "Random feature (pi)")).toBeEnabled();
  await page.getByRole("button", { name: "Paper’s settings" }).click();
  await expect(page).toHaveURL(/#\/playground\?repeats=1$/);
  await expect(slider(page, "Random feature (pi)")).toBeDisabled();
});

test("work is reused", async ({ page }) => {
  await watchWorkers(page);
  await open(page, `${LIGHT}&scenario=50d&perArm=100&minSplit=20`);
  const treesFor = async (action) => {
    await page.evaluate(() => (window.treesGrown = 0));
    await action();
    await settled(page);
    return page.evaluate(() => window.treesGrown);
  };
  const before = await everythingShown(page);
  const display = async () => {
    for (let toggle = 0; toggle < 10; toggle++) await page.getByLabel("Training people").click();
    await page.setViewportSize({ width: 1300, height: 860 });
    await page.setViewportSize({ width: 1440, height: 900 });
  };
  expect(await treesFor(display)).toBe(0);
  await expect.poll(() => everythingShown(page)).toEqual(before);
  expect(await treesFor(() => page.getByLabel("Across").selectOption("x7"))).toBe(0);
  expect(await treesFor(() => page.getByLabel("Scored by").selectOption("test"))).toBe(0);

  const trees = slider(page, "Trees (ntree)");
  const rho = slider(page, "People who split (rho)");
  expect(await treesFor(() => trees.press("ArrowRight"))).toBe(3 * 2 * (100 - 50));
  expect(await treesFor(() => rho.press("ArrowRight"))).toBe(3 * 100);
  expect(await treesFor(() => rho.press("ArrowLeft"))).toBe(0);
});

test("large data uses fewer workers, and Stop gives their memory back", async ({ page }) => {
  await withCores(page, 9);
  await page.goto("#/playground?scenario=50d&perArm=24000");
  for (let round = 0; round < 5; round++) {
    await expect.poll(() => page.workers().length).toBe(4);
    await page.getByRole("button", { name: "Stop" }).click();
    await settled(page);
    await expect.poll(() => page.workers().length).toBe(0);
    await page.getByRole("button", { name: "Resume" }).click();
  }
  await slider(page, "People per treatment").fill("2");
  await slider(page, "Trees (ntree)").fill("4");
  await settled(page);
  await expect(page.locator(".finding")).toContainText("20 simulated samples");
});

for (const [manner, kill] of [
  [
    "throws",
    () =>
      void setTimeout(() => {
        throw new Error("worker fault");
      }),
  ],
  ["vanishes", () => void setTimeout(() => self.close())],
]) {
  test(`when a worker ${manner}, the page says so and recovers`, async ({ page, context, faults }) => {
    await open(page, "repeats=1");
    await slider(page, "Repeated samples").fill("3");
    await page.workers()[0].evaluate(kill);
    await expect(page.getByRole("alert")).toContainText("worker stopped");
    await settled(page);
    expect(await everythingShown(page)).toEqual(await shownAt(context, page.url()));
    faults.splice(0, Infinity, ...faults.filter((fault) => !fault.includes("worker fault")));
  });
}
