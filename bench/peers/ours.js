// Times the built library. Arguments: the data file, its rows, fit's options as JSON,
// "script" to go without WebAssembly, and "processor" for processor time.
import { readFileSync } from "node:fs";
import { fit, predict } from "../../dist/lib/index.js";

const [file, rowText, options, kernel, clock] = process.argv.slice(2);
if (kernel === "script") delete globalThis.WebAssembly;
const rows = Number(rowText);
const { buffer } = readFileSync(file);
const names = [...Array.from({ length: 50 }, (_, index) => `x${index + 1}`), "response", "treatment"];
const table = Object.fromEntries(
  names.map((name, at) => [name, new Float64Array(buffer, 8 * at * rows, rows)]),
);

// Processor time counts the compiler's and the collector's threads too.
const now = () =>
  clock === "processor" ? (process.cpuUsage().user + process.cpuUsage().system) / 1000 : performance.now();
const started = now();
const model = fit(table, JSON.parse(options));
const trained = now();
predict(model, table);
console.log(trained - started, now() - trained, process.resourceUsage().maxRSS / 1024);
