// Takes the README's picture from the built site.
import { fileURLToPath } from "node:url";
import { chromium } from "@playwright/test";
import { chromiumPath, QUIET_FLAGS } from "./chromium.ts";
import { serveSite } from "./serve-site.ts";

const { address, server } = await serveSite();
const browser = await chromium.launch({ executablePath: chromiumPath(), args: QUIET_FLAGS });
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
await page.goto(address);
await page.waitForSelector('main[aria-busy="false"]', { timeout: 300_000 });
await page.screenshot({ path: fileURLToPath(new URL("../docs/playground.png", import.meta.url)) });
await browser.close();
server.close();
