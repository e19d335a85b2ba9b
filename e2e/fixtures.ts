import { readFileSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { serveSite } from "../scripts/serve-site.ts";

export { expect };

export const PHONE = {
  viewport: { width: 390, height: 844 },
  hasTouch: true,
  isMobile: true,
  deviceScaleFactor: 2,
};

/** Every test runs on the built site under a sub-path, and fails on a console error or a request elsewhere. */
export const test = base.extend({
  site: [
    // Playwright reads a fixture's needs from this pattern.
    // oxlint-disable-next-line no-empty-pattern
    async ({}, provide) => {
      const { address, server } = await serveSite();
      await provide(address);
      server.close();
    },
    { scope: "worker" },
  ],
  baseURL: ({ site }, provide) => provide(site),
  faults: [
    async ({ context, site }, provide) => {
      const faults = [];
      context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      context.on("weberror", (error) => faults.push(error.error().message));
      context.on("request", (request) => {
        if (/^https?:/.test(request.url()) && !request.url().startsWith(site))
          faults.push(`asked ${request.url()}`);
      });
      await provide(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

export async function settled(page) {
  await expect(page.locator("main")).toHaveAttribute("aria-busy", "false");
}

export async function expectAccessible(page, part) {
  const axe = new AxeBuilder({ page });
  const { violations } = await (part ? axe.include(part) : axe).analyze();
  expect(
    violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join(" | ")}`),
  ).toEqual([]);
}

/** On a phone `innerWidth` grows with a page that is too wide, so the measure is the screen's own width. */
export async function expectFitsScreen(page) {
  await expect
    .poll(() => page.evaluate(() => document.documentElement.scrollWidth))
    .toBe(page.viewportSize().width);
}

export function figure(page, name) {
  return page.locator(`[data-figure="${name}"]`);
}

/** The name and bytes of the file that `start` makes the page offer. */
export async function downloaded(page, start) {
  const [file] = await Promise.all([page.waitForEvent("download"), start()]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

export async function exported(page, name, format) {
  await figure(page, name)
    .getByRole("button", { name: /^Export/ })
    .click();
  return downloaded(page, () =>
    page.getByRole("button", { name: new RegExp(`^(Picture|Numbers) \\(${format}\\)`) }).click(),
  );
}
