import { analyse, fit, loadModel, predict, readTable, saveModel } from "../src/core/index.ts";
import { METHOD_STYLES } from "../src/charts/palette.ts";
import { Random } from "../src/core/random.ts";
import { button, choose, headline, open, rowsOf, train } from "./data.ts";
import { downloaded, expect, expectAccessible, exported, figure, PHONE, settled, test } from "./fixtures.ts";
import { watchWorkers, withCores } from "./playground.ts";

/** A German export. A coupon helps the young and harms the old, and a call does nothing. */
function shopFile(count, { seed = 1, effect = 4 } = {}) {
  const random = new Random(seed, "rows");
  const lines = Array.from({ length: count }, (_, row) => {
    const [age, town, arm] = [20 + random.below(50), ["Köln", "Bonn", "=1+1"][random.below(3)], row % 3];
    const spend = 20 + (arm === 1 ? effect * Math.sign(50 - age) : 0) + 2 * random.normal();
    return [
      row + 1,
      row % 50 === 7 ? "NA" : age,
      town,
      ["none", "coupon", "call"][arm],
      spend.toFixed(2).replace(".", ","),
    ].join(";");
  });
  return Buffer.from(["Spring test", "id;age;<b>x</b>;offer;spend", ...lines].join("\r\n"));
}

const SHOP = shopFile(600);

async function drop(target, name, buffer) {
  const dataTransfer = await target.evaluateHandle(
    (_, [fileName, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], fileName));
      return transfer;
    },
    [name, [...buffer]],
  );
  await target.dispatchEvent("drop", { dataTransfer });
}

test("a dropped file leads to a scored file, with the library's numbers", async ({ page }) => {
  await page.goto("#/data");
  await expect(page.getByText("Nothing leaves your browser")).toBeVisible();
  await expectAccessible(page);
  await drop(page.locator(".drop-zone"), "shop.csv", SHOP);
  await expect(page.getByLabel("Separator")).toHaveValue(";");
  await expect(page.getByLabel("Decimal mark")).toHaveValue(",");
  await expect(page.getByLabel("Header row")).toHaveValue("2");
  await expect(page.getByLabel("Control", { exact: true })).toHaveValue("none");
  await expect(page.getByRole("checkbox", { name: "id", exact: true })).not.toBeChecked();
  await expect(page.getByRole("checkbox", { name: "<b>x</b>" })).toBeChecked();
  await page.getByLabel("Cost of coupon").fill("0.5");
  await settled(page);
  await expectAccessible(page);
  await train(page);
  await expect(headline(page)).toContainText("Personalising raises spend net of costs by");
  await expectAccessible(page);

  const { table } = readTable(SHOP);
  const { answer, model } = analyse(table, { costs: { coupon: 0.5 } });
  const chart = await exported(page, "uplift-curves", "CSV");
  // Without the byte-order mark, Excel does not read a file as UTF-8.
  expect(chart.bytes.toString("hex", 0, 3)).toBe("efbbbf");
  const curve = rowsOf(chart).filter(({ method }) => method === METHOD_STYLES[model.settings.method].label);
  for (const [step, { high }] of answer.methods[0].curve.entries())
    expect(+curve[step].high).toBeCloseTo(high, 9);
  await expect(headline(page)).toContainText(
    `${answer.gain.low.toFixed(1)} to ${answer.gain.high.toFixed(1)}`,
  );

  const newcomers = Buffer.from("note,<b>x</b>,age\n@home,Bonn,66\n=2+2,Köln,25\nplain,=1+1,\n");
  await drop(page.getByRole("heading", { name: "Take it away" }), "new.csv", newcomers);
  const scored = await downloaded(page, () => button(page, "Download the scored file").click());
  const { settings } = loadModel(
    (await downloaded(page, () => button(page, "Save the model").click())).bytes,
  );
  const { arms, response, best, uplift } = predict(model, readTable(newcomers).table);
  expect(settings).toEqual(model.settings);
  const rows = rowsOf(scored);
  expect([scored.name, ...rows.map(({ note }) => note)]).toEqual([
    "new-scored.csv",
    "'@home",
    "'=2+2",
    "plain",
  ]);
  expect(rows.map(({ advice }) => advice)).toEqual(Array.from(best, (arm) => arms[arm]));
  expect(rows.slice(0, 2).map(({ advice }) => advice === "coupon")).toEqual([false, true]);
  for (const [arm, name] of arms.entries()) {
    for (const [row, cells] of rows.entries())
      expect(+cells[`predicted spend: ${name}`]).toBeCloseTo(response[arm][row], 9);
  }

  for (const end of ["low", "high"]) {
    for (const [row, cells] of rows.entries())
      expect(+cells[`uplift ${end}: coupon`]).toBeCloseTo(uplift[end][arms.indexOf("coupon")][row], 9);
  }
  // The coupon helps the young and harms the old.
  expect(+rows[0]["uplift high: coupon"]).toBeLessThan(0);
  expect(+rows[1]["uplift low: coupon"]).toBeGreaterThan(0);

  const lead = await headline(page).innerText();
  const report = await downloaded(page, () => button(page, "Download the report").click());
  await page.goto("about:blank");
  await page.setContent(report.bytes.toString());
  await expect(headline(page)).toHaveText(lead);
  await expect(page.getByRole("img")).toHaveCount(8);
  await expect(page.getByText("Features: age, <b>x</b>.")).toBeVisible();
  await expect(page.getByRole("columnheader", { name: "Part" })).toBeVisible();
  await expect(page.locator("b, script, button, input, link")).toHaveCount(0);
});

test("work survives a reload, a failed import and a damaged model, until it is erased", async ({ page }) => {
  await open(page, SHOP);
  await page.getByLabel("Control", { exact: true }).selectOption("call");
  await train(page);
  const text = () => page.locator(".data-view").last().innerText();
  const before = await text();
  const { bytes } = await downloaded(page, () => button(page, "Save the model").click());

  await choose(page, "Open another file", "cut.uplift", bytes.subarray(0, -100));
  await expect(page.getByRole("alert")).toContainText("The model file is damaged");
  await choose(page, "Open another file", "broken.csv", Buffer.from('a,b\n1,2\n"3,4\n5,6\n'));
  await expect(page.getByRole("alert")).toContainText("broken.csv was not read. Row 3");
  await choose(page, "Score another file", "other.csv", Buffer.from("a,b\n1,2\n"));
  await expect(page.getByRole("alert")).toContainText('lacks "age"');
  await page.reload();
  await settled(page);
  expect(await text()).toBe(before);
  await expect(button(page, /^Train/)).toHaveCount(0);

  await page.getByRole("radio", { name: "Set-up" }).check();
  await expect(page.getByLabel("Control", { exact: true })).toHaveValue("call");
  await page.getByLabel("Goal").selectOption("min");
  await page.getByRole("radio", { name: "Answer" }).check();
  await expect(page.getByText("The set-up has changed")).toBeVisible();

  await button(page, "Erase my work").click();
  await settled(page);
  await page.reload();
  await expect(page.getByText("Drop the export")).toBeVisible();
  const stored = await page.evaluate(async () => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    return done(
      (await done(indexedDB.open("uplift-lab-data"))).transaction("work").objectStore("work").count(),
    );
  });
  expect(stored).toBe(0);
});

test("the answer is the same on one worker and on four, and after a Stop", async ({ page }) => {
  const curvesWith = async (cores, interrupt) => {
    await page.addInitScript(
      (value) => Object.defineProperty(navigator, "hardwareConcurrency", { value, configurable: true }),
      cores,
    );
    await page.goto("about:blank");
    await open(page, shopFile(300));
    await interrupt?.();
    await train(page);
    const { bytes } = await exported(page, "uplift-curves", "CSV");
    await button(page, "Erase my work").click();
    await settled(page);
    return bytes.toString();
  };
  const alone = await curvesWith(1);
  const stopped = await curvesWith(4, async () => {
    // Held at the door, the training workers cannot finish before Stop is pressed.
    await page.route("**/data.worker*", () => {});
    await button(page, /^Train/).click();
    await expect(page.getByRole("progressbar")).toBeVisible();
    await button(page, "Stop").click();
    await settled(page);
    await expect(headline(page)).toHaveText("Check what was guessed, then train");
    await page.unrouteAll();
  });
  expect(stopped).toBe(alone);
});

test("Stop starts no worker, though jobs were still waiting for one", async ({ page }) => {
  await withCores(page, 4);
  await watchWorkers(page);
  await open(page, SHOP);
  const started = () => page.evaluate(() => window.workers.length);
  await page.route("**/data.worker*", () => {});
  await button(page, /^Train/).click();
  // One worker holds the file, and four train.
  await expect.poll(started).toBe(5);
  await button(page, "Stop").click();
  await settled(page);
  expect(await started()).toBe(5);
});

test("100,000 rows of 50 features, stopped five times, use few workers and leave none behind", async ({
  page,
}) => {
  const random = new Random(1, "rows");
  const lines = Array.from({ length: 100_000 }, () =>
    Array.from({ length: 52 }, () => random.below(4)).join(),
  );
  const header = [
    ...Array.from({ length: 50 }, (_, feature) => `x${feature}`),
    "treatment",
    "response",
  ].join();
  await page.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 8 }));
  await open(page, Buffer.from([header, ...lines].join("\n")));
  for (let round = 0; round < 5; round++) {
    await button(page, /^Train/).click();
    // One worker holds the file, one trains the final model, and one scores each of three methods.
    await expect.poll(() => page.workers().length).toBe(5);
    await button(page, "Stop").click();
    await settled(page);
    await expect.poll(() => page.workers().length).toBe(1);
  }
  await button(page, "Erase my work").click();
  await expect.poll(() => page.workers().length).toBe(0);
});

test("two tabs never mix their work", async ({ page, context }) => {
  await open(page, SHOP);
  const other = await context.newPage();
  await other.goto("#/data");
  await settled(other);
  await choose(other, "Open another file", "small.csv", shopFile(90));
  await page.getByLabel("Goal").selectOption("min");
  await settled(page);
  await page.reload();
  await expect(page.getByRole("heading", { name: /^Read as/ })).toHaveText("Read as 600 rows and 5 columns");
  await expect(page.getByLabel("Goal")).toHaveValue("min");
});

test("the preview lets the user overrule a guess, and names a tiny treatment", async ({ page }) => {
  const lines = Array.from(
    { length: 41 },
    (_, row) => `${row % 3}\t${[1, 9, 2][row === 40 ? 2 : row % 2]}\t${row + 1},250`,
  );
  await open(page, Buffer.from(["__proto__\tarm\t2024", ...lines].join("\n")));
  await expect(page.getByText('"1,250" in row 2 is read as 1250')).toBeVisible();
  await expect(page.getByText('Treatment "2" has only 1 person')).toBeVisible();
  await page.getByLabel("Decimal mark").selectOption(",");
  await expect(page.getByRole("row").nth(1).getByRole("cell")).toHaveText(["0", "1", "1.25"]);
  await page.getByLabel("Control", { exact: true }).selectOption("9");
  await page.getByRole("checkbox", { name: "__proto__" }).check();
  await settled(page);
  expect(
    rowsOf(await exported(page, "treatments", "CSV")).map(({ treatment, people, mean }) => [
      treatment,
      people,
      mean,
    ]),
  ).toEqual([
    ["9", "20", "21.25"],
    ["1", "20", "20.25"],
    ["2", "1", "41.25"],
  ]);
  await train(page);
  await expect(figure(page, "deciles")).toContainText("“1” minus “9”");
  await expect(page.locator("main")).not.toContainText(/NaN|undefined|Infinity/);
});

test("a model from the library scores a file, with no experiment open", async ({ page }) => {
  const model = fit(readTable(SHOP).table, {
    treatment: "offer",
    response: "spend",
    features: ["age"],
    method: "sma-knn",
  });
  await open(page, Buffer.from(saveModel(model)));
  await choose(page, "Score another file", "young.csv", Buffer.from("Age\n21\n30\n"));
  await expect(page.getByRole("status")).toContainText("“coupon” for 2 people");
  await expectAccessible(page);
});

test.describe("on a phone in the dark", () => {
  test.use({ ...PHONE, colorScheme: "dark" });

  test("noise gives no gain, with a rival too, and the keyboard moves the budget and the map", async ({
    page,
  }) => {
    const expectFits = async () =>
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
    await page.goto("#/data");
    await button(page, "Try a simulated example").click();
    await expect(page.getByText("Simulated data.")).toBeVisible();
    await expectFits();
    // A 95% interval claims a gain on a few files of noise in a hundred. `bench:honesty` measures that rate.
    await choose(page, "Open another file", "noise.csv", shopFile(500, { effect: 0, seed: 2 }));
    await page.getByText("Change the methods").click();
    await page.getByRole("checkbox", { name: /SMA-KNN/ }).check();
    await train(page);
    await expect(headline(page)).toContainText("No gain from personalising was found");
    await expect(page.getByRole("rowheader", { name: "SMA-KNN" })).toBeVisible();
    await expect(figure(page, "uplift-curves")).not.toContainText("SMA-KNN");
    await page.getByLabel("Show the other methods").check();
    await expect(figure(page, "uplift-curves")).toContainText("SMA-KNN");
    await page.getByRole("slider", { name: /^Budget/ }).press("Home");
    await expect(figure(page, "uplift-curves")).toContainText(/top 0% .*: 0 per person over the control/);
    await page.getByLabel("Across").selectOption("<b>x</b>");
    await settled(page);
    await figure(page, "decision-map").getByRole("img").press("ArrowRight");
    await expect(figure(page, "decision-map")).toContainText("At <b>x</b> Köln, age");
    await expectFits();
    await expectAccessible(page);
  });
});
