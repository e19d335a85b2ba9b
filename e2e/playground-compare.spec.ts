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
import { csvRows, mapCanvas, open, slider, withCores } from "./playground.ts";

const TINY = "perArm=300&minSplit=20&ntree=10&repeats=3";

async function rowsOf(page, name) {
  return csvRows(await exported(page, name, "CSV"));
}

function lineOf(rows, label) {
  return rows.filter(([method]) => method === label).map((row) => row.slice(1));
}

/** What the value chart says that a method delivers. */
async function delivered(page, label) {
  return Number(
    (await rowsOf(page, "value")).find(([method, measure]) => method === label && measure === "delivered")[2],
  );
}

test("the first screen tells its story, and a question's answer lasts as long as its settings", async ({
  page,
}) => {
  await open(page, `${TINY}&seed=5`);
  await expect(page.locator(".story")).toContainText("an email (T1) or a coupon (T2)");
  await expect(figure(page, "truth-map")).toContainText("Past spending (x1)");
  await expect(page.locator(".watch")).toContainText("leaf size");
  const question = page.getByRole("button", { name: "What do outliers do?" });
  await question.press("Enter");
  await expect(page).toHaveURL(/#\/playground\?outliers=0.05&seed=5$/);
  await page.reload();
  await expect(question).toHaveAttribute("aria-pressed", "true");
  await expect(page.locator(".watch")).toContainText("The truth has not moved");
  await slider(page, "Noise").press("ArrowRight");
  await expect(page.locator(".watch")).toContainText("leaf size");
});

test("one click gives each forest its own min_split", async ({ page }) => {
  // At 640 no tree can split, so any gain comes from the tuning.
  await open(page, "scenario=checkerboard&perArm=200&minSplit=640&ntree=5&repeats=2&noise=0");
  await page.getByRole("button", { name: "Tune each, then compare" }).click();
  await expect(page).toHaveURL(/linked=0/);
  await settled(page);
  // The best rule gives 10.75, and one treatment for all 10.
  for (const method of ["CTS", "UCTS"]) expect(await delivered(page, method)).toBeGreaterThan(10.5);
});

test("margins that are wider than the gain give way to words", async ({ page }) => {
  await open(page, "perArm=300&ntree=30&repeats=2&minSplit=20&scenario=conversions");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(/^Too few samples to tell[^±]*$/);
});

test.describe("on a short phone", () => {
  test.use({ ...PHONE, viewport: { width: 390, height: 620 } });

  test("moving a slider brings the maps clear of the sheet", async ({ page }) => {
    await open(page, TINY);
    const covered = async () => {
      const [map, sheet] = [
        await mapCanvas(page, "ucts-map").boundingBox(),
        await page.locator(".sidebar").boundingBox(),
      ];
      return map.y + map.height > sheet.y;
    };
    expect(await covered()).toBe(true);
    await slider(page, "Noise").fill("12");
    await expect.poll(covered).toBe(false);
    await expect(mapCanvas(page, "ucts-map")).toBeInViewport({ ratio: 1 });
    await expect(slider(page, "Noise")).toBeInViewport();
  });
});

test("the ladder runs from CTS to UCTS, and its rungs add up", async ({ page }) => {
  await open(page, `${TINY}&linked=0&ctsNtree=7&ctsMinSplit=30&sample=2`);
  await page.getByRole("button", { name: "Why do they differ?" }).press("Enter");
  await expect(page).toHaveURL(/compare=ladder/);
  await expect(figure(page, "ladder-value")).toBeInViewport();
  await settled(page);
  expect(await rowsOf(page, "ladder-cts-map")).toEqual(await rowsOf(page, "cts-map"));
  expect(await rowsOf(page, "ladder-stopping-map")).toEqual(await rowsOf(page, "ucts-map"));
  const changes = (await rowsOf(page, "ladder-value")).slice(1, -1).map((row) => Number(row[1]));
  expect(changes).toHaveLength(7);
  const lead = (await delivered(page, "UCTS")) - (await delivered(page, "CTS"));
  expect(changes.reduce((sum, change) => sum + change)).toBeCloseTo(lead, 9);
});

test("a pin keeps its result beside the next, and is in the link", async ({ page }) => {
  await open(page, TINY);
  const [values, before, curves, value] = [
    await rowsOf(page, "value"),
    await rowsOf(page, "ucts-map"),
    await rowsOf(page, "uplift-curves"),
    await delivered(page, "UCTS"),
  ];
  await page.getByRole("button", { name: "Pin to compare" }).press("Enter");
  await slider(page, "Noise").fill("25");
  await page.getByRole("button", { name: "Before and after" }).click();
  await expect(page).toHaveURL(/noise=2.5.*compare=changes&pin=/);
  await page.reload();
  await expect(figure(page, "ucts-change")).toBeVisible();
  await settled(page);
  await expect(page.locator(".watch")).toContainText("“Noise” was 1×");
  await expect(page.locator(".chart-row .line.ghost")).toHaveCount(6);
  expect(lineOf(await rowsOf(page, "value"), "CTS pinned")).toEqual(lineOf(values, "CTS"));
  expect(lineOf(await rowsOf(page, "uplift-curves"), "UCTS pinned")).toEqual(lineOf(curves, "UCTS"));
  expect(await rowsOf(page, "ucts-change-first")).toEqual(before);
  expect(await delivered(page, "UCTS")).not.toBe(value);

  // T2's true lead is x1/10 − 5, and the reverse in region B.
  const errors = (await rowsOf(page, "ucts-change")).slice(1).map(([x1, x2, advice, , , gain], cell) => {
    const lead = (x1 / 10 - 5) * (x2 === "B" ? -1 : 1);
    return Math.abs(gain - lead * ((advice === "T2") - (before[cell + 1][2] === "T2")));
  });
  expect(Math.max(...errors)).toBeCloseTo(0, 4);

  await page.getByRole("radio", { name: "Diagonal" }).check();
  await expect(page.locator(".watch")).toContainText("another experiment");
  await settled(page);
  await expect(page.locator(".line.ghost")).toHaveCount(0);
});

for (const [name, query] of [
  ["qini-curves", "qini=1"],
  ["qini-curves", "qini=1&curves=test&testSize=500"],
  ["uplift-curves", "curves=test&testSize=500"],
  ["sweep", "sweep=rho"],
]) {
  test(`with ${query}, the pin stays on ${name}`, async ({ page }) => {
    await page.setViewportSize({ width: 1440, height: 1600 });
    await open(page, `${TINY}&${query}`);
    await expect(figure(page, name)).toContainText(/over 3 samples|held-out people/);
    await settled(page);
    const before = lineOf(await rowsOf(page, name), "UCTS");
    await page.getByRole("button", { name: "Pin to compare" }).click();
    await slider(page, "Noise").fill("25");
    await expect(figure(page, name).locator(".line.ghost")).toHaveCount(2);
    await settled(page);
    const after = await rowsOf(page, name);
    expect(lineOf(after, "UCTS pinned")).toEqual(before);
    expect(lineOf(after, "UCTS")).not.toEqual(before);
  });
}

test("bands from one experiment count how often they hold the truth, for any number of workers", async ({
  page,
  context,
}) => {
  const query = `${TINY}&rivals=sma-knn,causal-forest`;
  await withCores(page, 1);
  await open(page, query);
  await expect(figure(page, "single-bands")).toHaveCount(0);
  const many = await rowsOf(page, "effect-bands");
  await page.getByRole("checkbox", { name: "Bands from one experiment" }).press("Space");
  await expect(page).toHaveURL(/single=1/);
  await expect(figure(page, "single-bands")).toContainText(/over 3 simulated samples.*none for SMA-KNN/);
  await settled(page);
  expect(await rowsOf(page, "effect-bands")).toEqual(many);
  const first = await rowsOf(page, "single-bands");
  expect(lineOf(first, "Causal forest")).toHaveLength(160);

  // In region A the true effect is x1/10 − 5.
  const counts = Array(160).fill(0);
  for (const sample of [1, 2, 3]) {
    await page
      .getByRole("button", { name: `Sample ${sample}` })
      .first()
      .click();
    await expect(figure(page, "single-bands")).toContainText(`sample ${sample} alone`);
    await settled(page);
    for (const [step, row] of lineOf(await rowsOf(page, "single-bands"), "UCTS").entries()) {
      // A step shows the cell that it falls in, which is a quarter of a unit wide.
      const [x1, , low, high] = row.map(Number);
      const truth = (Math.floor(4 * x1) + 0.5) / 40 - 5;
      counts[step] += +(low <= truth && truth <= high);
    }
  }
  expect(lineOf(first, "UCTS").map((row) => Number(row[4]))).toEqual(counts);
  const share = Math.round((100 * counts.reduce((sum, count) => sum + count)) / 480);
  await expect(figure(page, "single-bands")).toContainText(`UCTS holds the truth ${share}%`);
  await figure(page, "single-bands").getByRole("img").press("ArrowRight");
  await expect(figure(page, "single-bands")).toContainText(`UCTS ${counts[83]},`);

  const other = await context.newPage();
  await withCores(other, 3);
  await open(other, `${query}&single=1`);
  await expect(figure(other, "single-bands")).toContainText("over 3 simulated samples");
  expect(await rowsOf(other, "single-bands")).toEqual(first);
});

test("a cell of the map of wins is the playground at that setting", async ({ page }) => {
  await open(page, "perArm=100&ntree=10&repeats=2&compare=wins&second=sma-knn");
  await expect(figure(page, "wins")).toContainText("over 2 samples");
  await settled(page);
  const cell = (await rowsOf(page, "wins")).find(([minSplit, noise]) => minSplit === "20" && noise === "2");
  await page.getByRole("button", { name: /^Go to Smallest group 20, Noise 2×/ }).press("Enter");
  await expect(page).toHaveURL(/noise=2&.*minSplit=20&.*rivals=sma-knn/);
  await settled(page);
  expect(Number(cell[2])).toBeCloseTo(
    (await delivered(page, "UCTS")) - (await delivered(page, "SMA-KNN")),
    9,
  );
});

test("the uplift curves switch to Qini curves, by the truth or by a test", async ({ page }) => {
  await open(page, TINY);
  await page.getByRole("checkbox", { name: "Qini curve" }).press("Space");
  await expect(figure(page, "qini-curves")).toContainText("over 3 samples");
  await expect(page.getByRole("checkbox", { name: "Qini curve" })).toBeFocused();
  await settled(page);
  const rows = await rowsOf(page, "qini-curves");
  // The true effect is uniform from −5 to 5, so the best order's curve is 5q(1 − q).
  const optimal = rows.filter(([method]) => method === "Optimal");
  expect(Math.max(...optimal.map(([, q, added]) => Math.abs(added - 5 * q * (1 - q))))).toBeLessThan(0.01);
  // Treating everyone adds nothing, so the area is all that lies under the curve.
  const ucts = rows.filter(([method]) => method === "UCTS").map((row) => Number(row[2]));
  const area = ucts.pop();
  expect(ucts.reduce((sum, added) => sum + added) / 100).toBeCloseTo(area, 2);
  await page.getByLabel("Scored by").selectOption("test");
  await expect(figure(page, "qini-curves")).toContainText("held-out people");
});

for (const [charts, name] of [
  ["compare&compare=ladder", "ladder-value"],
  ["compare&compare=changes", "disagreement"],
  ["compare&compare=wins", "wins"],
  ["single", "single-bands"],
]) {
  test(`${name} can be embedded alone, fits a phone, and passes axe in light and dark`, async ({ page }) => {
    await open(page, `${TINY}&embed=1&charts=${charts}`);
    await expect(figure(page, name)).toBeVisible();
    await settled(page);
    await expect(figure(page, "ucts-map")).toHaveCount(0);
    await expectAccessible(page);
    await page.emulateMedia({ colorScheme: "dark" });
    await page.setViewportSize(PHONE.viewport);
    await expectFitsScreen(page);
    await expectAccessible(page);
  });
}
