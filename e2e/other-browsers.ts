// Playwright drives only its own builds of Firefox and WebKit. These drive the ones that Debian ships.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { expect } from "@playwright/test";
import { launch } from "puppeteer-core";
import { onPath } from "../scripts/chromium.ts";

/** The little that Playwright, Puppeteer and WebDriver have in common. `evaluate` awaits an expression. */
export type Tab = { goto(address: string): Promise<unknown>; evaluate(expression: string): Promise<unknown> };
type Visit = (tab: Tab) => Promise<void>;

const firefox = process.env.FIREFOX_PATH ?? onPath("firefox-esr");

async function inFirefox(visit: Visit): Promise<void> {
  const defaultViewport = { width: 1440, height: 900 };
  const browser = await launch({
    browser: "firefox",
    executablePath: firefox,
    defaultViewport,
    timeout: 120_000,
  });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    await visit(page);
  } finally {
    await browser.close();
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

async function inWebKit(visit: Visit): Promise<void> {
  const port = await freePort();
  const send = async (method: string, path: string, body?: object) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit refused ${path}: ${value.error}. ${value.message}`);
    return value;
  };
  // WebKitGTK has no headless mode. Xvfb picks a free display, and prints its number when it is ready.
  const screen = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1440x900x24"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const DISPLAY = `:${parseInt(String(await once(screen.stdout, "data")))}`;
  const env = { ...process.env, DISPLAY, GDK_BACKEND: "x11", WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
  // In a group of its own, so that the browser ends with it.
  const driver = spawn("WebKitWebDriver", [`--port=${port}`], { env, stdio: "ignore", detached: true });
  try {
    await expect(() => send("GET", "/status")).toPass({ timeout: 60_000 });
    const { sessionId } = await send("POST", "/session", {
      capabilities: { alwaysMatch: { timeouts: { script: 120_000 } } },
    });
    await visit({
      goto: (url) => send("POST", `/session/${sessionId}/url`, { url }),
      evaluate: (expression) =>
        send("POST", `/session/${sessionId}/execute/sync`, { script: `return ${expression}`, args: [] }),
    });
  } finally {
    process.kill(-driver.pid!);
    screen.kill();
  }
}

export const OTHER_BROWSERS = [
  { name: "Firefox", needs: "firefox-esr, or FIREFOX_PATH", isInstalled: Boolean(firefox), open: inFirefox },
  {
    name: "WebKit",
    needs: "webkit2gtk-driver and xvfb",
    isInstalled: Boolean(onPath("WebKitWebDriver") && onPath("Xvfb")),
    open: inWebKit,
  },
];
