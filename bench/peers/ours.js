// Times the built library. Arguments: the data file, its rows, fit's options as JSON, and "script" to go without WebAssembly.
import { readFileSync } from "node:fs";
import { fit, predict } from "../../dist/lib/index.js";

const [file, rowText, options, kernel] = process.argv.slice(2);
if (kernel === "script") delete globalThis.WebAssembly;
const rows = Number(rowText);
const { buffer } = readFileSync(file);
const names = [...Array.from({ length: 50 }, (_, index) => `x${index + 1}`), "response", "treatment"];
const table = Object.fromEntries(
  names.map((name, at) => [name, new Float64Array(buffer, 8 * at * rows, rows)]),
);

const started = performance.now();
const model = fit(table, JSON.parse(options));
const trained = performance.now();
predict(model, table);
console.log(trained - started, performance.now() - trained, process.resourceUsage().maxRSS / 1024);
