import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];

/** Keeps the browser from calling home, which has nothing to do with the page. */
export const QUIET_FLAGS: string[] = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function onPath(program: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, program)).find((path) => existsSync(path));
}

function installed(): string | undefined {
  return [...NAMES.map(onPath), chromium.executablePath()].find((path) => path && existsSync(path));
}

function install(): void {
  const apt = "apt-get update && apt-get install -y --no-install-recommends chromium";
  const playwright = "npx playwright install chromium";
  for (const command of process.getuid?.() === 0 && existsSync("/usr/bin/apt-get")
    ? [apt, playwright]
    : [playwright]) {
    try {
      execSync(command, { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
    } catch {
      console.error(`"${command}" failed.`);
    }
    if (installed()) return;
  }
}

/** `CHROMIUM_PATH`, else a browser on the PATH, else one that this installs. */
export function chromiumPath(): string {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen) {
    if (!existsSync(chosen)) throw new Error(`CHROMIUM_PATH is "${chosen}", but there is no such file.`);
    return chosen;
  }
  if (!installed()) install();
  const path = installed();
  if (!path) throw new Error("No Chromium could be installed. Install one, and set CHROMIUM_PATH to it.");
  return path;
}
