import { expect, figure, settled } from "./fixtures.ts";

/** A tap on a touch screen, and a click elsewhere. */
export async function press(page, target, position = undefined) {
  const touch = await page.evaluate(() => navigator.maxTouchPoints > 0);
  await target[touch ? "tap" : "click"]({ position });
}

/** Drags through points of the page, with a finger on a touch screen. */
export async function drag(page, points) {
  if (await page.evaluate(() => navigator.maxTouchPoints > 0)) {
    const browser = await page.context().newCDPSession(page);
    for (const [at, point] of points.entries())
      await browser.send("Input.dispatchTouchEvent", {
        type: at === 0 ? "touchStart" : "touchMove",
        touchPoints: [point],
      });
    await browser.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    return;
  }
  await page.mouse.move(points[0].x, points[0].y);
  await page.mouse.down();
  for (const { x, y } of points.slice(1)) await page.mouse.move(x, y);
  await page.mouse.up();
}

async function middleOf(target) {
  const { x, y, width, height } = await target.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

export function bringToMiddle(target) {
  return target.evaluate((element) => element.scrollIntoView({ block: "center" }));
}

export async function dragHandle(page, name, to) {
  const handle = figure(page, name).locator(".handle");
  await bringToMiddle(figure(page, name));
  const from = await middleOf(handle);
  const end = await to(from);
  const along = (share) => ({ x: from.x + share * (end.x - from.x), y: from.y + share * (end.y - from.y) });
  await drag(page, [0, 0.3, 0.6, 1].map(along));
}

const choose = (name) => (page) => press(page, page.getByRole("radio", { name }));
const slideTo = (position) => (page) => page.getByRole("slider").fill(String(position));
const slideToEnd = (side) => async (page) => {
  const slider = page.getByRole("slider");
  const { width, height } = await slider.boundingBox();
  await press(page, slider, { x: side === "low" ? 3 : width - 3, y: height / 2 });
};
const dragToPeak = (page) =>
  dragHandle(page, "gain-curves", async ({ y }) => ({
    x: (await middleOf(figure(page, "gain-curves").getByText("best", { exact: true }))).x,
    y,
  }));

/** Each card's task, as a student would do it. These are the first release's, whose numbers are on record. */
export const TASKS = {
  "no-label/1": choose("Both outcomes"),
  "no-label/2": slideToEnd("high"),
  "persuadables/1": choose("Persuadables"),
  "persuadables/2": (page) => press(page, page.getByRole("button", { name: /^Use 25%/ })),
  "two-models/1": choose("The true uplift"),
  "two-models/2": slideToEnd("low"),
  "splits/1": dragToPeak,
  "splits/2": slideTo(59),
  async "splits/3"(page) {
    await press(page, page.getByRole("button", { name: "Step", exact: true }));
    await press(page, page.getByRole("button", { name: "Play" }));
  },
  "luck/1": dragToPeak,
  "luck/2": slideToEnd("low"),
  "honesty/1": choose("Fresh customers too"),
  "honesty/2": choose("Fresh customers too"),
  "honesty/3": slideToEnd("high"),
  "honesty/4": (page) =>
    dragHandle(page, "pull", async ({ x }) => ({
      x,
      y: (await figure(page, "pull").getByRole("img").boundingBox()).y,
    })),
  "forest/1": slideToEnd("high"),
  "forest/2": slideToEnd("high"),
  async "forest/3"(page) {
    const map = figure(page, "ucts-map");
    await bringToMiddle(map);
    const [inner, outer] = [
      await map.locator("canvas").boundingBox(),
      await map.getByRole("img").boundingBox(),
    ];
    await press(page, map.getByRole("img"), {
      x: inner.x - outer.x + 0.55 * inner.width,
      y: inner.y - outer.y + 0.85 * inner.height,
    });
  },
  "scoring/1": slideToEnd("high"),
  "scoring/2": slideTo(20),
  "how-sure/1": choose("100 times"),
  "how-sure/2": choose("100 times"),
  "consistency/1": slideToEnd("high"),
  "consistency/2": slideToEnd("high"),
};

export const ALL_TASKS = {
  ...TASKS,
  "qini/1": slideTo(5),
  "qini/2": slideToEnd("high"),
  "learners/1": choose("Is strong"),
  "learners/2": slideToEnd("high"),
  "learners/3": choose("Strong discount"),
  "flaws/1": slideToEnd("high"),
  "flaws/2": slideToEnd("high"),
  "flaws/3": slideToEnd("high"),
};

export async function openCard(page, card) {
  await page.goto(`#/lessons/${card}`);
  await expect(page.locator(".lesson-picture figure").first()).toBeVisible();
  await settled(page);
}
