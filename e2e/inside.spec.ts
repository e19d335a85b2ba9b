import { expect, expectAccessible, exported, figure, PHONE, settled, test } from "./fixtures.ts";
import { bringToMiddle, drag, dragHandle, press } from "./lessons.ts";
import { armsAt, csvRows, LIGHT, mapCanvas, open } from "./playground.ts";

const button = (page, name) => page.getByRole("button", { name, exact: true });

/** Where places on a map, from 0 to 1 across and upwards, lie on the page. */
async function pointsOn(page, name, places) {
  await bringToMiddle(figure(page, name));
  const { x, y, width, height } = await mapCanvas(page, name).boundingBox();
  return places.map(([u, v]) => ({ x: x + u * width, y: y + (1 - v) * height }));
}

test("a tree grows split by split, and its map is linked to its nodes", async ({ page }) => {
  await open(page, `${LIGHT}&inside=tree`);
  const table = page.locator(".node-table");
  // Of 1,000 people a treatment, half grow a UCTS tree and the other half estimate it.
  await expect(table.getByRole("row", { name: /^T1/ })).toHaveText(/^T1\s*500[\d.]+500/);
  await button(page, "Play").click();
  await button(page, "Pause").click();
  const made = Number((await page.getByText(/^Split \d+ of/).innerText()).match(/\d+/)[0]);
  await button(page, "Step").click();
  await expect(figure(page, "tree-partition")).toContainText(`Its ${made + 2} leaves`);

  const [corner] = await pointsOn(page, "tree-partition", [[0.02, 0.02]]);
  await page.mouse.move(corner.x, corner.y);
  await expect(table.locator("caption")).not.toContainText("Everyone");
  await page.mouse.click(corner.x, corner.y);
  await expect(page).toHaveURL(/node=[1-9]/);
  await expectAccessible(page);

  await page.locator(".inspector").getByRole("radio", { name: "CTS", exact: true }).check();
  await expect(figure(page, "tree-diagram")).toContainText("CTS tree 1");
  await page.mouse.move(0, 0);
  await expect(table.getByRole("row", { name: /^T1/ })).toHaveText(/^T1\s*1,000[\d.]+1,000/);

  for (const view of ["One split", "One outlier", "The votes", "Closed"]) {
    await page.getByRole("radio", { name: view }).check();
    await settled(page);
  }
  await expect(page.locator(".inspector")).toHaveCount(0);
});

test("the split view's formula adds up, and with no effect the true gain is nothing", async ({ page }) => {
  await open(page, `${LIGHT}&scenario=no-effect&inside=split&cut=x1`);
  const formula = page.locator(".side-panel").getByText(/% × .* = /);
  const before = await formula.innerText();
  await dragHandle(page, "gain-curves", async ({ y }) => {
    const { x, width } = await figure(page, "gain-curves").boundingBox();
    return { x: x + 0.55 * width, y };
  });
  await expect(formula).not.toHaveText(before);
  const numbers = (await formula.innerText()).match(/−?\d+\.\d+/g).map((text) => +text.replace("−", "-"));
  const [leftShare, left, rightShare, right, unsplit, gain] = numbers;
  expect((leftShare * left + rightShare * right) / 100 - unsplit).toBeCloseTo(gain, 1);

  await expect(figure(page, "gain-curves").locator(".forbidden")).toHaveCount(2);
  const [, ...cuts] = csvRows(await exported(page, "gain-curves", "CSV"));
  expect(Math.max(...cuts.map((cut) => Math.abs(cut[4])))).toBeLessThan(1e-9);
  expect(Math.max(...cuts.map((cut) => +cut[2]))).toBeGreaterThan(0);
  await expectAccessible(page);
});

test("pulling one response up raises what both forests expect there", async ({ page }) => {
  await open(page, `${LIGHT}&inside=outlier`);
  await dragHandle(page, "pull", ({ x, y }) => ({ x, y: y - 80 }));
  await expect(page).toHaveURL(/pull=\d/);
  await settled(page);
  for (const name of ["cts-pulled", "ucts-pulled"]) {
    const [, after, before] = (await figure(page, name).innerText()).match(/expects (\S+) here, not (\S+)/);
    expect(Number(after)).toBeGreaterThan(Number(before));
  }
  await expectAccessible(page);
});

test("a click on a map shows how the trees voted", async ({ page }) => {
  await open(page, `${LIGHT}&scenario=diagonal&noise=0`);
  const votes = page.getByRole("region", { name: "Votes at the picked point" });
  for (const place of [
    [0.04, 0.04],
    [0.96, 0.96],
  ]) {
    const [truth] = await armsAt(page, "truth-map", [place]);
    const [{ x, y }] = await pointsOn(page, "ucts-map", [place]);
    await page.mouse.click(x, y);
    await expect(votes.getByText(/^UCTS, 50 trees/)).toContainText(new RegExp(`(4[5-9]|50) say ${truth}`));
  }
  await button(page, "See every tree").click();
  await settled(page);
  await expect(figure(page, "votes").locator(".dot")).toHaveCount(2 * 50);
  await expectAccessible(page);
});

for (const [hand, options] of [
  ["mouse", {}],
  ["finger", PHONE],
]) {
  test.describe(`with a ${hand}`, () => {
    test.use(options);
    test("both forests find a painted truth, which travels in the link", async ({ page }) => {
      const edge = [0.1, 0.5, 0.9].map((v) => [0.04, v]);
      const advice = () => Promise.all(["cts-map", "ucts-map"].map((name) => armsAt(page, name, edge)));
      const everywhere = (arm) => Array(2).fill(Array(3).fill(arm));
      await open(page, `${LIGHT}&scenario=drawn&noise=0.5&minSplit=20`);
      await press(page, page.getByRole("radio", { name: "T3" }));
      await page.getByLabel("Brush", { exact: true }).selectOption("wide");
      await drag(
        page,
        await pointsOn(
          page,
          "truth-map",
          [0.02, 0.3, 0.7, 0.98].map((v) => [0.05, v]),
        ),
      );
      await expect(page).toHaveURL(/drawing=1-/);
      await settled(page);
      expect(await advice()).toEqual(everywhere("T3"));
      await expectAccessible(page);

      const link = page.url();
      await press(page, button(page, "Undo"));
      await expect.poll(advice).toEqual(everywhere("T1"));
      await page.goto("about:blank");
      await page.goto(link);
      await settled(page);
      expect(await advice()).toEqual(everywhere("T3"));
    });
  });
}
