// The samples are written by DuckDB, Arrow, pandas, R, ReadStat and LibreOffice: see scripts/make-samples.py.
import { gzipSync, strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import * as SheetJS from "@e965/xlsx";
import { describe, expect, test } from "vitest";
import { analyse, readTable, readTableAsync } from "../../index.ts";
import { readFileAsync } from "./read-table.ts";
import { cellsOf } from "./grid.ts";
import { sample, SAMPLES } from "./testing/files.ts";

const { table: fromCsv } = readTable(sample("experiment.csv"));
const experiments = SAMPLES.filter((name) => /^experiment(?!\.csv)/.test(name));

/** The cells as text, before any rule for CSV has read them. */
async function cellsIn(file, options = {}, kinds = []) {
  const findings = { format: {}, notes: [] };
  const { grid } = await readFileAsync(typeof file === "string" ? sample(file) : file, options, findings, {
    kinds,
  });
  const cells = Object.fromEntries(grid.names.map((column, at) => [column, cellsOf(grid, at)]));
  return { cells, notes: findings.notes.map(({ text }) => text).join("\n") };
}

describe("one experiment", () => {
  const answerTo = (table) => analyse(table, { method: "cts", features: ["age", "region", "joined"] });
  const answer = answerTo(fromCsv);

  test.each(experiments)("%s gives the table and the answer of its CSV", async (name) => {
    const { table } = await readTableAsync(sample(name));
    expect(Object.entries(table)).toEqual(Object.entries(fromCsv));
    const { setup, verdict, gain, effects, warnings } = answerTo(table);
    expect(answer).toMatchObject({ setup, verdict, gain, effects, warnings });
    // The voucher was simulated to help the young and harm the old.
    expect(verdict).toBe("personalise");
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

describe("spreadsheets", () => {
  test.each(["sheets.xls", "sheets.ods", "sheets.xlsx"])(
    "%s gives the largest visible sheet, or the one asked for",
    async (name) => {
      const { table, notes } = await readTableAsync(sample(name));
      expect(table).toEqual({
        name: ["Sale 🎉", "R&D", "two lines", "two lines"],
        share: Float64Array.of(0.05, 1.234, 0.5, 0.5),
        day: Float64Array.of(45_352, 45_353.25, 36_525, 36_525),
        wait: Float64Array.of(0.5, 0.25, 0, 0),
        sum: Float64Array.of(3, NaN, 4, 4),
        a: Float64Array.of(7, NaN, 1, 1),
        b: Float64Array.of(7, 8, 1, 1),
      });
      expect(notes.join()).toMatch(/sheet "Data".*header is row 3/);
      expect((await cellsIn(name, { sheet: "Cover" })).cells).toEqual({ x: ["1"], y: ["2"] });
      await expect(cellsIn(name, { sheet: 9 })).rejects.toThrow('sheets are "Cover", "Data", "Scratch"');
    },
  );

  const odsWith = (from, to, part = "content.xml") => {
    const files = unzipSync(sample("sheets.ods"));
    return zipSync({ ...files, [part]: strToU8(strFromU8(files[part]).replaceAll(from, to)) });
  };

  test.each([
    ['rows-repeated="50"', 'rows-repeated="2000000"', "more than 1,000,000 rows"],
    ['columns-repeated="9"', 'columns-repeated="900"', "900 columns"],
    ["<table:table-row ", '<table:table-row table:number-rows-repeated="900000000" ', "the limit"],
  ])("repeats in an .ods are counted before they are made (%#)", async (from, to, cause) => {
    const repeated = odsWith(
      /<table:table table:name="Scratch".*?<\/table:table>/g,
      `<table:table table:name="Scratch"><table:table-row table:number-rows-repeated="50"><table:table-cell table:number-columns-repeated="9" office:value-type="float" office:value="1"/></table:table-row></table:table>`.replace(
        from,
        to,
      ),
    );
    await expect(readTableAsync(repeated, { sheet: "Scratch" })).rejects.toThrow(cause);
  });

  test("a password, or another kind of document, is named", async () => {
    const locked = odsWith(
      "</manifest:manifest>",
      "<manifest:encryption-data/></manifest:manifest>",
      "META-INF/manifest.xml",
    );
    await expect(readTableAsync(locked)).rejects.toThrow("has a password");
    await expect(readTableAsync(odsWith("office:spreadsheet", "office:text"))).rejects.toThrow(
      "other than a spreadsheet",
    );
    for (const [stream, cause] of [
      ["EncryptedPackage", "has a password"],
      ["WordDocument", "other than a workbook"],
    ]) {
      const file = SheetJS.CFB.utils.cfb_new();
      SheetJS.CFB.utils.cfb_add(file, stream, [1, 2, 3]);
      await expect(readTableAsync(SheetJS.CFB.write(file, { type: "buffer" }))).rejects.toThrow(cause);
    }
  });

  test("Excel 95's text is read in the workbook's code page", async () => {
    const book = SheetJS.utils.book_new(
      SheetJS.utils.aoa_to_sheet([
        ["price", "n"],
        ["?5", 1],
      ]),
    );
    const bytes = SheetJS.write(book, { type: "buffer", bookType: "biff5" });
    bytes[bytes.indexOf("?5")] = 0x80;
    expect((await cellsIn(bytes)).cells.price).toEqual(["€5"]);
  });
});

describe("SPSS and Stata", () => {
  test("value labels stand for codes, declared missing values are missing, and long strings are whole", async () => {
    expect((await cellsIn("survey.sav")).cells).toEqual({
      satisfaction_with_service: ["poor", "fair", "good", ""],
      income: ["1200.5", "", "", "30"],
      sex: ["male", "female", "", "female"],
      country: ["CH", "elsewhere", "DE", "DE"],
      remark: [`${"é".repeat(200)}${"x".repeat(300)}!`, "short", "", "b"],
      wait: ["00:03:20", "01:00:01", "", "00:00:00"],
      bought: ["bought", "did not buy", "did not buy", "bought"],
      arm: ["control", "letter", "2", "letter"],
      last: ["1", "2", "3", "4"],
    });
    expect((await cellsIn("survey.dta")).cells).toEqual({
      answer: ["agree", "disagree", "", "agree"],
      income: ["1.5", "", "3", "4"],
      last: ["1", "2", "3", "4"],
    });
  });

  test("a measure with one label stays a number", async () => {
    const { cells, notes } = await cellsIn("ages.dta");
    expect([cells.age.at(-1), notes]).toEqual(["90", expect.stringContaining('codes in "age" are kept')]);
  });

  test("the codes are kept on request, or where a model needs numbers that the labels do not give", async () => {
    const codes = ["1", "0", "0", "1"];
    expect((await cellsIn("survey.sav", { codes: ["bought"] })).cells.bought).toEqual(codes);
    expect((await cellsIn("survey.sav", {}, [["bought", "value"]])).cells.bought).toEqual(codes);
    await expect(cellsIn("survey.sav", { codes: ["sold"] })).rejects.toThrow('codes names "sold"');
    const { cells } = await cellsIn("stata-7.dta", {}, [
      ["paid", "value"],
      ["dose", "value"],
    ]);
    expect([cells.paid, cells.dose]).toEqual([
      ["yes", "no", ""],
      ["20", "10", "20"],
    ]);
  });

  test("an old file's encoding is guessed, with a word", async () => {
    const { cells, notes } = await cellsIn("stata-7.dta");
    expect(cells).toMatchObject({
      arm: ["a", "b", "a"],
      town: ["Köln", "Bern", "Bern"],
      visits: ["2", "", "4"],
      spend: ["", "1.5", "2"],
    });
    expect(notes).toContain('If "Köln" looks wrong');
    expect((await cellsIn("stata-7.dta", { encoding: "windows-1251" })).cells.town[0]).toBe("Kцln");
  });

  test("a period is its first day", async () => {
    const { cells } = await cellsIn("periods.dta");
    expect(Object.values(cells).map(([first]) => first)).toEqual([
      "2024-01-08",
      "2024-03-01",
      "2024-04-01",
      "1959-07-01",
      "2024",
      "1",
    ]);
  });

  test("an SPSS file need not know its number of rows", async () => {
    const bytes = sample("experiment-bytes.sav");
    bytes.writeInt32LE(-1, 80);
    expect((await readTableAsync(bytes)).table).toEqual(fromCsv);
  });

  test.each([
    ["experiment-zlib.zsav", 80],
    ["experiment-haven-115.dta", 6],
  ])("%s is refused for the number of rows that its header gives", async (name, at) => {
    const bytes = sample(name);
    bytes.writeInt32LE(1_000_001, at);
    await expect(readTableAsync(bytes)).rejects.toThrow("more than 1,000,000 rows");
  });
});
