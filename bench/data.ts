/** The data page in Chromium, from a file to its answer: simulated files of two sizes, and any files that are named. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { type Browser, chromium, type Page } from "@playwright/test";
import { chromiumPath, QUIET_FLAGS } from "../scripts/chromium.ts";
import { serveSite } from "../scripts/serve-site.ts";
import { writeExperiment } from "./experiment-file.ts";

const SIZES = [100_000, 1_000_000];
const SAMPLING_MS = 250;
const STOP_AFTER_MS = 3000;

type Measures = { read: number; train: number; megabytes: number; longestTask: number; stop: number };

/** The resident memory of all the browser's processes. */
async function megabytesOf(browser: Browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  await session.detach();
  const sizes = execFileSync("ps", ["-o", "rss=", "-p", processInfo.map(({ id }) => id).join()], {
    encoding: "utf8",
  });
  return sizes.split("\n").reduce((sum, kilobytes) => sum + Number(kilobytes) / 1024, 0);
}

async function seconds(page: Page, start: () => Promise<void>, shows: string): Promise<number> {
  const began = performance.now();
  await start();
  await page.locator(`main[aria-busy="false"] ${shows}`).waitFor();
  return (performance.now() - began) / 1000;
}

async function measure(address: string, path: string): Promise<Measures> {
  const browser = await chromium.launch({ executablePath: chromiumPath(), args: QUIET_FLAGS });
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(0);
  await page.goto(`${address}#/data`);
  await page.locator(".drop-zone").waitFor();
  const tasks = await page.evaluateHandle(() => {
    const durations = [0];
    new PerformanceObserver((list) =>
      durations.push(...list.getEntries().map(({ duration }) => duration)),
    ).observe({ type: "longtask" });
    return durations;
  });
  const idle = await megabytesOf(browser);
  let peak = idle;
  const sampler = setInterval(async () => (peak = Math.max(await megabytesOf(browser), peak)), SAMPLING_MS);
  const click = (name: RegExp) => (): Promise<void> => page.getByRole("button", { name }).click();

  const read = await seconds(
    page,
    () => page.getByLabel("Choose a file").setInputFiles(path),
    ".file-preview",
  );
  const train = await seconds(page, click(/^Train/), ".conclusion");
  clearInterval(sampler);
  console.log(`  ${await page.locator("h1").innerText()}`);

  await page.getByRole("radio", { name: "Set-up" }).check();
  await page.getByRole("spinbutton").last().fill("0.001");
  await click(/^Train/)();
  await page.waitForTimeout(Math.min(STOP_AFTER_MS, (1000 * train) / 4));
  const stop = await seconds(page, click(/^Stop/), ".file-preview");
  const longestTask = Math.max(...(await tasks.jsonValue()));
  await browser.close();
  return { read, train, megabytes: peak - idle, longestTask, stop };
}

async function report(address: string, path: string): Promise<Measures> {
  console.log(basename(path));
  const measures = await measure(address, path);
  const { read, train, megabytes, longestTask, stop } = measures;
  console.log(
    `  read ${read.toFixed(1)} s, train ${train.toFixed(1)} s, in all ${(read + train).toFixed(1)} s; peak memory +${megabytes.toFixed(0)} MB; ` +
      `longest main-thread task ${longestTask > 0 ? longestTask : "under 50"} ms; Stop ${(1000 * stop).toFixed(0)} ms`,
  );
  return measures;
}

const { positionals: files, values } = parseArgs({
  allowPositionals: true,
  options: { "files-only": { type: "boolean" } },
});
const { address, server } = await serveSite();
const folder = mkdtempSync(join(tmpdir(), "uplift-lab-"));
console.log(`${cpus().length} × ${cpus()[0].model}`);
try {
  for (const path of files) await report(address, path);
  if (!values["files-only"]) {
    const results: Measures[] = [];
    for (const rowCount of SIZES) {
      const path = join(folder, `simulated-${rowCount}-rows.csv`);
      writeExperiment(path, rowCount);
      results.push(await report(address, path));
    }
    const [small, large] = results;
    const time = (large.read + large.train) / (small.read + small.train);
    console.log(
      `Ten times the rows take ${time.toFixed(1)}× the time and ${(large.megabytes / small.megabytes).toFixed(1)}× the memory.`,
    );
  }
} finally {
  rmSync(folder, { recursive: true });
  server.close();
}
