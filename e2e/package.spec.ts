import { execFileSync, execSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join, posix } from "node:path";
import { expect, test } from "@playwright/test";
import { build } from "vite";

const COMMAND = "bin/uplift-lab.js";
const read = (path) => readFileSync(path, "utf8");

/** Runs the command in a copy of the package, whose site `check` may change. */
async function withServedCopy(folder, check) {
  for (const path of ["package.json", "bin", "dist"]) cpSync(path, join(folder, path), { recursive: true });
  const server = spawn(process.execPath, [join(folder, COMMAND), "--port", "0"]);
  try {
    const [, port] = /:(\d+)\//.exec(String(await once(server.stdout, "data")));
    // Unlike fetch, this sends a path as it is written.
    const ask = async (path, headers) => {
      const [response] = await once(get({ host: "127.0.0.1", port, path, headers }), "response");
      return { status: response.statusCode, text: (await response.toArray()).join("") };
    };
    await check(ask, join(folder, "dist/site"));
  } finally {
    server.kill();
  }
}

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

test("the command keeps serving through a rebuild, and serves the new build", () =>
  withServedCopy(test.info().outputPath(), async (ask, site) => {
    const script = `/${/assets\/.*\.js/.exec((await ask("/")).text)}`;
    rmSync(site, { recursive: true });
    expect([(await ask(script)).status, (await ask("/")).status]).toEqual([404, 404]);

    mkdirSync(site);
    writeFileSync(join(site, "index.html"), "the new page");
    writeFileSync(join(site, "new.js"), "the new script");
    expect([await ask("/"), await ask("/new.js")]).toEqual([
      { status: 200, text: "the new page" },
      { status: 200, text: "the new script" },
    ]);
  }));

test("the command keeps serving after a bad range or address", () =>
  withServedCopy(test.info().outputPath(), async (ask) => {
    const page = read("dist/site/index.html");
    for (const range of [
      "bytes=5-2",
      "bytes=99999-",
      "bytes=-0",
      "bytes=--1",
      "bytes=a-b",
      "lines=1-2",
      "",
    ]) {
      expect([200, 416], range).toContain((await ask("/", { range })).status);
    }
    expect(await ask("/", { range: "bytes=2-8" })).toEqual({ status: 206, text: "doctype" });
    expect(await ask("/", { range: "bytes=-8" })).toEqual({ status: 206, text: "</html>\n" });
    for (const path of [
      "/%",
      "/%00",
      "/../../package.json",
      "/assets/",
      `/${"a".repeat(5000)}`,
      "/sw.js/a",
    ]) {
      expect([400, 403, 404], path).toContain((await ask(path)).status);
    }
    expect(await ask("/?from=slides")).toEqual({ status: 200, text: page });
  }));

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
    [
      "analyse",
      "distil",
      "evaluate",
      "fit",
      "loadModel",
      "predict",
      "readTable",
      "readTableAsync",
      "sampleSize",
      "saveModel",
      "simulate",
      "toSql",
      "truth",
    ],
    [0, 1],
  ]);
});

test("the package holds the docs, and a source map that resolves for each module, but no tests", () => {
  const [{ files }] = JSON.parse(
    execSync("npm pack --dry-run --json --ignore-scripts", { encoding: "utf8" }),
  );
  const packed = files.map(({ path }) => path);
  const modules = packed.filter((path) => /^dist\/(?!site).*\.(js|ts)$/.test(path));
  expect(modules).toContain("dist/lib/index.js");
  const sources = modules.flatMap((path) =>
    JSON.parse(read(`${path}.map`)).sources.map((source) => posix.join(path, "..", source)),
  );
  const docs = readdirSync("docs").map((name) => `docs/${name}`);
  const wanted = [...docs, ...modules.map((path) => `${path}.map`), ...sources, "dist/site/licences.txt"];
  expect(wanted.filter((path) => !packed.includes(path))).toEqual([]);
  expect(packed.filter((path) => /\.test\.|\/testing\//.test(path))).toEqual([]);
  expect(JSON.parse(read("package.json")).keywords).toContain("uplift");
});

test("a bundler drops the whole library from a program that uses none of it", async () => {
  const input = test.info().outputPath("program.js");
  writeFileSync(input, 'import { fit } from "uplift-lab"; console.log(1);');
  const options = { write: false, modulePreload: false, rolldownOptions: { input } };
  const { output } = await build({ configFile: false, logLevel: "silent", build: options });
  expect(output[0].code.trim()).toBe("console.log(1);");
});

test("the site has the licence of what its pages, workers and service worker bundle, and of its fonts", () => {
  const notices = read("dist/site/licences.txt");
  const inServiceWorker = read("dist/site/sw.js").match(/workbox:[a-z-]+/g);
  for (const name of [
    ..."react-dom scheduler d3-scale katex chardet saxen @fontsource-variable/inter".split(" "),
    ...inServiceWorker.map((mark) => mark.replace(":", "-")),
  ]) {
    const licence = readdirSync(`node_modules/${name}`).find((file) => /^licen[cs]e/i.test(file));
    expect(notices).toContain(`\n${name} ${JSON.parse(read(`node_modules/${name}/package.json`)).version}\n`);
    expect(notices).toContain(read(`node_modules/${name}/${licence}`).trim());
  }
  expect(notices).toContain("Design Science");
  expect(notices).not.toContain("playwright");
});

test("the site has its fonts in one format", () => {
  const fonts = readdirSync("dist/site/assets").filter((name) => /\.(woff2?|[ot]tf)$/.test(name));
  expect(fonts).toContainEqual(expect.stringContaining("KaTeX_Main-Regular"));
  expect(fonts.filter((name) => !name.endsWith(".woff2"))).toEqual([]);
});

test("building the library removes what an earlier build left", () => {
  writeFileSync("dist/lib/left-over.js", "");
  execSync("npm run build:lib");
  expect([existsSync("dist/lib/left-over.js"), existsSync("dist/lib/index.js")]).toEqual([false, true]);
});
