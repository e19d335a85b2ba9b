// Installs the packages if they are missing or out of date, so that a bare clone needs no first step.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const read = (path) => JSON.parse(readFileSync(new URL(path, root), "utf8"));

const { dependencies, devDependencies } = read("package.json");
const locked = read("package-lock.json").packages;
const isCurrent = (name) => {
  const manifest = `node_modules/${name}/package.json`;
  return (
    existsSync(new URL(manifest, root)) && read(manifest).version === locked[`node_modules/${name}`]?.version
  );
};

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isCurrent)) {
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", { cwd: root, stdio: "inherit" });
}
