import { expect, test } from "./fixtures.ts";
import { OTHER_BROWSERS, type Tab } from "./other-browsers.ts";

const SMALL = "perArm=300&ntree=30&repeats=2&minSplit=20";
const STOPS = [
  {
    link: `#/playground?${SMALL}&rivals=sma-knn`,
    figures: ["cts-map", "ucts-map", "value", "uplift-curves"],
  },
  { link: `#/playground?${SMALL}&scenario=50d&splits=fast`, figures: ["ucts-map", "value"] },
  { link: "#/lessons/honesty/1", figures: ["promises"] },
  { link: "#/data", figures: ["uplift-curves", "deciles", "features"], file: experiment() },
];

function experiment() {
  const lines = Array.from({ length: 240 }, (_, row) => {
    const [age, treated] = [20 + ((row * 37) % 53), row % 2];
    const spend = 20 + treated * 4 * Math.sign(45 - age) + ((row * 61) % 47) / 10;
    return [age, ["Köln", "Bonn", "Ulm"][row % 3], ["none", "coupon"][treated], spend.toFixed(1)].join(";");
  });
  return ["age;town;treatment;spend", ...lines].join("\n");
}

/** Runs in the page: gives it the file, if any, and exports each figure's numbers. */
async function exportFigures({ figures, file }) {
  const patience = Date.now() + 100_000;
  const until = async (find) => {
    for (;;) {
      await new Promise((resolve) => setTimeout(resolve, 50));
      if (find()) return find();
      const failure = document.querySelector('[role="alert"]')?.textContent;
      if (Date.now() > patience) throw new Error(`The page never came to ${find}. ${failure ?? ""}`);
    }
  };
  const settled = () => until(() => document.querySelector('main[aria-busy="false"]'));
  const press = async (within, name) => {
    const isIt = (button) => (button.getAttribute("aria-label") ?? button.textContent).startsWith(name);
    (await until(() => [...within.querySelectorAll("button:enabled")].find(isIt))).click();
  };

  await settled();
  if (file) {
    const transfer = new DataTransfer();
    transfer.items.add(new File([file], "shop.csv"));
    const input = await until(() => document.querySelector('input[type="file"]'));
    input.files = transfer.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
    await press(document, "Train");
  }
  const offered = [];
  URL.createObjectURL = (blob) => String(offered.push(blob));
  HTMLAnchorElement.prototype.click = () => {};
  const exports = [];
  for (const name of figures) {
    const figure = await until(() => document.querySelector(`[data-figure="${name}"]`));
    await settled();
    await until(() => !("stale" in figure.dataset));
    await press(figure, "Export");
    await press(figure, "Numbers");
    exports.push(await (await until(() => offered[exports.length])).text());
  }
  return exports;
}

/** Each figure's cells, by link and name. */
async function tour(tab: Tab, site: string) {
  const cells = {};
  for (const [index, stop] of STOPS.entries()) {
    // The query makes each stop a new page.
    await tab.goto(`${site}?stop=${index}${stop.link}`);
    const exports = await tab.evaluate(`(${exportFigures})(${JSON.stringify(stop)})`);
    for (const [at, name] of stop.figures.entries())
      cells[`${stop.link} ${name}`] = exports[at].split(/[,\n]/);
  }
  return cells;
}

/** Browsers may round a power or a logarithm differently in the last digit. */
function agree(one: string, other: string): boolean {
  return one === other || Math.abs(parseFloat(one) - parseFloat(other)) <= 1e-9 * Math.max(1, Math.abs(+one));
}

let inChromium;

for (const { name, needs, isInstalled, open } of OTHER_BROWSERS) {
  test(`${name} gives Chromium's numbers in the playground, a lesson and the data page`, async ({
    page,
    site,
  }) => {
    if (!isInstalled) {
      if (process.env.REQUIRE_BROWSERS) throw new Error(`${name} is missing. It needs ${needs}.`);
      console.log(`Skipped ${name}, which needs ${needs}.`);
      test.skip();
    }
    inChromium ??= await tour(page, site);
    await open(async (tab) => {
      for (const [figure, cells] of Object.entries(await tour(tab, site))) {
        const expected = inChromium[figure];
        expect(expected.filter((cell) => /\d/.test(cell)).length, figure).toBeGreaterThan(3);
        expect(cells.length, figure).toBe(expected.length);
        const differences = cells.flatMap((cell, at) =>
          agree(cell, expected[at]) ? [] : `${cell}, not ${expected[at]}`,
        );
        expect(differences.slice(0, 5), figure).toEqual([]);
      }
    });
  });
}
