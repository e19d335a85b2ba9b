import { expect, expectAccessible, expectFitsScreen, figure, PHONE, settled, test } from "./fixtures.ts";
import { openCard, press, ALL_TASKS } from "./lessons.ts";

const CARDS = Object.keys(ALL_TASKS);
const heading = (page) => page.getByRole("heading", { level: 1 });
const task = (page) => page.locator(".task");
const finding = (page) => page.locator(".finding");

/** Shapes, pixels and tables. Captions and text alternatives follow the finding even if nothing is redrawn. */
function drawing(picture) {
  return picture
    .locator(".plot > svg, canvas, table")
    .evaluateAll((parts) => parts.map((part) => part.toDataURL?.() ?? part.innerHTML).join());
}

async function tabTo(page, target) {
  for (let presses = 0; presses < 60; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press("Tab");
  }
  throw new Error("Tab does not reach it.");
}

for (const [device, options] of [
  ["a laptop", {}],
  ["a phone, in the dark", { ...PHONE, colorScheme: "dark" }],
]) {
  test.describe(`on ${device}`, () => {
    test.use(options);

    for (const [at, card] of CARDS.entries()) {
      test(`the task of ${card} can be done, and changes the picture`, async ({ page }) => {
        await openCard(page, card);
        const picture = page.locator(".lesson-picture");
        const before = await drawing(picture);
        await expect(task(page)).toContainText("Try it.");
        await ALL_TASKS[card](page);
        await expect(task(page)).toContainText("Done.");
        await settled(page);
        expect(await drawing(picture)).not.toBe(before);
        await expect(finding(page)).toContainText(/\d/);
        await expect(page.locator("main")).not.toContainText(/NaN|undefined|Infinity/);

        for (const chart of await picture.locator("svg[role]").all())
          await expect(chart).toHaveAccessibleName(/\d|best for/);
        await expectFitsScreen(page);
        await expectAccessible(page);
        // A card that this list lacks would stand between these two.
        const next = at + 1 < CARDS.length ? `#/lessons/${CARDS[at + 1]}` : "#/data";
        await expect(page.locator("a[rel=next]")).toHaveAttribute("href", next);
      });
    }

    test("a term shows its meaning within the screen, until the user moves on", async ({ page }) => {
      await openCard(page, "no-label/1");
      await press(page, page.getByRole("button", { name: "uplift", exact: true }));
      const meaning = page.getByRole("tooltip");
      await expect(meaning).toContainText("minus what they would spend without it");
      await expect(meaning).toBeInViewport({ ratio: 1 });
      await press(page, heading(page));
      await expect(meaning).toHaveCount(0);
    });
  });
}

test("a lesson can be done by keyboard alone", async ({ page }) => {
  await openCard(page, "persuadables/1");
  await tabTo(page, page.getByRole("button", { name: "uplift", exact: true }));
  await expect(page.getByRole("tooltip")).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("tooltip")).toHaveCount(0);
  await tabTo(page, page.getByRole("radio", { name: "Sure things" }));
  await page.keyboard.press("ArrowRight");
  await expect(task(page)).toContainText("Done.");
  // At full price 15% buy a basket of €50, and with the discount 80% buy one of €40.
  await expect(finding(page)).toContainText(/Persuadables spend €8 .* €32 with the discount/);

  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await expect(heading(page)).toHaveText("Likely buyers are not persuadable buyers");
  await expect(heading(page)).toBeFocused();
  await tabTo(page, page.getByRole("button", { name: "They rise" }));
  await page.keyboard.press("Enter");
  await expect(page.locator(".guess")).not.toContainText("The answer");
  await tabTo(page, page.getByRole("slider"));
  for (let presses = 0; presses < 5; presses++) await page.keyboard.press("ArrowRight");
  await expect(page.locator(".guess")).toContainText("Not quite. The answer: they fall.");

  await tabTo(page, page.getByRole("link", { name: "Next lesson" }));
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(/two-models\/1$/);
  await expect(heading(page)).toBeFocused();
  await page.keyboard.press("ArrowLeft");
  await expect(page).toHaveURL(/persuadables\/2$/);
});

test("a step's link restores its numbers, and the playground gets its settings", async ({ page }) => {
  await openCard(page, "forest/2");
  await page.getByRole("slider").fill("4");
  await page.getByRole("button", { name: "New sample" }).click();
  await expect(page).toHaveURL(/forest\/2\?value=10&seed=2$/);
  await settled(page);
  const said = await finding(page).innerText();
  await page.reload();
  await expect(finding(page)).toHaveText(said, { useInnerText: true });

  await page.getByRole("link", { name: "Open in the playground" }).click();
  await expect(page).toHaveURL(/#\/playground\?scenario=discount&seed=2&minSplit=20&ntree=10$/);
  await expect(figure(page, "ucts-map")).toContainText(said.match(/\d+%/)[0]);
});

test("presenting enlarges type and lines, and lasts from card to card", async ({ page }) => {
  await openCard(page, "honesty/3");
  const sizes = () =>
    page.evaluate(() => [
      parseFloat(getComputedStyle(document.querySelector(".lesson-card p")).fontSize),
      parseFloat(getComputedStyle(document.querySelector(".plot .line")).strokeWidth),
    ]);
  const usual = await sizes();
  await page.getByRole("button", { name: "Present" }).click();
  for (const [at, size] of (await sizes()).entries()) expect(size).toBeGreaterThan(1.2 * usual[at]);
  await page.keyboard.press("PageDown");
  await expect(page).toHaveURL(/honesty\/4\?present=1$/);
  await settled(page);
  await expectAccessible(page);
});

test("under reduced motion, a tree grows without animation", async ({ page }) => {
  const animationsOfStep = async (reducedMotion) => {
    await page.emulateMedia({ reducedMotion });
    await page.evaluate(() => {
      window.animations = 0;
      document.body.ontransitionrun = document.body.onanimationstart = () => window.animations++;
    });
    await page.getByRole("button", { name: "Step", exact: true }).click();
    await settled(page);
    return page.evaluate(async () => {
      for (let frames = 0; frames < 3; frames++) await new Promise(requestAnimationFrame);
      await Promise.allSettled(document.getAnimations().map(({ finished }) => finished));
      return window.animations;
    });
  };
  await openCard(page, "splits/3");
  expect(await animationsOfStep("no-preference")).toBeGreaterThan(0);
  expect(await animationsOfStep("reduce")).toBe(0);
});
