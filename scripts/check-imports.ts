// Holds the imports under src/ to the layout in docs/architecture.md. Run it in the project's folder.
// dependency-cruiser would do this, but it reads TSX through an API that TypeScript 7 does not have.
import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { type ESTree, parseSync, Visitor } from "vite";

/** Each folder of src/, and the others that it may import. */
const LAYERS: Record<string, string[]> = {
  pages: ["state", "workers", "compute", "core", "charts", "ui"],
  state: ["workers", "compute", "core"],
  workers: ["compute", "core"],
  compute: ["core"],
  core: [],
  cli: ["workers", "compute", "core"],
  charts: ["core"],
  ui: [],
};
const WITHOUT_PAGE = ["core", "compute"];
const PAGE_PACKAGES = /^(react|react-dom|zustand|comlink|idb-keyval)(\/|$)/;
/** Besides index.ts: the CSV writer that the charts share with the workers. */
const LIBRARY = /^src\/core\/(index\.ts$|table\/csv\.ts$)/;

/** What each file or folder imports, and for each of those an import that shows it. */
type Graph = Map<string, Map<string, string>>;
type Import = { from: string; to: string };

const isTest = (file: string): boolean => /\.test\.tsx?$|\/testing\//.test(file);
const folderAt = (file: string, depth: number): string | undefined => posix.dirname(file).split("/")[depth];

function importsOf(from: string): Import[] {
  const names: string[] = [];
  const add = (node?: ESTree.Node | null): void => {
    if (node?.type === "Literal" && typeof node.value === "string") names.push(node.value);
  };
  new Visitor({
    ImportDeclaration: ({ source }) => add(source),
    ImportExpression: ({ source }) => add(source),
    TSImportType: ({ source }) => add(source),
    ExportAllDeclaration: ({ source }) => add(source),
    ExportNamedDeclaration: ({ source }) => add(source),
  }).visit(parseSync(from, readFileSync(from, "utf8")).program);
  return names.map((name) => ({ from, to: name.startsWith(".") ? posix.join(from, "..", name) : name }));
}

function layerFault({ from, to }: Import): string | undefined {
  const [layer, target] = [folderAt(from, 1), folderAt(to, 1)];
  if (!layer || !(layer in LAYERS)) return;
  if (WITHOUT_PAGE.includes(layer) && PAGE_PACKAGES.test(to)) return `${layer} knows nothing of the page`;
  if (!to.startsWith("src/")) return;
  if (target !== layer && !LAYERS[layer].includes(target ?? "")) {
    return `${layer} may import ${LAYERS[layer].join(", ") || "no other layer"}`;
  }
  const [page, other] = [folderAt(from, 2), folderAt(to, 2)];
  if (target === "pages" && page && other !== page && other !== "shared") {
    return "a page may import only itself and pages/shared";
  }
}

/** The two folders, side by side, that an import runs between. A folder and its own parent are not such a pair. */
function siblingFolders({ from, to }: Import): [string, string] | undefined {
  const [source, target] = [from, to].map((file) => posix.dirname(file).split("/"));
  const depth = source.findIndex((name, index) => name !== target[index]);
  if (depth === -1 || depth === target.length) return;
  return [source.slice(0, depth + 1).join("/"), target.slice(0, depth + 1).join("/")];
}

function graphOf(imports: Import[], ends: (one: Import) => [string, string] | undefined): Graph {
  const graph: Graph = new Map();
  for (const one of imports) {
    const [from, to] = ends(one) ?? [];
    if (from && to) graph.set(from, (graph.get(from) ?? new Map()).set(to, `${one.from} → ${one.to}`));
  }
  return graph;
}

/** The shortest way from `starts` to each node that they reach, as a list of imports. */
function waysFrom(starts: string[], graph: Graph): Map<string, string[]> {
  const ways = new Map<string, string[]>();
  const queue = [...starts];
  for (const node of queue) {
    for (const [next, shown] of graph.get(node) ?? []) {
      if (ways.has(next)) continue;
      ways.set(next, [...(ways.get(node) ?? []), shown]);
      queue.push(next);
    }
  }
  return ways;
}

function cycleFaults(kind: string, graph: Graph): string[] {
  const cycles = new Map<string, string[]>();
  for (const node of graph.keys()) {
    const cycle = waysFrom([node], graph).get(node);
    if (cycle) cycles.set(cycle.toSorted().join(), cycle);
  }
  return [...cycles.values()].map(
    (cycle) => `These ${kind} import each other. Move what they share below both:\n  ${cycle.join("\n  ")}`,
  );
}

const files = readdirSync("src", { recursive: true, encoding: "utf8" })
  .map((path) => `src/${path.replaceAll(sep, "/")}`)
  .filter((file) => /(?<!\.d|\.generated)\.tsx?$/.test(file));
const imports = files.flatMap(importsOf);
const inner = imports.filter(({ to }) => to.startsWith("src/"));
const fileGraph = graphOf(inner, ({ from, to }) => [from, to]);
// A test may take its data from any folder of its layer.
const folderGraph = graphOf(inner, (one) => (isTest(one.from) ? undefined : siblingFolders(one)));
const shipped = files.filter((file) => !isTest(file));
const library = waysFrom(
  shipped.filter((file) => LIBRARY.test(file)),
  fileGraph,
);

const faults = [
  ...shipped
    .filter((file) => !((folderAt(file, 1) ?? "core") in LAYERS))
    .map((file) => `${file} is in no layer. Move it to one of ${Object.keys(LAYERS).join(", ")}.`),
  ...imports.flatMap((one) => {
    const fault = layerFault(one);
    return fault ? `${one.from} imports ${one.to}, but ${fault}.` : [];
  }),
  ...cycleFaults("files", fileGraph),
  ...cycleFaults("folders", folderGraph),
  ...shipped
    .filter((file) => folderAt(file, 1) === "core" && !LIBRARY.test(file) && !library.has(file))
    .map((file) => `${file} is not reached from src/core/index.ts. Move it to src/compute.`),
];
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
