// Files that once gave a wrong table without a word, or were refused for the wrong cause.
import { gzipSync, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { fit, predict, readTable } from "../../index.ts";
import { read, utf8, workbook } from "./testing/files.ts";

/** A column `x` beside two others, so that the layout is plain. */
const csvOf = (cells) =>
  ["n,x,arm", ...cells.map((cell, row) => `${row},${cell},${"ab"[row % 2]}`)].join("\n");
const column = (cells, options) => {
  const { table, notes } = read(csvOf(cells), options);
  return { x: table.x, notes };
};
const ages = Array.from({ length: 40 }, (_, at) => 20 + at);

describe("cells", () => {
  test.each([[["1.1", "1.10", "1.2"]], [["$10", "€10", "$5"]]])("%j stay apart", (labels) => {
    const { x, notes } = column([...labels, ...labels]);
    expect(x).toEqual([...labels, ...labels]);
    expect(notes).toContain("would otherwise be one number");
  });

  test("5 beside 5.0 and $5 is one number", () => {
    expect(column(["5", "5.0", "$5", "7"]).x).toEqual([5, 5, 5, 7]);
  });

  test("codes that read as powers of ten are quoted", () => {
    expect(column(["1E10", "2E5", "3E7", "7E1"]).notes).toContain('"1E10" is read as the number 10000000000');
    expect(column(["1e+10", "2.5E5"]).notes).toBe("");
  });

  test("a label loses the wrapping that kept its zeros", () => {
    expect(column(['="001"', '"=""120"""', '="001"']).x).toEqual(["001", "120", "001"]);
  });

  test("an open-ended age is a number among many, and a group among few", () => {
    const { x, notes } = column([...ages, ...Array(10).fill("65+"), "<18"]);
    expect([x.slice(39, 41), x.at(-1)]).toEqual([[59, 65], 18]);
    expect(notes).toContain('"65+" in row 42 is read as 65');
    expect(column(["0", "1", "2", "3+"]).x).toEqual(["0", "1", "2", "3+"]);
  });

  test.each([-999, 9999])("%i among ages is asked about, and an option makes it missing", (code) => {
    expect(column([...ages, code])).toEqual({
      x: [...ages, code],
      notes: expect.stringContaining(`${code} lies far`),
    });
    expect(column([...ages, code], { missing: [code] }).x).toEqual([...ages, null]);
    expect(column([-5000, 20_000, code]).notes).toBe("");
  });

  test("Spark's escaped quotes are read, and a path may still end in a backslash", () => {
    expect(column(['"say \\"hi\\", ok"', '"a\\\\b, c"']).x).toEqual(['say "hi", ok', "a\\b, c"]);
    expect(column(['"C:\\"', '"say ""hi"""']).x).toEqual(["C:\\", 'say "hi"']);
  });

  test("durations and months are ordered numbers", () => {
    expect(column(["00:03:20", "01:00:01.5"]).x).toEqual([200, 3601.5]);
    // A spreadsheet counts 1 March 2024 as day 45,352.
    expect(column(["2024-03", "2024-04"]).x).toEqual([45_352, 45_383]);
  });

  test("the day comes first on request, unless a date proves otherwise", () => {
    expect(column(["01/02/2024", "03/02/2024"], { dayFirst: true })).toEqual({
      x: [45_323, 45_325],
      notes: expect.not.stringContaining("could have"),
    });
    expect(column(["01/02/2024", "01/13/2024"], { dayFirst: true }).x).toEqual([45_293, 45_304]);
  });

  test.each([
    ["65+", [...ages.map(String), ...Array(20).fill("65+")], (cell) => cell],
    ["durations", ages.map((age) => `00:0${age % 3}:20`), (cell) => cell],
    ["months", ages.map((age) => `2024-0${1 + (age % 3)}`), (cell) => cell],
    ["wrapped labels", ages.map((age) => `="00${age % 3}"`), (cell) => cell],
    ["1.1 and 1.10", ages.map((age) => ["1.1", "1.10", "1.2"][age % 3]), Number],
  ])(
    "a model that stored %s the other way gives the same advice on a fresh reading",
    (_, cells, asStored) => {
      const stored = {
        x: cells.map(asStored),
        treatment: cells.map((_cell, row) => row % 2),
        response: cells.map(
          (cell, row) =>
            (row % 2) *
            (cell.charCodeAt(cell.length - 1) + cell.charCodeAt(4) || cell.charCodeAt(cell.length - 1)),
        ),
      };
      const model = fit(stored, { method: "cts", minSplit: 2, ntree: 5 });
      expect(new Set(predict(model, stored).response[1]).size).toBeGreaterThan(1);
      expect(predict(model, readTable(utf8(csvOf(cells))).table)).toEqual(predict(model, stored));
    },
  );
});

describe("workbooks", () => {
  const ROWS = [
    ["name", "spend", "visits", "arm"],
    ["Ann", 1.5, 3, "a"],
    ["Bo", 2, 4, "b"],
    ["Cy", 7, 5, "a"],
    ["Di", 8, 6, "b"],
  ];
  const edited = (edit, rows = ROWS) => {
    const parts = Object.entries(unzipSync(workbook({ Data: rows }, { inline: true }))).map(([path, bytes]) =>
      edit(path, new TextDecoder().decode(bytes)),
    );
    return zipSync(Object.fromEntries(parts.flat().map(([path, xml]) => [path, strToU8(xml)])));
  };
  const replacing = (...pairs) =>
    edited((path, xml) => [[path, pairs.reduce((text, [from, to]) => text.replace(from, to), xml)]]);

  test("its parts may be anywhere that the package says", () => {
    const root = [
      "_rels/.rels",
      '<Relationships><Relationship Type="x/officeDocument" Target="/book/workbook.xml"/></Relationships>',
    ];
    expect(read(edited((path, xml) => [[path.replace("xl/", "book/"), xml], root])).table.spend).toEqual([
      1.5, 2, 7, 8,
    ]);
  });

  test("an emoji and a CDATA section are text", () => {
    expect(
      read(replacing(["Ann", "Sale &#127881;"], ["Bo<", "<![CDATA[R&D]]><"], ["Cy", "&#x41;&amp;lt;"])).table
        .name,
    ).toEqual(["Sale 🎉", "R&D", "A&lt;", "Di"]);
  });

  test("any error cell is missing, and a formula with no result is pointed out", () => {
    const { table, notes } = read(
      replacing(
        ['<c r="B2"><v>1.5</v>', '<c r="B2" t="e"><v>#SPILL!</v>'],
        ['<c r="C3"><v>4</v>', '<c r="C3"><f>1+3</f><v/>'],
      ),
    );
    expect([table.spend, table.visits]).toEqual([
      [null, 2, 7, 8],
      [3, null, 5, 6],
    ]);
    expect(notes).toMatch(/1 formula has no stored result \("C3"\).*save it again/);
  });

  test("a format that leaves room for DM is no date", () => {
    const styled = replacing(
      ["<cellXfs>", '<numFmt numFmtId="164" formatCode="#,##0.00\\ _D_M"/><cellXfs>'],
      ['numFmtId="0"', 'numFmtId="164"'],
    );
    expect(read(styled)).toEqual(read(workbook({ Data: ROWS })));
  });

  test("remarks scattered below the table are skipped, and a last row with gaps is not", () => {
    const { table, notes } = read(
      workbook({ Data: [...ROWS, [], [null, "checked by finance"], ["n", 4], [null, null, "see tab 2"]] }),
    );
    expect(table.spend).toEqual([1.5, 2, 7, 8]);
    expect(notes).toContain("Skipped 3 rows of remarks");
    expect(read(workbook({ Data: [...ROWS, ["Ed Ng", null, null, "a"]] })).table.name).toHaveLength(5);
  });

  test.each([
    ["workbook", workbook({ Data: ROWS })],
    ["zip", zipSync({ "a.csv": utf8(csvOf(ages)) })],
    ["stored zip", zipSync({ "a.csv": utf8(csvOf(ages)) }, { level: 0 })],
  ])("no changed bit of a %s gives another table", (_, bytes) => {
    const { table } = read(bytes);
    let refused = 0;
    for (let at = 4; at < bytes.length; at++) {
      let changed;
      try {
        changed = read(bytes.with(at, bytes[at] ^ (1 << (at % 8)))).table;
      } catch (error) {
        expect(error.message).toMatch(/damaged|password|packed with|the limit/);
        refused++;
        continue;
      }
      expect(changed).toEqual(table);
    }
    expect(refused).toBeGreaterThan(bytes.length / 2);
  });
});

describe("archives", () => {
  const csv = utf8(csvOf(ages));

  test.each([
    [8, 1, "has a password"],
    [10, 12, "packed with bzip2"],
  ])("a zip is refused with its true cause (%#)", (field, value, cause) => {
    const bytes = zipSync({ "a.csv": csv });
    bytes[Buffer.from(bytes).indexOf("PK\x01\x02") + field] = value;
    expect(() => read(bytes)).toThrow(cause);
  });

  test.each([1, 2, 700])("a gzip file padded with %i zeros is read", (count) => {
    expect(read(Buffer.concat([gzipSync(csv), Buffer.alloc(count)])).table.x).toEqual(ages);
  });

  test("a .tar.gz is read", () => {
    const header = Buffer.alloc(512);
    for (const [at, text] of [
      [0, "a.csv"],
      [124, csv.length.toString(8).padStart(11, "0")],
      [156, "0"],
      [257, "ustar"],
    ])
      header.write(text, at);
    expect(read(gzipSync(Buffer.concat([header, csv, Buffer.alloc(2048)]))).table.x).toEqual(ages);
  });
});

describe("JSON", () => {
  const records = [
    { id: "007", age: 31, won: true, day: "2024-03-01", note: 'a "b", c' },
    { id: "008", age: null, won: false, day: "2024-03-02" },
    { id: "009", age: 1.234, won: true, day: null, note: "d" },
  ];
  const { table } = read(
    'id,age,won,day,note\n007,31,true,2024-03-01,"a ""b"", c"\n008,,false,2024-03-02,\n009,1.234,true,,d',
  );
  const columns = Object.keys(table);
  const rows = records.map((record) => columns.map((name) => record[name] ?? null));
  const byColumn = (form) =>
    Object.fromEntries(columns.map((name, at) => [name, form(rows.map((row) => row[at]))]));

  test.each([
    ["records", JSON.stringify(records, null, 2)],
    ["lines", `${records.map((record) => JSON.stringify(record)).join("\r\n")}\n`],
    ["records in an object", JSON.stringify({ count: 3, data: records })],
    ["rows under a header", JSON.stringify([columns, ...rows])],
    ["columns and data", JSON.stringify({ columns, data: rows })],
    ["columns", JSON.stringify(byColumn((values) => values))],
    ["columns keyed by row", JSON.stringify(byColumn((values) => ({ ...values })))],
  ])("%s give the table of the same data as CSV", (_, text) => {
    expect(read(text).table).toEqual(table);
  });

  test("nested fields are flattened, lists are skipped, and a long key keeps its digits", () => {
    const { table: flat, notes } = read(
      '{"k":12345678901234567891,"u":{"age":3},"tags":["a"]}\n{"k":12345678901234567892,"u":null,"tags":null}',
    );
    expect(flat).toEqual({ k: ["12345678901234567891", "12345678901234567892"], "u.age": [3, null] });
    expect(notes).toMatch(/inside "u"[^]*lists in "tags"/);
  });

  test("Python's NaN and Infinity are missing, and stay words inside text", () => {
    const lines = ["NaN", "1.5", "-Infinity", "2"].map((x) => `{"x": ${x}, "say": "a, NaN"}`);
    expect(read(lines.join("\n")).table).toEqual({ x: [null, 1.5, null, 2], say: Array(4).fill("a, NaN") });
  });

  test("a broken line is named", () => {
    expect(() => read('{"a":1}\n{"a":')).toThrow("line 2 cannot be read");
  });
});
