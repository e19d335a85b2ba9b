import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { type Browser, chromium, type ElementHandle, type Page } from "@playwright/test";
import { chromiumPath, QUIET_FLAGS } from "../scripts/chromium.ts";
import { serveSite } from "../scripts/serve-site.ts";
import { printTable, ROUNDS, withRange } from "./report.ts";

const LONG_WAIT = { timeout: 900_000 };

/** Each slider, and positions of it around its default that the page has not seen. */
const MOVES: Record<string, number[]> = {
  "Smallest group (min_split)": [12, 14, 11, 15],
  Noise: [11, 9, 12, 8],
  "People per treatment": [5, 7],
  "Effect size": [11, 9],
};

type Move = { picture: number; finished: number };
type Visit = { page: Page; browser: Browser; scripts: string[] };

async function visit<T>(query: string, measure: (visit: Visit) => Promise<T>, cores?: number): Promise<T> {
  const { address, server } = await serveSite();
  const browser = await chromium.launch({ executablePath: chromiumPath(), args: QUIET_FLAGS });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
    const scripts: string[] = [];
    page.on(
      "request",
      (request) => request.url().endsWith(".js") && scripts.push(request.url().slice(address.length)),
    );
    // The script runner wraps functions in a helper that the page lacks.
    await page.addInitScript("window.__name = (value) => value");
    if (cores)
      await page.addInitScript(
        `Object.defineProperty(navigator, "hardwareConcurrency", { value: ${cores} })`,
      );
    await page.goto(`${address}#/playground?${query}`);
    await settled(page);
    return await measure({ page, browser, scripts });
  } finally {
    await browser.close();
    server.close();
  }
}

async function settled(page: Page): Promise<void> {
  await page.waitForFunction('document.querySelector("main")?.ariaBusy === "false"', null, {
    ...LONG_WAIT,
    polling: 200,
  });
}

/** Sets a control, and times the frames in which both forests' maps are first new, and then finished. */
function timeMove(input: HTMLInputElement, value: number): Promise<Move> {
  const maps = [
    ...document.querySelectorAll<HTMLElement>('[data-figure="cts-map"], [data-figure="ucts-map"]'),
  ];
  const started = performance.now();
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value")!.set!.call(input, value);
  input.dispatchEvent(new Event("input", { bubbles: true }));
  let picture: number | undefined;
  return new Promise((resolve) => {
    const look = (): void => {
      const fresh = maps.every((map) => !("stale" in map.dataset));
      if (fresh) picture ??= performance.now() - started;
      if (fresh && maps.every((map) => !map.textContent.includes("(training)"))) {
        changes.disconnect();
        resolve({ picture: picture!, finished: performance.now() - started });
      }
    };
    // Looking at every frame would force frames that the page does not need, at the workers' cost.
    const changes = new MutationObserver(() => requestAnimationFrame(look));
    for (const map of maps)
      changes.observe(map, { subtree: true, attributes: true, childList: true, characterData: true });
    requestAnimationFrame(look);
  });
}

type Moves = { moves: Move[]; longTasks: number[]; scriptBytes: number };

async function moveSliders({ page, scripts }: Visit): Promise<Moves> {
  const sizes = [...new Set(scripts)].map(
    (path) => gzipSync(readFileSync(new URL(`../dist/site/${path}`, import.meta.url))).length,
  );
  // Playwright looks for a control on the page's main thread, so it does that before tasks are counted.
  const sliders = [];
  for (const [name, positions] of Object.entries(MOVES)) {
    const control = page.getByRole("slider", { name, exact: true });
    const slider = (await control.elementHandle()) as ElementHandle<HTMLInputElement>;
    sliders.push({ slider, positions, usual: Number(await slider.inputValue()) });
  }
  await page.evaluate(`window.longTasks = [];
    new PerformanceObserver((list) => longTasks.push(...list.getEntries().map(({ duration }) => duration))).observe({ type: "longtask" })`);
  const moves = [];
  for (const { slider, positions, usual } of sliders) {
    for (const [index, position] of positions.entries()) {
      moves.push(await slider.evaluate(timeMove, position));
      // Every other move interrupts the repeats of the one before.
      if (index % 2 === 1) await settled(page);
    }
    await slider.evaluate(timeMove, usual);
    await settled(page);
  }
  const longTasks = await page.evaluate<number[]>("longTasks");
  return { moves, longTasks, scriptBytes: sizes.reduce((sum, size) => sum + size) };
}

export async function latency(): Promise<void> {
  const visits: Moves[] = [];
  while (visits.length < ROUNDS) visits.push(await visit("", moveSliders));
  const moves = visits.flatMap((each) => each.moves);
  const longTasks = visits.flatMap((each) => each.longTasks);
  const timed = (figure: keyof Move, limit: number): string => {
    const times = moves.map((move) => move[figure]);
    return `${withRange(times, " ms")}; ${times.filter((time) => time > limit).length} over ${limit} ms`;
  };
  printTable(
    `The playground at its defaults, ${moves.length} slider moves`,
    ["Measure", "Result"],
    [
      ["A new picture", timed("picture", 100)],
      ["Both forests finished", timed("finished", 400)],
      [
        "Main-thread tasks over 50 ms",
        longTasks.map((duration) => `${Math.round(duration)} ms`).join(", ") || "none",
      ],
      ["First screen’s script, gzipped", `${Math.round(visits[0].scriptBytes / 1000)} kB`],
    ],
  );
}

type Filling = { corners: number; everyCell: number };

/** Opens the map of wins, and times the frames in which its four corners, and then all its cells, have a number. */
function timeWins(tab: HTMLInputElement): Promise<Filling> {
  const started = performance.now();
  let corners: number | undefined;
  tab.click();
  return new Promise((resolve) => {
    const look = (): void => {
      const cells = [...document.querySelectorAll('[data-figure="wins"] .target')];
      const known = cells.map((cell) => cell.textContent.includes("minus"));
      if ([0, 4, 20, 24].every((corner) => known[corner])) corners ??= performance.now() - started;
      if (corners === undefined || known.includes(false)) return;
      changes.disconnect();
      resolve({ corners, everyCell: performance.now() - started });
    };
    const changes = new MutationObserver(() => requestAnimationFrame(look));
    changes.observe(document.getElementById("compare")!, {
      subtree: true,
      childList: true,
      characterData: true,
    });
  });
}

export async function wins(): Promise<void> {
  const open = async ({ page }: Visit, isBusy: boolean): Promise<Filling> => {
    const tab = (await page
      .getByRole("radio", { name: "Where each wins" })
      .elementHandle()) as ElementHandle<HTMLInputElement>;
    if (isBusy) await page.getByLabel("Forest seed").evaluate(timeMove, 2);
    return tab.evaluate(timeWins);
  };
  const rows = [];
  for (const isBusy of [false, true]) {
    const fillings: Filling[] = [];
    while (fillings.length < ROUNDS) fillings.push(await visit("", (each) => open(each, isBusy)));
    const seconds = (figure: keyof Filling): string =>
      withRange(
        fillings.map((each) => each[figure] / 1000),
        " s",
      );
    rows.push([
      isBusy ? "While the repeats run" : "On a settled page",
      seconds("corners"),
      seconds("everyCell"),
    ]);
  }
  printTable(
    "The map of wins at the defaults, from the click",
    ["Opened", "First coarse picture", "Every cell"],
    rows,
  );
}

export async function workers(): Promise<void> {
  const retrain = async ({ page }: Visit): Promise<number> =>
    (await page.getByLabel("Forest seed").evaluate(timeMove, 2)).finished;
  const rows = [];
  for (const splits of ["exact", "fast"]) {
    const query = `scenario=50d&perArm=4000&minSplit=100&repeats=1&splits=${splits}`;
    const [seconds, speedUps]: number[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      const [one, two] = [await visit(query, retrain, 1), await visit(query, retrain, 2)];
      seconds.push(two / 1000);
      speedUps.push(one / two);
    }
    rows.push([splits, withRange(seconds, " s"), withRange(speedUps, "×")]);
  }
  printTable(
    "Both forests on 50d, 4,000 rows an arm, in the page",
    ["Splits", "Two workers", "Speed over one"],
    rows,
  );
}

export function largest(): Promise<void> {
  const started = performance.now();
  return visit("scenario=50d&perArm=32000&repeats=1", async ({ browser }) => {
    const seconds = (performance.now() - started) / 1000;
    const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
    const peakOf = (id: number): number =>
      Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))![1]) / 1024;
    const tabs = processInfo.filter(({ type }) => type === "renderer");
    const peak =
      process.platform === "linux"
        ? `${Math.round(Math.max(...tabs.map(({ id }) => peakOf(id))))} MB`
        : "measured on Linux only";
    printTable(
      "50d, 32,000 rows an arm, 400 trees of each forest, in a tab",
      ["Time", "Peak memory of the tab"],
      [[`${seconds.toFixed(0)} s`, peak]],
    );
  });
}
