// Experiments as they are really run, on the data page. Each file's truth is given beside its generator.
import { BLANK_ARM } from "../src/core/analysis/setup/people.ts";
import * as experiments from "../src/core/analysis/testing/experiments.ts";
import { mean, sum } from "../src/core/arrays.ts";
import { analyse, readTable } from "../src/core/index.ts";
import { button, choose, headline, open, rowsOf, train } from "./data.ts";
import {
  downloaded,
  expect,
  expectAccessible,
  expectFitsScreen,
  exported,
  figure,
  PHONE,
  settled,
  test,
} from "./fixtures.ts";

const { COUNTS, csvOf, labelled } = experiments;
const fileOf = (table) => Buffer.from(csvOf(table));
const verdict = (page) => page.locator(".verdict");
const reading = (page) => page.locator(".design-reading");
const margin = ({ low, high }) => (high - low) / 2;

async function answer(page, table) {
  await open(page, fileOf(table));
  await train(page);
}

/** Presses a button that analyses again, by the keyboard. */
async function reply(page, name) {
  await button(page, name).press("Enter");
  await expect(button(page, name)).toHaveCount(0);
  await settled(page);
}

/** The page's effects and gain, once they have proved equal to those of the library on the same file. */
async function numbers(page, table, options) {
  const shown = rowsOf(await exported(page, "effects", "CSV")).map(({ difference, low, high }) => ({
    value: +difference,
    low: +low,
    high: +high,
  }));
  const library = analyse(readTable(fileOf(table)).table, options);
  await expect(verdict(page)).toHaveAttribute("data-verdict", library.verdict);
  expect(shown).toEqual(
    [...library.effects, library.gain].map(({ value, low, high }) => ({
      value: expect.closeTo(value, 8),
      low: expect.closeTo(low, 8),
      high: expect.closeTo(high, 8),
    })),
  );
  await expect(page.locator("main")).not.toContainText(/NaN|undefined|Infinity|∞/);
  return { effects: shown.slice(0, -1), gain: shown.at(-1) };
}

/** Within three standard errors, as one 95% interval in twenty misses. */
function expectNear(estimate, truth, widest) {
  expect(Math.abs(estimate.value - truth)).toBeLessThan(1.53 * margin(estimate));
  expect(margin(estimate)).toBeLessThan(widest);
}

async function reportOn(page) {
  const { bytes } = await downloaded(page, () => button(page, "Download the report").click());
  await page.goto("about:blank");
  await page.setContent(String(bytes));
  await expect(page.locator("button, input, details:not([open])")).toHaveCount(0);
  return page.locator("main");
}

test("a ramp is compared within its weeks, and nothing is found", async ({ page }) => {
  const table = experiments.ramp(3000);
  await open(page, fileOf(table));
  await expect(figure(page, "treatments")).toContainText("Plain means could mislead");
  await train(page);
  await expect(verdict(page)).toHaveText("Nothing found");
  await expect(reading(page)).toContainText("shares change with “week”");
  await expect(page.locator(".conclusion")).toContainText(
    "rules out that “coupon” raises converted by more than",
  );
  expectNear((await numbers(page, table)).effects[0], 0, 0.035);
  // 10% and then 50% got the coupon, each in a week of 1,500 people.
  const bins = rowsOf(await exported(page, "overlap", "CSV"));
  const peopleNear = (chance) =>
    bins.reduce((sum, bin) => sum + (Math.abs(bin["chance from"] - chance) < 0.06 ? +bin.people : 0), 0);
  expect([0.1, 0.5].map(peopleNear)).toEqual([1500, 1500]);
  await expectAccessible(page);
  await expect(await reportOn(page)).toContainText(
    /Nothing found[^]*“week”[^]*Overlap[^]*Qini[^]*calibration slope/,
  );
});

test("a targeted coupon is asked about, and one click settles it for good", async ({ page }) => {
  const table = experiments.targeted(1500);
  await answer(page, table);
  await expect(verdict(page)).toHaveText("Cannot tell");
  await expect(
    page.getByRole("heading", { name: "Was “risk” known before “coupon” was given?" }),
  ).toBeVisible();
  await expect(page.locator(".branch strong")).toHaveText([
    "Give everyone “coupon”.",
    "Give everyone “control”.",
  ]);
  await expect(page.locator("figure")).toHaveCount(1);
  await expect(button(page, "Save the model")).toHaveCount(0);
  await expectAccessible(page);

  await reply(page, "Yes, it came before");
  await expect(headline(page)).toContainText("Give everyone “coupon”");
  await expect(headline(page)).toBeFocused();
  await expect(reading(page)).toContainText("nothing unrecorded drove the assignment");
  expectNear((await numbers(page, table, { before: ["risk"] })).effects[0], 2, 1);
  await page.reload();
  await settled(page);
  await expect(button(page, /^Train/)).toHaveCount(0);
  await reply(page, "Take that back");
  await expect(verdict(page)).toHaveText("Cannot tell");
  await expect(await reportOn(page)).toContainText(/Was “risk” known[^]*If yes[^]*If no/);
});

test("a column that the coupon changed invents no effect", async ({ page }) => {
  const table = experiments.afterwards(1500);
  await answer(page, table);
  await expect(verdict(page)).toHaveText("Cannot tell");
  await reply(page, "No, it came after");
  await expect(verdict(page)).toHaveText("Nothing found");
  expectNear((await numbers(page, table, { after: ["minutes_in_app"] })).effects[0], 0, 1.1);
  await page.getByRole("radio", { name: "Set-up" }).check();
  await expect(page.getByRole("radio", { name: "No", exact: true })).toBeChecked();
});

test("a column that differs but changes nothing gets a quiet note, and no open question", async ({
  page,
}) => {
  const { variant, spend } = labelled("variant", ["control", "email", "sms"])(600);
  // It is a little higher under "sms", and says nothing more of the response.
  const table = { score: variant.map((arm, row) => (row % 7) + +(arm === "sms")), variant, spend };
  await answer(page, table);
  await expect(verdict(page)).toHaveText("One for all");
  await expect(reading(page)).toContainText("the answer is the same whether it came before or after");
  await numbers(page, table);
  await reply(page, "No, it came after");
  await expect(reading(page)).toContainText("As you said, “score” is left out");
});

test("people with many rows count once", async ({ page }) => {
  const table = experiments.repeated();
  await answer(page, table);
  await expect(verdict(page)).toHaveText("Nothing found");
  await expect(reading(page)).toContainText(/200 whole groups of “user_id”/);
  expectNear((await numbers(page, table)).gain, 0, 3);
});

test("randomised shops give the interval of 30 shops, unless the user overrules that", async ({ page }) => {
  const table = experiments.stores();
  await answer(page, table);
  await expect(verdict(page)).toHaveText("Nothing found");
  await expect(reading(page)).toContainText(/30 whole groups of “store”/);
  const [effect] = (await numbers(page, table)).effects;
  expectNear(effect, 0, 6.5);
  expect(margin(effect)).toBeGreaterThan(3);

  await page.getByRole("radio", { name: "Set-up" }).check();
  await page.getByText("Change: groups").press("Enter");
  await expect(page.getByLabel("(cluster)").locator(":checked")).toHaveText("Guessed: store");
  await expectAccessible(page);
  await page.getByLabel("(cluster)").selectOption({ label: "None" });
  await settled(page);
  await page.reload();
  await page.getByRole("radio", { name: "Set-up" }).check();
  await expect(page.getByLabel("(cluster)").locator(":checked")).toHaveText("None");
  await expect(page.getByText("Whole groups of “store”")).toHaveCount(0);
});

test("last month's spend narrows the interval enough to find the gain", async ({ page }) => {
  const table = experiments.predictable();
  await answer(page, table);
  await expect(verdict(page)).toHaveText("Personalise");
  await expect(reading(page)).toContainText("plain coin toss");
  expectNear((await numbers(page, table)).gain, 1.5, 0.75);
  await expect(figure(page, "qini")).toContainText("The ranking beats chance");
  await expect(figure(page, "effects")).toContainText("Without the most influential person");

  // The effect is +3 below 40 and −3 from there on, so the advice is clear far from that age, and a toss-up at it.
  await expect(page.locator(".conclusion")).toContainText(/the advice is clear for about \d+% of people/);
  const cells = rowsOf(await exported(page, "decision-map", "CSV"));
  const clearAt = (age) =>
    mean(
      cells
        .filter((cell) => Math.abs(cell.age - age) < 1)
        .map((cell) => +(cell["advice is clear"] === "yes")),
    );
  expect(clearAt(39.5)).toBeLessThan(Math.min(clearAt(28), clearAt(52)));
  const weights = rowsOf(await exported(page, "blend", "CSV")).map(({ weight }) => +weight);
  expect(sum(weights)).toBeCloseTo(1, 8);
  await expect(page.getByRole("rowheader").filter({ hasText: /Blend|CTS/ })).toHaveText([
    "Blend (the advice)",
    "UCTS",
    "CTS",
  ]);
});

test.describe("on a phone in the dark", () => {
  test.use({ ...PHONE, colorScheme: "dark" });

  test("a whale is quoted, and the cap goes on and off with one click", async ({ page }) => {
    const table = experiments.whale(2000);
    await answer(page, table);
    await expect(page.locator(".asking")).toContainText(/One person decides[^]*250,000 in row 1,002/);
    await expectFitsScreen(page);
    await expectAccessible(page);
    const cap = Number((await button(page, /^Cap at/).innerText()).replace("Cap at", ""));
    await reply(page, /^Cap at/);
    await expect(verdict(page)).toHaveText("Personalise");
    expectNear((await numbers(page, table, { cap })).gain, 2.5, 0.8);
    await reply(page, "Take the cap off");
    await expect(button(page, /^Cap at/)).toBeVisible();
  });
});

for (const [column, labels, control] of [
  ["offer", ["", "email", "sms"], BLANK_ARM],
  ["offer", ["NULL", "email", "sms"], BLANK_ARM],
  ["discount", ["none", "5", "10"], "none"],
]) {
  test(`"${labels[0]}" is the control beside ${labels[1]} and ${labels[2]}`, async ({ page }) => {
    const table = labelled(column, labels)(450);
    await open(page, fileOf(table));
    const chosen = page.getByLabel("Control", { exact: true });
    await expect(chosen).toHaveValue(control);
    await chosen.selectOption(labels[1]);
    await settled(page);
    expect(rowsOf(await exported(page, "treatments", "CSV"))).toHaveLength(control === BLANK_ARM ? 2 : 3);
    await chosen.selectOption(control);
    await train(page);
    await expect(headline(page)).toContainText(`Give everyone “${labels[2]}”: against “${control}”`);
    await expect(page.locator(".conclusion")).toContainText("allows for having looked at all 3 treatments");
    const { effects } = await numbers(page, table);
    for (const [at, effect] of effects.toSorted((a, b) => a.value - b.value).entries())
      expectNear(effect, 2 + 2 * at, 0.9);
  });
}

test("a table of counts gives the answer of its people", async ({ page }) => {
  await answer(page, COUNTS);
  await expect(verdict(page)).toHaveText("Personalise");
  await expect(reading(page)).toContainText("stand for the 8,200 people");
  // 8 points for the 3,000 who would otherwise get the wrong treatment.
  expectNear((await numbers(page, COUNTS)).gain, (0.08 * 3000) / 8200, 0.012);
});

test("strata and planned shares can be given, and any method can advise", async ({ page }) => {
  const table = experiments.regions(900);
  await open(page, fileOf(table));
  await page.getByText("Change: groups").click();
  await page.getByLabel("(strata)").selectOption("region");
  const shares = { control: 2, email: 1, call: 1 };
  for (const [arm, share] of Object.entries(shares))
    await page.getByLabel(`Planned share of ${arm}`).fill(String(share));
  await page.getByText("Change the methods").click();
  await page.getByLabel("Method that advises").selectOption("cts");
  await train(page);
  await expect(page.getByRole("list", { name: "Warnings" })).toContainText("sample ratio mismatch");
  await expect(page.getByRole("rowheader", { name: /^CTS/ })).toHaveText("CTS (the advice)");
  const { effects } = await numbers(page, table, { strata: "region", shares, method: "cts" });
  expectNear(effects[0], 3, 1);
});

test("where nobody can be compared, the page says why and gives no number", async ({ page }) => {
  await open(page, fileOf(experiments.stores(2)));
  await page.getByText("Change: groups").click();
  await page.getByLabel("(cluster)").selectOption("store");
  await train(page);
  await expect(verdict(page)).toHaveText("Cannot tell");
  await expect(headline(page)).toContainText("Too few groups");
  await expect(page.locator("main")).not.toContainText(/NaN|undefined|Infinity|∞|±/);
  await expectAccessible(page);
});

test("an experiment with no features still gets a verdict, and scores a file", async ({ page }) => {
  const { variant, spend } = labelled("variant", ["control", "email", "sms"])(300);
  await answer(page, { variant, spend });
  await expect(headline(page)).toContainText("Give everyone “sms”");
  await numbers(page, { variant, spend });
  await choose(page, "Score another file", "new.csv", Buffer.from("name,age\nAda,36\nBo,51\n"));
  const scored = await downloaded(page, () => button(page, "Download the scored file").click());
  expect(rowsOf(scored).map(({ advice }) => advice)).toEqual(["sms", "sms"]);
});

for (const [name, told] of [
  ["a simulated rollout", "shares change with “week”"],
  ["a simulated test of whole stores", "Whole groups of “store”"],
]) {
  test(`${name} is read as it was run`, async ({ page }) => {
    await page.goto("#/data");
    await button(page, name).click();
    await expect(page.getByText("Simulated data.")).toBeVisible();
    await expect(page.locator(".facts")).toContainText(told);
  });
}
