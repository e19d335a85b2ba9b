#!/usr/bin/env node
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import sirv from "sirv";

const USUAL_PORT = 4173;
const SITE = fileURLToPath(new URL("../dist/site", import.meta.url));
const USAGE = `Usage: uplift-lab [--port N] [--host H] [--open]

Serves Uplift Lab and prints its address.

  --port N  the port; 0 takes any free one (default: ${USUAL_PORT}, or a free one if that is taken)
  --host H  the address to listen on (default: 127.0.0.1, this machine only)
  --open    also open it in the browser`;

function fail(message) {
  console.error(`uplift-lab: ${message}`);
  process.exit(1);
}

function readOptions() {
  const text = { type: "string" };
  const flag = { type: "boolean" };
  try {
    return parseArgs({ options: { port: text, host: text, open: flag, help: { ...flag, short: "h" } } })
      .values;
  } catch (error) {
    return fail(`${error.message}\n\n${USAGE}`);
  }
}

function openInBrowser(address) {
  const [command, ...leading] = { darwin: ["open"], win32: ["cmd", "/c", "start", ""] }[process.platform] ?? [
    "xdg-open",
  ];
  // With no desktop there is nothing to open, and the printed address is enough.
  spawn(command, [...leading, address], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}

const { port, host = "127.0.0.1", open, help } = readOptions();
if (help) {
  console.log(USAGE);
  process.exit(0);
}
if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65_535)) {
  fail(`--port must be a whole number from 0 to 65535, but it is "${port}".`);
}
if (host === "") fail("--host must name an address, such as 127.0.0.1.");
if (!existsSync(SITE)) fail('the site is not built. Run "npm run build" first.');

const server = createServer(
  sirv(SITE, { etag: true, setHeaders: (response) => response.setHeader("Cache-Control", "no-cache") }),
);
server.on("error", (error) => {
  if (error.code !== "EADDRINUSE") fail(`cannot listen on ${host} (${error.code}). Check --host and --port.`);
  if (port !== undefined) fail(`port ${port} is in use. Choose another with --port.`);
  server.listen(0, host);
});
server.on("listening", () => {
  const address = `http://${host.includes(":") ? `[${host}]` : host}:${server.address().port}/`;
  console.log(`Uplift Lab is at ${address}`);
  if (open) openInBrowser(address);
});
server.listen(Number(port ?? USUAL_PORT), host);
