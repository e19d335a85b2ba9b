#!/usr/bin/env node
import { existsSync } from "node:fs";

const main = new URL("../dist/cli/main.js", import.meta.url);
if (!existsSync(main)) {
  console.error('uplift-lab: the site is not built. Run "npm run build" first.');
  process.exit(1);
}
await import(main.href);
