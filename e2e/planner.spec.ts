import { open, rowsOf, train } from "./data.ts";
import { expect, expectAccessible, expectFitsScreen, exported, figure, PHONE, test } from "./fixtures.ts";

const size = (page) => page.locator("main").getByRole("status");

test("the planner answers before any data, by keyboard, and its link keeps the answer", async ({ page }) => {
  await page.goto("#/data");
  await page.getByRole("link", { name: /how large a test/ }).press("Enter");
  // R's power.prop.test gives 3,840.8 from 10% to 12%, and 2,506.5 to 12.5%.
  await expect(size(page)).toHaveText("7,682 people, 3,841 in each treatment.");
  await page.getByLabel("Smallest effect that matters").press("ArrowRight");
  await expect(size(page)).toContainText("2,507 in each treatment");

  await page.getByRole("radio", { name: "An average effect" }).press("ArrowRight");
  await expect(size(page)).toHaveText(/^About [\d,]+ people/);
  const before = await size(page).textContent();
  await page.getByLabel("People in the segment").press("ArrowRight");
  await expect(size(page)).not.toHaveText(before);
  const answer = await size(page).textContent();
  const people = Number(/[\d,]+/.exec(answer)[0].replaceAll(",", ""));
  const rows = rowsOf(await exported(page, "test-size", "CSV"));
  expect(Number(rows.find((row) => row["Gain from personalising"] >= 0.8).people)).toBe(people);
  await expectAccessible(page);

  await expect(page).toHaveURL(/#\/data\/plan\?find=gain&effect=0.25&share=0.3$/);
  await page.reload();
  await expect(size(page)).toHaveText(answer);
  await page.getByLabel("Effect inside it").press("End");
  await expect(size(page)).toHaveText("There is no gain to find, however large the test.");
});

test("after nothing is found, the planner is filled in from the experiment", async ({ page }) => {
  // In each treatment and town, exactly a fifth of the people buy.
  const lines = Array.from({ length: 400 }, (_, row) =>
    [["Bonn", "Ulm"][(row >> 1) % 2], ["control", "coupon"][row % 2], +(row % 5 === 0)].join(),
  );
  await open(page, Buffer.from(["town,offer,bought", ...lines].join("\n")));
  await train(page);
  await page.getByRole("link", { name: "How large a test do I need?" }).click();
  await expect(page.getByLabel("Base rate")).toHaveAttribute("aria-valuetext", "20%");
  await expect(figure(page, "test-size")).toContainText("Your test");
  // R gives a power of 0.16 for 200 a treatment, from 20% to 24%.
  await expect(page.locator("main")).toContainText(/400 people in two equal groups, had a chance of 16%/);
  await page.getByRole("link", { name: "Back to your data" }).click();
  await expect(page.locator(".conclusion .verdict")).toHaveAttribute("data-verdict", "nothing-found");
});

test.describe("on a phone", () => {
  test.use({ ...PHONE, colorScheme: "dark" });
  test("the chart and every slider are on the screen at once", async ({ page }) => {
    await page.goto("#/data/plan?find=gain");
    await expect(figure(page, "test-size")).toBeInViewport({ ratio: 1 });
    await expect(page.getByLabel("Chance wanted")).toBeInViewport();
    await expectFitsScreen(page);
    await expectAccessible(page);
  });
});
