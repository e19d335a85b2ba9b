import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "@playwright/test";

const COMMAND = "bin/uplift-lab.js";

test("the command serves the working site on loopback, and names a port that is taken", async ({ page }) => {
  const server = spawn(process.execPath, [COMMAND, "--port", "0"]);
  try {
    const [address, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(String(await once(server.stdout, "data")));
    await page.goto(`${address}#/playground?ntree=10&repeats=1`);
    await expect(page.getByRole("heading", { level: 1 })).toContainText("of the possible gain");
    const second = spawnSync(process.execPath, [COMMAND, "--port", port], { encoding: "utf8" });
    expect([second.status, second.stderr]).toEqual([1, expect.stringContaining(`port ${port} is in use`)]);
  } finally {
    server.kill();
  }
});

test("the command explains a wrong flag", () => {
  for (const [flags, message] of [
    [["--port", "http"], "--port must be a whole number"],
    [["--prot"], "Usage: uplift-lab"],
  ]) {
    const { status, stderr } = spawnSync(process.execPath, [COMMAND, ...flags], { encoding: "utf8" });
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  }
});

test("the built library offers its functions by the package's name, and nothing else", () => {
  const program = `
    import * as lab from "uplift-lab";
    const table = lab.simulate("checkerboard", { perArm: 1000, seed: 1, noise: 0 });
    const { best } = lab.predict(lab.fit(table, { ntree: 50, splits: "fast" }), { x1: [10, 90], x2: [10, 10] });
    console.log(JSON.stringify([Object.keys(lab), [...best]]));`;
  expect(
    JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", program], { encoding: "utf8" })),
  ).toEqual([
    ["evaluate", "fit", "loadModel", "predict", "readTable", "saveModel", "simulate", "truth"],
    [0, 1],
  ]);
});
