// The samples are written by DuckDB, Arrow, pandas, ReadStat and LibreOffice: see scripts/make-samples.py.
import { gzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { readTable, readTableAsync } from "../../index.ts";
import { readFileAsync } from "./read-table.ts";
import { cellsOf } from "./grid.ts";
import { sample, SAMPLES } from "./testing/files.ts";

const { table: fromCsv } = readTable(sample("experiment.csv"));
const experiments = SAMPLES.filter((name) => /^experiment.*parquet$/.test(name));

/** The cells as text, before any rule for CSV has read them. */
async function cellsIn(name) {
  const findings = { format: {}, notes: [] };
  const { grid } = await readFileAsync(sample(name), {}, findings);
  const cells = Object.fromEntries(grid.names.map((column, at) => [column, cellsOf(grid, at)]));
  return { cells, notes: findings.notes.map(({ text }) => text).join("\n") };
}

describe("one experiment", () => {
  test.each(experiments)("%s gives the table of its CSV", async (name) => {
    expect(Object.entries((await readTableAsync(sample(name))).table)).toEqual(Object.entries(fromCsv));
  });

  test("may come in a gzip or zip archive", async () => {
    const bytes = sample("experiment-duckdb-snappy.parquet");
    for (const packed of [gzipSync(bytes), zipSync({ "a.parquet": bytes })])
      expect((await readTableAsync(packed)).table).toEqual(fromCsv);
  });

  test("readTable points to readTableAsync", () => {
    expect(() => readTable(sample("types.parquet"))).toThrow(/Parquet.*readTableAsync/);
  });
});

describe("Parquet", () => {
  test("every type is spelled in full, a struct is flattened, and lists are skipped", async () => {
    const { cells, notes } = await cellsIn("types.parquet");
    const moments = ["2024-03-01 06:00:00.25", "1969-12-31 23:59:59", ""];
    const times = ["00:03:20", "23:59:59.5", ""];
    expect(cells).toEqual({
      row: ["1", "2", "3"],
      key: ["9223372036854775807", "-9223372036854775808", ""],
      u64: ["18446744073709551615", "0", ""],
      u32: ["4294967295", "0", ""],
      double: ["1.2340", "", ""],
      float: ["0.1", "16777216", ""],
      price: ["1.2500", "-0.005", ""],
      wide: ["12345678901234567890.12", "-1.00", ""],
      flag: ["true", "false", ""],
      day: ["2024-03-01", "1960-01-01", ""],
      ms: moments,
      us: moments,
      ns: moments,
      zoned: moments,
      time32: times,
      time64: times,
      uuid: ["00000000-0000-0000-0000-0000000000ff", "", ""],
      nothing: ["", "", ""],
      "user.age": ["31", "", ""],
      "user.home.city": ["Köln", "", ""],
      last: ["x", "y", "z"],
    });
    expect(notes).toMatch(/inside "user"[^]*Skipped .* "tags", "user.pets", "counts", "hash"/);
  });

  test("a key too long for a double keeps its digits", async () => {
    const { table } = await readTableAsync(sample("types.parquet"));
    expect(table.key).toEqual(["9223372036854775807", "-9223372036854775808", null]);
  });

  test.each([
    ["brotli.parquet", "packed with BROTLI"],
    ["too-long.parquet", "more than 1,000,000 rows"],
    ["too-large.parquet", "more than 200 MB"],
  ])("%s is refused with its cause", async (name, cause) => {
    await expect(readTableAsync(sample(name))).rejects.toThrow(cause);
  });

  test("a column may be named like the format's signature", () => {
    expect(Object.keys(readTable(Buffer.from("PARENT,PAR1\n1,2\n")).table)).toEqual(["PARENT", "PAR1"]);
  });
});
