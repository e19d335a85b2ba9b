import fc from "fast-check";
import { gunzipSync, unzipSync, zipSync } from "fflate";
import { expect, test, vi } from "vitest";
import { readTableAsync } from "../../index.ts";
import { sample, SAMPLES } from "./testing/files.ts";

/** A longer hunt: DAMAGE_RUNS=5000 npx vitest run damaged */
const RUNS = Number(process.env.DAMAGE_RUNS ?? 25);
/** A clear error is ours, and has a cause and then a cure, or names an option. */
const CLEAR = /^(?:The|There|Row|Line) [^]*\. [A-Z][^]*\.$/;

/** Counts and offsets lie near the ends of a file. */
const spot = fc.record({ share: fc.nat(9999), end: fc.constantFrom("start", "end", "anywhere") });
const edit = fc.record({
  spot,
  how: fc.constantFrom("write", "write", "write", "insert", "drop", "cut"),
  bytes: fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 4 }),
    fc.constantFrom([0, 0, 0, 0], [255, 255, 255, 255], [255, 255, 255, 127], [255]),
  ),
});

function damage(file, edits) {
  return edits.reduce((whole, { spot: { share, end }, how, bytes }) => {
    const step = Math.floor(
      (share / 10_000) * (end === "anywhere" ? whole.length : Math.min(whole.length, 2000)),
    );
    const at = end === "end" ? whole.length - step : step;
    const put = how === "write" || how === "insert" ? bytes : [];
    const rest = { write: at + bytes.length, insert: at, drop: at + bytes.length, cut: whole.length }[how];
    return Buffer.concat([whole.subarray(0, at), Buffer.from(put), whole.subarray(rest)]);
  }, file);
}

/** A checksum would catch the damage before the reader sees it, so it is also done inside the archive. */
function inside(name, part) {
  const files = unzipSync(sample(name));
  return [`${part} of ${name}`, files[part], (bytes) => zipSync({ ...files, [part]: bytes }, { level: 0 })];
}

const asItIs = (bytes) => bytes;

test.each([
  ...SAMPLES.filter((name) => !/^too-|\.fods$/.test(name)).map((name) => [name, sample(name), asItIs]),
  ["JSON Lines", gunzipSync(sample("experiment-duckdb.jsonl.gz")), asItIs],
  inside("sheets.ods", "content.xml"),
  inside("sheets.xlsx", "xl/worksheets/sheet2.xml"),
])(
  "damage to %s gives a table or a clear error",
  async (_, file, pack) => {
    const logged = vi.spyOn(console, "error");
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
      const { table, error } = await readTableAsync(pack(damage(file, edits))).catch((thrown) => ({
        error: thrown,
      }));
      if (error) expect([error.name, error.message]).toEqual(["Error", expect.stringMatching(CLEAR)]);
      else expect(new Set(Object.values(table).map(({ length }) => length)).size).toBe(1);
    });
    await fc.assert(property, { seed: 1, numRuns: RUNS, endOnFailure: true });
    expect(logged).not.toHaveBeenCalled();
  },
  2000 * RUNS,
);
