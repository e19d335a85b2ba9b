import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { filesOf } from "../src/cli/serve.ts";

const SUB_PATH = "/some/where/";

/** Serves a built site on a free port, under a sub-path as a static host might. */
export async function serveSite(
  folder: string = fileURLToPath(new URL("../dist/site", import.meta.url)),
): Promise<{ address: string; server: Server }> {
  const files = filesOf(folder);
  const server = createServer((request, response) => {
    if (!request.url!.startsWith(SUB_PATH)) return void response.writeHead(404).end();
    request.url = request.url!.slice(SUB_PATH.length - 1);
    files(request, response);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { address: `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}`, server };
}
