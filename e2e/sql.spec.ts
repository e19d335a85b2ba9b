import { DuckDBInstance } from "@duckdb/node-api";
import { fit, loadModel, predict, saveModel, simulate } from "../src/core/index.ts";
import { Random } from "../src/core/random.ts";
import { button, choose, open, train } from "./data.ts";
import { downloaded, expect, expectAccessible, expectFitsScreen, PHONE, settled, test } from "./fixtures.ts";

/** A coupon helps those under 50 and harms the rest. */
function shopFile() {
  const random = new Random(1, "rows");
  const lines = Array.from({ length: 600 }, (_, row) => {
    const age = 20 + random.below(60);
    const spend = 20 + (row % 2) * 4 * Math.sign(49.5 - age) + 2 * random.normal();
    return [
      age,
      ["O'Hare", "<b>x</b>"][random.below(2)],
      row % 2 ? "it's a coupon" : "none",
      spend.toFixed(2),
    ];
  });
  return Buffer.from(["age,town,offer,spend", ...lines].join("\n"));
}

const query = (page, name) => page.getByRole("region", { name });

async function openSql(page) {
  await page.getByText("Run the advice in your database").click();
  await expect(page.getByLabel("Database")).toBeVisible();
  await settled(page);
}

test("the copied queries run in DuckDB, and the page says what each keeps", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await open(page, shopFile());
  await train(page);
  const model = loadModel((await downloaded(page, () => button(page, "Save the model").click())).bytes);
  await openSql(page);
  await page.getByLabel("Table to score").fill("crm.");
  await expect(page.getByRole("alert").first()).toContainText("table must be a table's name");
  await page.getByLabel("Table to score").fill("crm.new people");
  await settled(page);
  await expectAccessible(page);

  const duckdb = await (await DuckDBInstance.create()).connect();
  await duckdb.run(
    `CREATE SCHEMA crm; CREATE TABLE crm."new people" AS FROM (VALUES (25, 'O''Hare'), (70, NULL)) AS _(age, town)`,
  );
  const added = {};
  for (const [part, name] of Object.entries({ small: "The small model", rule: "The readable rule" })) {
    await expect(query(page, name)).toContainText(
      `keeps ${Math.round(100 * model.kept[part].share.value)}% of`,
    );
    await button(query(page, name), "Copy the SQL").click();
    await expect(button(query(page, name), "Copied")).toBeVisible();
    const sql = await page.evaluate(() => navigator.clipboard.readText());
    added[part] = (await duckdb.runAndReadAll(sql)).getColumnsObject();
    expect(added[part].advice).toEqual(["it's a coupon", "none"]);
  }
  duckdb.closeSync();
  const { response } = predict(model.small, { age: [25, 70], town: ["O'Hare", null] });
  expect(added.small["predicted spend: none"]).toEqual([...response[0]]);

  await page.getByLabel("Database").selectOption("Spark");
  await settled(page);
  const file = await downloaded(page, () => button(query(page, "The small model"), "Download").click());
  expect([file.name, String(file.bytes)]).toEqual([
    "advice-spark.sql",
    expect.stringContaining("FROM `crm`.`new people`"),
  ]);
  await page.setViewportSize(PHONE.viewport);
  await expectFitsScreen(page);
});

test("a saved forest has a query if it is small, and is otherwise told how to get one", async ({ page }) => {
  const table = simulate("checkerboard", { perArm: 1000, seed: 1 });
  const forest = (ntree) => Buffer.from(saveModel(fit(table, { ntree, minSplit: 10 })));
  await page.goto("#/data");
  await choose(page, "Choose a file", "small.uplift", forest(2));
  await openSql(page);
  await expect(query(page, "This model")).toContainText('FROM "people"');
  await button(page, "Close the model").click();
  await choose(page, "Choose a file", "large.uplift", forest(200));
  await openSql(page);
  await expect(page.getByRole("alert")).toContainText(/too large for a query.*Analyse the experiment again/);
});
