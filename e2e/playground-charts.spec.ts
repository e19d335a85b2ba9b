import { fit, predict, simulate } from "../src/core/index.ts";
import { downloaded, expect, exported, figure, settled, test } from "./fixtures.ts";
import { allPixels, armsAt, csvRows, drawnAt, LIGHT, mapCanvas, open, pixels, slider } from "./playground.ts";

test("it opens trained, and the true map changes arm at x1 = 50", async ({ page }) => {
  await page.goto("");
  await settled(page);
  const [a, b, c] = [1 / 6, 1 / 2, 5 / 6].map((v) => [0.02, 0.49, 0.51, 0.98].map((u) => [u, v]));
  expect(await armsAt(page, "truth-map", a)).toEqual(["T1", "T1", "T2", "T2"]);
  expect(await armsAt(page, "truth-map", b)).toEqual(["T2", "T2", "T1", "T1"]);
  expect(await armsAt(page, "truth-map", c)).toEqual(["T1", "T1", "T2", "T2"]);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(/takes \d+% ± \d+ of the possible gain/);
  const lines = csvRows(await exported(page, "value", "CSV")).slice(-2);
  expect(lines.map((row) => Number(row[2]))).toEqual([expect.closeTo(26.25, 6), expect.closeTo(25, 6)]);
  for (const name of ["ucts-map", "effect-bands", "value", "uplift-curves"]) {
    await expect(figure(page, name)).toBeInViewport({ ratio: 1 });
  }
});

test("the maps show what the library predicts from the exported sample", async ({ page }) => {
  await open(page);
  const table = simulate("2d", { perArm: 1000, seed: 1 });
  const sample = csvRows(
    await downloaded(page, () => page.getByRole("button", { name: "Download sample" }).click()),
  );
  expect(sample[0]).toEqual(["x1", "x2", "treatment", "response"]);
  expect(sample.slice(1).map((row) => Number(row[3]))).toEqual([...table.response]);

  for (const method of ["cts", "ucts"]) {
    const cells = csvRows(await exported(page, `${method}-map`, "CSV")).slice(1);
    const grid = { x1: cells.map((row) => Number(row[0])), x2: cells.map((row) => row[1]) };
    const { arms, best, response } = predict(fit(table, { method, ntree: 50 }), grid);
    const advice = Array.from(best, (arm) => arms[arm]);
    expect(cells.map((row) => row[2])).toEqual(advice);
    expect(Math.max(...cells.map((row, cell) => Math.abs(row[4] - response[1][cell])))).toBeLessThan(1e-4);
    const places = grid.x1.map((x1, cell) => [x1 / 100, ("ABC".indexOf(grid.x2[cell]) + 0.5) / 3]);
    const drawn = await armsAt(page, `${method}-map`, places);
    // A pixel is wider than a cell, so the two may differ right at a flip.
    expect(drawn.filter((arm, cell) => arm !== advice[cell]).length).toBeLessThan(0.02 * cells.length);
  }
});

test("a slider changes the forests' maps and not the truth's", async ({ page }) => {
  await open(page);
  const [truth, cts, ucts] = await allPixels(page);
  await slider(page, "Smallest group (min_split)").fill("5");
  await settled(page);
  const after = await allPixels(page);
  expect([after[0] === truth, after[1] === cts, after[2] === ucts]).toEqual([true, false, false]);
});

test("the effect, loss and agreement views follow the numbers", async ({ page }) => {
  await open(page, `${LIGHT}&view=effect`);
  // On level A the true effect is x1/10 − 5, and the scale ends at 5.
  const effect = await drawnAt(
    page,
    "truth-map",
    [0.1, 0.5, 0.75].map((u) => [u, 0.15]),
  );
  expect(effect.map(({ opacity }) => opacity)).toEqual(
    [0.8, 0, 0.5].map((share) => expect.closeTo(share, 1)),
  );
  expect([effect[0].arm, effect[2].arm]).toEqual(["T1", "T2"]);

  await page.getByRole("radio", { name: "Loss" }).check();
  const errors = csvRows(await exported(page, "cts-map", "CSV"))
    .slice(1)
    .map(([x1, x2, advice, , , loss]) => {
      const lead = (x1 / 10 - 5) * (x2 === "B" ? -1 : 1);
      return Math.abs(loss - Math.max(0, advice === "T1" ? lead : -lead));
    });
  expect(Math.max(...errors)).toBeCloseTo(0, 4);

  await page.getByRole("radio", { name: "Agreement" }).check();
  const shares = csvRows(await exported(page, "cts-map", "CSV")).slice(1);
  expect(new Set(shares.map((row) => Math.round(3 * row[5])))).toEqual(new Set([2, 3]));
});

test("pointing at one map marks the same point in all, and a click moves the bands' slice", async ({
  page,
}) => {
  await open(page);
  const box = await mapCanvas(page, "ucts-map").boundingBox();
  await page.mouse.click(box.x + 0.8 * box.width, box.y + 0.5 * box.height);
  await expect(page.locator(".map-cursor")).toHaveCount(3);
  await expect(figure(page, "truth-map").locator("figcaption")).toContainText("x1 = 80, x2 = B Give T1");
  await expect(figure(page, "effect-bands").locator("figcaption")).toContainText(/region = B Truth −3/);
});

test("a small map brings its sample up", async ({ page }) => {
  await open(page);
  const first = await pixels(page, "cts-map");
  await figure(page, "cts-map").getByRole("button", { name: "Sample 3" }).click();
  await settled(page);
  expect(page.url()).toContain("sample=3");
  expect(await pixels(page, "cts-map")).not.toBe(first);
});

test("dragging along the curves shows who is treated", async ({ page }) => {
  await open(page);
  // The line spans the axis exactly. Playwright's own box would add the stroke, which is worth a percent.
  const box = await figure(page, "uplift-curves")
    .locator(".line.truth")
    .evaluate((line) => line.getBoundingClientRect().toJSON());
  await page.mouse.move(box.x + 0.9 * box.width, box.y + 40);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.25 * box.width, box.y + 40, { steps: 4 });
  await page.mouse.up();
  await expect(slider(page, "Advice followed for")).toHaveAttribute("aria-valuetext", "25%");
  // The truth's top quarter is where the effect is over 2.5: x1 above 75 on level A.
  const [outside, inside] = await drawnAt(page, "truth-map", [
    [0.7, 0.15],
    [0.8, 0.15],
  ]);
  expect([outside.opacity < 0.3, inside.opacity]).toEqual([true, 1]);
});

test("a held-out test's band narrows with the root of its size", async ({ page }) => {
  const widthWith = async (size) => {
    await open(page, `${LIGHT}&curves=test&testSize=${size}`);
    await expect(figure(page, "uplift-curves")).toContainText("held-out people");
    const [, , , low, high] = csvRows(await exported(page, "uplift-curves", "CSV")).at(-1);
    return high - low;
  };
  expect((await widthWith(1000)) / (await widthWith(16_000))).toBeCloseTo(4, 0);
});

test("a click on the sweep adopts that value, which then delivers what the sweep said", async ({ page }) => {
  await open(page, `${LIGHT}&sweep=rho`);
  await figure(page, "sweep").scrollIntoViewIfNeeded();
  await expect(figure(page, "sweep")).toContainText(/CTS does not change.*over 3 samples/);
  const swept = csvRows(await exported(page, "sweep", "CSV")).find(
    ([method, at]) => method === "UCTS" && at === "0.2",
  );
  await page.getByRole("button", { name: /^Use 20%/ }).click();
  await settled(page);
  await expect(slider(page, "People who split (rho)")).toHaveAttribute("aria-valuetext", "20%");
  const rows = csvRows(await exported(page, "value", "CSV"));
  expect(rows.find(([method, measure]) => method === "UCTS" && measure === "delivered").slice(2)).toEqual(
    swept.slice(2),
  );
});

test("pictures export whole", async ({ page }) => {
  await open(page);
  const svg = (await exported(page, "cts-map", "SVG")).bytes.toString();
  expect(svg).toMatch(/CTS takes.*<image.*Give a coupon \(T2\)/s);
  // A map's colours are on its canvas. Only marks take theirs from the theme.
  expect(svg + (await exported(page, "value", "SVG")).bytes).not.toContain("var(");
  const { bytes } = await exported(page, "effect-bands", "PNG");
  const ctsPixels = await page.evaluate(async (png) => {
    const image = await createImageBitmap(
      new Blob([Uint8Array.from(atob(png), (byte) => byte.charCodeAt(0))]),
    );
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    return new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer).filter(
      (pixel) => pixel === 0xff1b3dbc,
    ).length;
  }, bytes.toString("base64"));
  expect(ctsPixels).toBeGreaterThan(1000);
});

test("50d lets the user pick the axes, and says where the rest are held", async ({ page }) => {
  await open(page, "ntree=10&repeats=1&perArm=300&scenario=50d&centre=1");
  await expect(page.getByText("The other 48 are held at 2.5. Fast split search.")).toBeVisible();
  await expect(figure(page, "centred-map")).toContainText("Our addition");
  await expect(figure(page, "effect-bands")).toContainText("One sample, so no band");
  await page.getByLabel("Up", { exact: true }).selectOption("x4");
  await settled(page);
  expect(
    await armsAt(page, "truth-map", [
      [0.9, 0.2],
      [0.2, 0.9],
      [0.2, 0.2],
    ]),
  ).toEqual(["T1", "T4", "T2"]);
});

test("rivals join the forests, where they apply", async ({ page }) => {
  await open(page, "ntree=20&repeats=1&perArm=300&scenario=diagonal");
  await expect(page.getByLabel("Uplift random forest")).toBeDisabled();
  await page.getByLabel("Separate nearest neighbours").check();
  await settled(page);
  expect(
    await armsAt(page, "sma-knn-map", [
      [0.1, 0.1],
      [0.9, 0.9],
    ]),
  ).toEqual(["T1", "T2"]);
});

test("the blend can be switched on", async ({ page }) => {
  await open(page, "ntree=20&repeats=1&perArm=300&scenario=diagonal");
  await page.getByLabel("A blend of five learners").check();
  await settled(page);
  expect(
    await armsAt(page, "blend-map", [
      [0.1, 0.1],
      [0.9, 0.9],
    ]),
  ).toEqual(["T1", "T2"]);
});

test("the page says when there is nothing to gain, and when no tree could split", async ({ page }) => {
  await open(page, `${LIGHT}&scenario=no-effect`);
  await expect(page.locator(".finding")).toContainText("nothing to gain");
  await expect(figure(page, "cts-map")).not.toContainText("%");
  await expect(slider(page, "Effect size")).toBeDisabled();
  await open(page, `${LIGHT}&perArm=50`);
  await expect(page.locator(".finding")).toContainText(/No tree could split.*min_split.*25 or less/s);
});
