import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import send from "send";
import { show } from "../core/checks.ts";
import { listed } from "../core/format.ts";

const USUAL_PORT = 4173;
const SITE = fileURLToPath(new URL("../../dist/site", import.meta.url));
const OPENERS: Record<string, string[]> = { darwin: ["open"], win32: ["cmd", "/c", "start", ""] };

type Flags = { port?: string; host?: string; open?: boolean };

/** With no subcommand, the program serves the site. */
export function addServe(program: Command): void {
  program
    .option(
      "--port <N>",
      `the port; 0 takes any free one (default: ${USUAL_PORT}, or a free one if that is taken)`,
    )
    .option("--host <H>", "the address to listen on (default: 127.0.0.1, this machine only)")
    .option("--open", "also open the site in the browser")
    .allowExcessArguments()
    .action((flags: Flags, { args: [word], commands }: Command) => {
      if (word === undefined) return serve(flags);
      throw new Error(
        `there is no command ${show(word)}. The commands are ${listed(commands.map((each) => each.name()))}.`,
      );
    });
}

async function serve({ port, host = "127.0.0.1", open }: Flags): Promise<void> {
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65_535)) {
    throw new Error(`--port must be a whole number from 0 to 65535, but it is "${port}".`);
  }
  if (host === "") throw new Error("--host must name an address, such as 127.0.0.1.");
  if (!existsSync(SITE)) throw new Error('the site is not built. Run "npm run build" first.');

  const server = createServer(filesOf(SITE));
  if (!(await listen(server, Number(port ?? USUAL_PORT), host))) {
    if (port !== undefined) throw new Error(`port ${port} is in use. Choose another with --port.`);
    await listen(server, 0, host);
  }
  const address = `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/`;
  console.log(`Uplift Lab is at ${address}`);
  if (open) openInBrowser(address);
}

/** Looks in the folder at each request, so that it follows a rebuild. */
export function filesOf(root: string): RequestListener {
  return (request, response) => {
    response.setHeader("Cache-Control", "no-cache");
    send(request, request.url!.split("?")[0], { root }).pipe(response);
  };
}

/** False if the port is in use. */
async function listen(server: Server, port: number, host: string): Promise<boolean> {
  try {
    await once(server.listen(port, host), "listening");
    return true;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EADDRINUSE") return false;
    throw new Error(`cannot listen on ${host} (${code}). Check --host and --port.`);
  }
}

function openInBrowser(address: string): void {
  const [command, ...leading] = OPENERS[process.platform] ?? ["xdg-open"];
  // With no desktop there is nothing to open, and the printed address is enough.
  spawn(command, [...leading, address], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}
