// What release 5b03cef showed at these links, recorded from that release. The record is never renewed.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, exported, figure, settled, test } from "./fixtures.ts";
import { TASKS } from "./lessons.ts";

const RECORD = JSON.parse(readFileSync(new URL("released-5b03cef.json", import.meta.url), "utf8"));

const SMALL = "perArm=300&ntree=30&repeats=2&minSplit=20";
const LINKS = [
  "#/playground",
  `#/playground?${SMALL}&scenario=three-arms&view=effect&arm=T3&curves=test&centre=1&seed=4&sample=2`,
  `#/playground?${SMALL}&scenario=50d&linked=0&ctsMinSplit=40&ctsNtree=20&leaves=inherited&x=x3&splits=fast`,
  `#/playground?${SMALL}&scenario=conversions&rivals=sma-rf,sma-knn,sma-svr,sma-ada,uplift-rf`,
  `#/playground?${SMALL}&scenario=drawn&drawing=1-a200f200&outliers=0.02&controlShare=0.3&sweep=rho`,
  `#/playground?${SMALL}&scenario=boarding&effect=2&forestSeed=3&nReg=5&alpha=0.2&pi=0.3&rho=0.4`,
  ...["tree&tree=3", "split&forest=cts", "outlier&pull=10", "votes&pointX=0.3"].map(
    (view) => `#/playground?${SMALL}&scenario=discount&inside=${view}`,
  ),
  ...Object.keys(TASKS).map((card) => `#/lessons/${card}?seed=3`),
  "#/paper",
];

/** Ten digits, as browsers may round a power differently in the last. */
function digestOf({ bytes }) {
  const text = bytes.toString().replace(/^\ufeff/, "");
  const rounded = text.replace(/\d+\.\d{10,}/g, (number) => Number(number).toPrecision(10));
  return createHash("sha256").update(rounded).digest("hex").slice(0, 16);
}

for (const link of LINKS) {
  test(`${link} gives its released numbers`, async ({ page }) => {
    // Tall enough for every figure to be in view, as some compute only then.
    await page.setViewportSize({ width: 1440, height: 3000 });
    await page.goto(link);
    await expect(page.locator("figure").first()).toBeVisible();
    await settled(page);
    const { figures, numbers } = RECORD[link];
    for (const [name, digest] of Object.entries(figures)) {
      await expect(figure(page, name)).not.toHaveAttribute("data-stale");
      expect.soft(digestOf(await exported(page, name, "CSV")), name).toBe(digest);
    }
    const shown = (await page.locator("main").innerText()).match(/\d[\d,.]*\d|\d/g);
    expect(shown).toEqual(expect.arrayContaining(numbers));
  });
}
