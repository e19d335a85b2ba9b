import { figure, settled } from "./fixtures.ts";

export const MAPS = ["truth-map", "cts-map", "ucts-map"];
/** Enough trees and samples to mean something, and few enough to be quick. */
export const LIGHT = "ntree=50&repeats=3";

export async function open(page, query = LIGHT) {
  await page.goto(`#/playground?${query}`);
  await settled(page);
}

export function mapCanvas(page, name) {
  return figure(page, name).locator(".figure-body canvas");
}

export function pixels(page, name) {
  return mapCanvas(page, name).evaluate((canvas) => canvas.toDataURL());
}

export function allPixels(page) {
  return Promise.all(MAPS.map((name) => pixels(page, name)));
}

/** The arm whose colour is nearest to the pixel at each place, and that pixel's opacity. */
export function drawnAt(page, name, places) {
  return mapCanvas(page, name).evaluate((canvas, at) => {
    const colours = { T1: [0, 114, 178], T2: [230, 159, 0], T3: [0, 158, 115], T4: [204, 121, 167] };
    return at.map(([u, v]) => {
      const { data } = canvas.getContext("2d").getImageData(u * canvas.width, (1 - v) * canvas.height, 1, 1);
      const distance = (arm) => Math.hypot(...colours[arm].map((channel, index) => channel - data[index]));
      return {
        arm: Object.keys(colours).toSorted((a, b) => distance(a) - distance(b))[0],
        opacity: data[3] / 255,
      };
    });
  }, places);
}

export async function armsAt(page, name, places) {
  return (await drawnAt(page, name, places)).map(({ arm }) => arm);
}

/** Every number and picture on the first screen. */
export async function everythingShown(page) {
  const charts = await page.locator(".chart-row svg").evaluateAll((all) => all.map((svg) => svg.innerHTML));
  return { finding: await page.locator(".finding").innerText(), maps: await allPixels(page), charts };
}

export function slider(page, label) {
  return page.getByRole("slider", { name: label, exact: true });
}

/** Counts the trees that workers report having grown, in `window.treesGrown`, and keeps `window.workers`. */
export function watchWorkers(page) {
  return page.addInitScript(() => {
    Object.assign(window, { treesGrown: 0, workers: [] });
    window.Worker = class extends window.Worker {
      constructor(...options) {
        super(...options);
        window.workers.push(this);
        this.addEventListener("message", ({ data }) => (window.treesGrown += data.value?.treesGrown ?? 0));
      }
    };
  });
}

export function withCores(page, cores) {
  return page.addInitScript(
    (value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }),
    cores,
  );
}

export function csvRows({ bytes }) {
  return bytes
    .toString()
    .trim()
    .split("\n")
    .map((line) => line.split(","));
}
