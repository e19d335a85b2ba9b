import fc from "fast-check";
import { gzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { readTable } from "./read-table.ts";
import { inCodePage, read, separated, utf16, utf8, workbook } from "./testing/files.ts";

const column = (cells, separator = ";", options = {}) => {
  const { table, notes } = read(
    separated([["arm", "x"], ...cells.map((cell, row) => ["AB"[row % 2], cell])], separator),
    options,
  );
  return { x: table.x, notes };
};

describe("numbers", () => {
  test.each(["\t", ";"])("1,5 and 20,25 between %j are 1.5 and 20.25", (separator) => {
    expect(column(["1,5", "20,25"], separator)).toEqual({
      x: [1.5, 20.25],
      notes: expect.stringContaining("decimal comma"),
    });
  });

  test("a mark that could be either is named, and the option settles it", () => {
    expect(column(["1,234", "5"], "\t")).toEqual({
      x: [1234, 5],
      notes: expect.stringMatching(/"1,234" in row 2.*1\.234.*decimal/),
    });
    expect(column(["1,234", "5"], "\t", { decimal: "," }).x).toEqual([1.234, 5]);
    expect(column(["1.234", "5"]).notes).toMatch(/"1.234" in row 2.*1234.*decimal/);
    expect(column(["1.234", "5"], ",")).toEqual({ x: [1.234, 5], notes: "" });
  });

  test("another column can prove the mark", () => {
    expect(read("a;b\n1.234;0,5\n2.000;3\n").table.a).toEqual([1234, 2000]);
  });

  test("an empty cell and an NA leave the column numeric, and never become 0", () => {
    expect(column(["3", "", "NA", "-", "Inf", "1e999"]).x).toEqual([3, null, null, null, null, null]);
  });

  test("a stray word among measurements is a gap, and is named", () => {
    const { x, notes } = column([...Array.from({ length: 30 }, (_, row) => String(row)), "about 7"]);
    expect(x.slice(-2)).toEqual([29, null]);
    expect(notes).toContain('"about 7" in row 32 is not a number');
  });

  test("codes and levels stay text", () => {
    expect(column(["00501", "10001"]).x).toEqual(["00501", "10001"]);
    expect(column(["9007199254740993", "1"]).x).toEqual(["9007199254740993", "1"]);
    expect(column(["1", "2", "3+", "1"]).x).toEqual(["1", "2", "3+", "1"]);
  });

  test("mixed currencies are named", () => {
    expect(column(["$5", "€7"]).notes).toContain('mixes "$", "€"');
  });
});

describe("labels and dates", () => {
  test("an arm called none is an arm, and NA is a gap unless it is a region", () => {
    expect(column(["none", "email", "NA"]).x).toEqual(["none", "email", null]);
    expect(column(["EU", "NA", "APAC"]).x).toEqual(["EU", "NA", "APAC"]);
  });

  test("single letters are not taken for yes and no", () => {
    expect(column(["F", "F"]).x).toEqual(["F", "F"]);
    expect(column(["T", "C"]).x).toEqual(["T", "C"]);
  });

  test("a date that could be either is named", () => {
    expect(column(["01/02/2024", "03/04/2024"]).notes).toMatch(
      /"01\/02\/2024" in row 2 could have the day or the month first/,
    );
  });

  test("a time is a part of the day", () => {
    expect(column(["1900-03-01 6:00 PM", "1900-03-01T08:00:00+02:00"]).x).toEqual([61.75, 61.25]);
  });

  test("one byte of Windows-1252 in UTF-8 spoils nothing", () => {
    const bytes = Uint8Array.from([...utf8("x,y\nMalmö Zürich,1\nZo"), 0xeb, ...utf8(",2\n")]);
    expect(read(bytes).table.x).toEqual(["Malmö Zürich", "Zoë"]);
  });
});

describe("headers", () => {
  test("odd names and formulas are kept as text", () => {
    const { table } = readTable(utf8("__proto__,2024,<b>x</b>\n=1+1,5,a\nb,6,c\n"));
    expect(Object.keys(table).toSorted()).toEqual(["2024", "<b>x</b>", "__proto__"]);
    expect(table["__proto__"]).toEqual(["=1+1", "b"]);
    expect(Object.getPrototypeOf(table)).toBe(Object.prototype);
  });

  test("repeated and empty names are made unique", () => {
    const { table, notes } = read(",a,a,a (2)\n0,1,2,3\n1,4,5,6\n");
    expect(table).toEqual({ "column 1": [0, 1], a: [1, 4], "a (3)": [2, 5], "a (2)": [3, 6] });
    expect(notes).toContain('repeats the name "a"');
  });

  test("R's row names get a column", () => {
    expect(read('"a" "b"\n"1" 5 6\n"2" 7 8\n').table).toEqual({ "column 1": [1, 2], a: [5, 7], b: [6, 8] });
  });

  test("with no header, no row is lost", () => {
    expect(read("A,1\nB,2\nA,3\n").table).toEqual({ "column 1": ["A", "B", "A"], "column 2": [1, 2, 3] });
    expect(read("1,2\n3,4\n", { headerRow: 1 }).table).toEqual({ 1: [3], 2: [4] });
    expect(read("a,b\n3,4\n", { headerRow: 0 }).table["column 1"]).toEqual(["a", "3"]);
  });

  test("one column, and columns of text alone", () => {
    expect(read("home town\nNew York\nSan Jose\n").table).toEqual({ "home town": ["New York", "San Jose"] });
    expect(read("Title\narm,plan\nA,gold\nB,free\n").table).toEqual({
      arm: ["A", "B"],
      plan: ["gold", "free"],
    });
  });

  test("a list inside a cell does not pass for the separator", () => {
    expect(read("arm,tags,y\nA,x;y,1\nB,y;z,0\nA,x;z,1\n").table.tags).toEqual(["x;y", "y;z", "x;z"]);
  });
});

describe("refusals", () => {
  test.each([
    ["", "is empty"],
    ["a,b\n", "no rows"],
    ['a,b\n1,2\n"x,3\n4,5\n', "Row 3 has a quotation mark"],
    ["a,b\n1,2\n3,4,5\n6,7\n8,9\n", /3 cells in row 3/],
    ["%PDF-1.7", "PDF"],
    ['[{"a": 1},', "JSON"],
    [Uint8Array.from([0xd0, 0xcf, 0x11, 0xe0]), ".xls"],
    [gzipSync(utf8("a,b\n1,2\n")).slice(0, -6), "damaged"],
    [zipSync({ "a.csv": utf8("a"), "b.csv": utf8("b") }), "holds 2 files"],
  ])("%#: the message names the cause", (content, cause) => {
    expect(() => read(content)).toThrow(cause);
  });

  test("wrong arguments are named", () => {
    expect(() => readTable("a,b")).toThrow("bytes must be a Uint8Array");
    expect(() => read("a\n1", { delimiter: "," })).toThrow("separator, decimal, encoding, headerRow, sheet");
    expect(() => read("a\n1", { encoding: "klingon" })).toThrow("encoding must be");
  });

  test("the limits are reached but not passed", () => {
    const wide = (count) =>
      separated([0, 1].map((row) => Array.from({ length: count }, (_, at) => (row ? "1" : `c${at}`))));
    expect(Object.keys(read(wide(500)).table)).toHaveLength(500);
    for (const count of [501, 5000]) expect(() => read(wide(count))).toThrow("the limit is 500");
    expect(readTable(utf8(`a\n${"1\n".repeat(1e6)}`)).table.a).toHaveLength(1e6);
    expect(() => read(`a\n${"1\n".repeat(1e6 + 1)}`)).toThrow("more than 1,000,000 rows");
    const member = gzipSync(new Uint8Array(2 ** 20));
    expect(() => read(Buffer.concat(Array(201).fill(member)))).toThrow("more than 200 MB");
  });
});

test("a quoted cell with a line break survives the seam between chunks, wherever that falls in it", () => {
  const chunk = 2 ** 20;
  const before = `n,text\n${`0,${"x".repeat(997)}\n`.repeat(1048)}1,`;
  const row = '\n2,"a, ""b""\nc" \n';
  for (let seam = 1; seam <= row.length; seam++) {
    const { table } = read(`${before.padEnd(chunk - seam, "x")}${row}3,last\n`);
    expect(table.n.slice(1048)).toEqual([1, 2, 3]);
    expect(table.text.slice(1049)).toEqual(['a, "b" c', "last"]);
  }
});

describe("damaged files", () => {
  const rows = [
    ["arm", "town", "day", "y"],
    ...Array.from({ length: 12 }, (_, row) => [
      "AB"[row % 2],
      "Köln, Süd",
      `2024-01-1${row % 9}`,
      `${row}.5`,
    ]),
  ];
  const text = separated(rows);
  const files = [
    utf8(text),
    utf16(text),
    inCodePage(text, "windows-1252"),
    gzipSync(utf8(text), { mtime: 0 }),
    workbook({ Data: rows }),
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.uint8Array({ maxLength: 3 })), {
    minLength: 1,
    maxLength: 4,
  });

  test("give a table or a clear error", () => {
    const property = fc.property(
      fc.constantFrom(...files),
      edits,
      fc.option(fc.nat()),
      (file, changes, cut) => {
        const bytes = [...file];
        for (const [at, removed, added] of changes) bytes.splice(at % bytes.length, removed, ...added);
        let table;
        try {
          table = readTable(Uint8Array.from(cut === null ? bytes : bytes.slice(0, cut % bytes.length))).table;
        } catch (error) {
          expect(error.constructor, error.stack).toBe(Error);
          expect(error.message).toMatch(/^(?:The|Row) ?.*\. [A-Z].*\.$/s);
          return;
        }
        expect(new Set(Object.values(table).map(({ length }) => length)).size).toBe(1);
      },
    );
    fc.assert(property, { seed: 6, numRuns: 1500 });
  });

  test("gzip never gives other numbers", () => {
    const file = files[3];
    for (let at = 10; at < file.length - 4; at++) {
      let result;
      try {
        result = read(file.with(at, file[at] ^ 4)).table;
      } catch (error) {
        expect(error.message).toContain("damaged");
        continue;
      }
      expect(result).toEqual(read(text).table);
    }
  });
});
