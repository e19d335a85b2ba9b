import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { cellsOf } from "../../../core/table/read/grid.ts";
import { readFileAsync } from "../../../core/table/read/read-table.ts";
import { fileOf } from "../../../core/table/read/stored-file.ts";
import { inCodePage, sample, separated, utf8, utf16 } from "../../../core/table/read/testing/files.ts";
import { readBatches } from "./read-batches.ts";

const ROWS = 30_000;
const isLate = (row) => row > 0.9 * ROWS;
const rowsOf = (columns) => [
  Object.keys(columns),
  ...Array.from({ length: ROWS }, (_, row) => Object.values(columns).map((cell) => String(cell(row)))),
];
const FILLER = { id: (row) => `person number ${row} of many`, a: (row) => row % 7, b: (row) => row % 11 };

async function streamed(bytes, { options = {}, kinds = [], cellCount = 1 } = {}) {
  const batches = [];
  for await (const batch of readBatches(fileOf(bytes), options, kinds, cellCount)) batches.push(batch);
  const all = (part) =>
    Object.fromEntries(
      batches[0].grid.names.map((name, at) => [name, batches.flatMap((batch) => [...part(batch, name, at)])]),
    );
  return {
    batches,
    table: all(({ table }, name) => table[name]),
    cells: all(({ grid }, _, at) => cellsOf(grid, at)),
    notes: batches.flatMap(({ notes }) => notes.map(({ text }) => text)),
  };
}

async function expectAsWhole(bytes, how = {}) {
  const whole = await readFileAsync(bytes, how.options ?? {}, { format: {}, notes: [] }, how);
  const result = await streamed(bytes, how);
  expect(Object.keys(result.table)).toEqual(whole.grid.names);
  for (const [at, name] of whole.grid.names.entries()) {
    expect(result.table[name].join("|") === whole.table[name].join("|"), name).toBe(true);
    expect(result.cells[name].join("|") === cellsOf(whole.grid, at).join("|"), name).toBe(true);
  }
  return result;
}

describe("batches give the table of the whole file", () => {
  const awkward = rowsOf({
    ...FILLER,
    remark: (row) => `one\ntwo, "three"\n${row}`,
    town: (row) => (isLate(row) ? "Zürich" : "Bern"),
  });
  test.each([
    ["quoted lines", () => utf8(separated(awkward))],
    ["Windows line ends, under a title", () => utf8(`Report\r\n\r\n${separated(awkward, ";", "\r\n")}`)],
    ["returns alone", () => utf8(separated(awkward).replaceAll("\n", "\r"))],
    ["UTF-16", () => utf16(separated(awkward, "\t"), { bigEndian: true })],
    ["a code page that shows late", () => inCodePage(separated(awkward), "windows-1252")],
    [
      "gzip of two members",
      () => Buffer.concat([awkward.slice(0, 99), awkward.slice(99)].map((rows) => gzipSync(separated(rows)))),
    ],
  ])("%s", async (_, write) => {
    const { batches, table } = await expectAsWhole(write());
    expect(batches.length).toBeGreaterThan(1);
    expect([table.town.length, table.town.at(-1)]).toEqual([ROWS, "Zürich"]);
    const shares = batches.map(({ share }) => share);
    expect([shares, shares.at(-1)]).toEqual([shares.toSorted((a, b) => a - b), 1]);
  });

  test.each([1, 1e5, 1e7])(
    "what only the last rows prove holds from the first, in batches of %d cells",
    async (cellCount) => {
      const rows = rowsOf({
        ...FILLER,
        day: (row) => (isLate(row) ? "13/02/2024" : "01/02/2024"),
        income: (row) => (isLate(row) ? "1.234,5" : "1.234"),
        rent: () => "2.500",
        member: (row) => (isLate(row) ? "Y" : ""),
        region: (row) => (isLate(row) ? "EU" : "NA"),
      });
      const kinds = [
        ["member", "value"],
        ["region", "text"],
      ];
      const { table } = await expectAsWhole(utf8(separated(rows, "\t")), { kinds, cellCount });
      const firstOfFebruary = 45_323;
      expect([table.day[0], table.income[0], table.rent[0], table.region[0], table.member.at(-1)]).toEqual([
        firstOfFebruary,
        1234,
        2500,
        "NA",
        1,
      ]);
    },
  );

  test("JSON Lines, with a field that comes late", async () => {
    const lines = Array.from({ length: ROWS }, (_, row) =>
      JSON.stringify({ a: row / 8, b: "x", user: isLate(row) ? { age: 30 } : null, c: true, d: row }),
    );
    const { batches, table } = await expectAsWhole(gzipSync(lines.join("\n")));
    expect(batches.length).toBeGreaterThan(1);
    expect(table["user.age"].at(-1)).toBe(30);
  });

  test.each(["experiment-arrow-zstd-pages.parquet", "experiment.xlsx", "experiment.csv"])(
    "%s",
    async (name) => {
      expect((await expectAsWhole(sample(name))).table.spend).toHaveLength(240);
    },
  );
});

test("there is no limit on rows", async () => {
  let count = 0;
  for await (const { table } of readBatches(new Blob([sample("too-long.parquet")]), {}, []))
    count += table.x.length;
  expect(count).toBe(1_000_001);
}, 30_000);

test("a note is given once, a total is skipped, and a late code is not made a number", async () => {
  const rows = rowsOf({
    ...FILLER,
    age: (row) => (row % 500 ? row % 80 : `lost ${row}`),
    zip: (row) => (isLate(row) ? "00501" : 10_001),
  });
  const { notes, table, cells } = await streamed(utf8(`${separated(rows)}Total,1,2,3,4\n`));
  expect(notes).toEqual([
    expect.stringMatching(/"lost 0" in row 2 is not a number.*such cells in rows 2 to /),
    expect.stringMatching(/Skipped row 30002/),
  ]);
  expect([table.zip.at(-1), cells.zip.at(-1)]).toEqual([NaN, "00501"]);
});

test("a file that is damaged near its end fails", async () => {
  const text = separated(rowsOf(FILLER));
  await expect(streamed(gzipSync(text).subarray(0, -20))).rejects.toThrow("gzip file is damaged");
  await expect(streamed(utf8(`${text}"open,1,2\n`))).rejects.toThrow("Row 30002 has a quotation mark");
  await expect(streamed(utf8(`${'{"a":1}\n'.repeat(70_000)}{"a"`))).rejects.toThrow("line 70001");
  await expect(streamed(utf8(""))).rejects.toThrow("empty");
});

test("JSON Lines that start with Python's NaN come in batches too", async () => {
  const sizes = [];
  const file = fileOf(utf8('{"x": NaN, "id": "one of many people"}\n'.repeat(3 * ROWS)));
  for await (const { grid } of readBatches(file, {}, [], 1)) sizes.push(grid.rowNumbers.length);
  expect(sizes.length).toBeGreaterThan(1);
  expect(sizes.reduce((sum, size) => sum + size)).toBe(3 * ROWS);
});
