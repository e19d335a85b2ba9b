import { gzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { inCodePage, read, separated, utf16, utf8, workbook } from "./testing/files.ts";

const CLEAN = {
  arm: ["No mail", "Coupon", "No mail", "Coupon", "Coupon", "No mail"],
  city: ["Zürich", "São Paulo", "Malmö", "Zürich", "Nice, Côte d’Azur", null],
  // 15 January 2024 is day 45306 in a spreadsheet.
  joined: [45306, 45325, 45288, 45360, 45306, 45322],
  member: [1, 0, 0, 1, 1, 0],
  share: [0.07, 0.125, 1, 0, 0.5, 0.333],
  spend: [1234.5, 20.25, null, -7.75, 1500000, 0],
};
const DATES = ["2024-01-15", "2024-02-03", "2023-12-28", "2024-03-09", "2024-01-15", "2024-01-31"];
const NAMES = Object.keys(CLEAN);

const local = (locale, options) => (value) =>
  value.toLocaleString(locale, { maximumFractionDigits: 3, ...options });
const date = (locale, options) => (_, row) =>
  new Date(DATES[row]).toLocaleDateString(locale, { timeZone: "UTC", ...options });
const money = (locale, currency, more) => local(locale, { style: "currency", currency, ...more });
const comma = (value) => String(value).replace(".", ",");

const SPELLINGS = {
  plain: {},
  "decimal commas": { share: comma, spend: comma },
  "thousands commas": { spend: local("en-US") },
  "thousands points": { share: comma, spend: local("de-DE") },
  "thousands spaces": { share: comma, spend: local("fr-FR") },
  "Swiss apostrophes": { spend: local("de-CH") },
  "Indian groups": { spend: local("en-IN") },
  "a true minus sign": { share: comma, spend: local("sv-SE") },
  dollars: { spend: money("en-US", "USD") },
  euros: { share: comma, spend: money("de-DE", "EUR") },
  "accountants' brackets": { spend: money("en-GB", "GBP", { currencySign: "accounting" }) },
  "currency codes": { spend: money("en-US", "CHF") },
  percentages: { share: local("en-US", { style: "percent" }) },
  "French percentages": { share: local("fr-FR", { style: "percent" }), spend: comma },
  exponents: { spend: (value) => value.toExponential().toUpperCase() },
  "yes and no": { member: (value) => (value ? "Yes" : "no") },
  "true and false": { member: (value) => (value ? "TRUE" : "FALSE") },
  "Y and N": { member: (value) => (value ? "Y" : "N") },
  "American dates": { joined: date("en-US") },
  "British dates": { joined: date("en-GB") },
  "German dates": { joined: date("de-DE") },
  "Japanese dates": { joined: date("ja-JP") },
  "month names": { joined: date("en-US", { dateStyle: "long" }) },
  "short month names": { joined: date("en-GB", { dateStyle: "medium" }) },
  timestamps: { joined: (_, row) => `${DATES[row]}T00:00:00Z` },
  "day numbers": { joined: String },
  "careless labels": {
    arm: (value, row) =>
      [value, value, ` ${value} `, value.toUpperCase(), `${value} `, value.toLowerCase()][row],
  },
  "accents stored apart": { city: (value) => value.normalize("NFD") },
  ...Object.fromEntries(
    ["NA", "N/A", "#N/A", "NaN", "null", "\\N"].map((gap) => [`gaps as ${gap}`, { gap }]),
  ),
};

function rowsOf(spelling = {}) {
  const spell = { joined: (_, row) => DATES[row], ...spelling };
  const cell = (name, row) =>
    CLEAN[name][row] === null ? (spell.gap ?? "") : (spell[name] ?? String)(CLEAN[name][row], row);
  return [NAMES, ...DATES.map((_, row) => NAMES.map((name) => cell(name, row)))];
}

const [HEADER, ...BODY] = rowsOf();
const blank = NAMES.map(() => "");
const LAYOUTS = {
  "a title": [["Spring test"], [], HEADER, ...BODY],
  "a title with a comma": [["Spring test, second wave"], HEADER, ...BODY],
  "a title padded with separators": [blank.with(0, "Spring test"), blank, HEADER, ...BODY],
  "export details": [["Exported", "2024-04-01"], ["Rows", "6"], ["By", "the shop"], HEADER, ...BODY],
  "group names": [["Person", "", "", "Account", "", ""], HEADER, ...BODY],
  units: [HEADER, ["", "", "date", "", "share", "EUR"], ...BODY],
  "dashes for units": [HEADER, ["", "", "", "-", "-", "-"], ...BODY],
  "empty rows": [[], HEADER, [], ...BODY.slice(0, 2), blank, [], ...BODY.slice(2), blank, blank],
  totals: [HEADER, ...BODY, ["Total", "", "", "3", "", "1501247"]],
  "a remark below": [HEADER, ...BODY, [], ["Source: the shop"]],
  "two files joined": [HEADER, ...BODY.slice(0, 3), HEADER, ...BODY.slice(3)],
  "an empty last column": [HEADER, ...BODY].map((cells) => [...cells, ""]),
  "an empty first column": [HEADER, ...BODY].map((cells) => ["", ...cells]),
};

const ENCODINGS = {
  "UTF-8": utf8,
  "UTF-8 with a mark": (text) => utf8(`\ufeff${text}`),
  "UTF-16": utf16,
  "big-endian UTF-16": (text) => utf16(text, { bigEndian: true }),
  "UTF-16 with no mark": (text) => utf16(text, { mark: false }),
  "Windows-1252": (text) => inCodePage(text, "windows-1252"),
  gzip: (text) => gzipSync(utf8(text)),
  zip: (text) => zipSync({ "export/test.csv": utf8(text) }),
};

describe.each([",", ";", "\t", "|", " "])("separated by %j", (separator) => {
  test.each(Object.keys(SPELLINGS))("with %s", (name) => {
    expect(read(separated(rowsOf(SPELLINGS[name]), separator)).table).toEqual(CLEAN);
  });

  test.each(Object.keys(LAYOUTS))("with %s", (name) => {
    expect(read(separated(LAYOUTS[name], separator)).table).toEqual(CLEAN);
  });

  describe.each(["\n", "\r\n", "\r"])("with lines ending in %j", (lineEnd) => {
    test.each(Object.keys(ENCODINGS))("in %s", (name) => {
      expect(read(ENCODINGS[name](separated(rowsOf(), separator, lineEnd))).table).toEqual(CLEAN);
    });
  });
});

test.each(
  Object.entries({
    "every cell quoted": rowsOf()
      .map((cells) => cells.map((cell) => `"${cell}"`).join(","))
      .join("\n"),
    "a space after each comma": rowsOf()
      .map((cells) => cells.map((cell) => `"${cell}"`).join(", "))
      .join("\n"),
    "Excel's separator line": `sep=;\r\n${separated(rowsOf(), ";")}`,
    "a Markdown table": [HEADER, NAMES.map(() => "---"), ...BODY]
      .map((cells) => `| ${cells.join(" | ")} |`)
      .join("\n"),
    "aligned columns": rowsOf({ gap: "NA" })
      .map((cells) => cells.map((cell) => (cell.includes(" ") ? `"${cell}"` : cell).padStart(22)).join(""))
      .join("\n"),
  }),
)("with %s", (_, text) => {
  expect(read(text).table).toEqual(CLEAN);
});

describe("a workbook", () => {
  const typed = (firstDay) =>
    DATES.map((_, row) =>
      NAMES.map((name) => {
        if (name === "joined") return { day: CLEAN.joined[row] - firstDay };
        return name === "member" ? CLEAN.member[row] === 1 : CLEAN[name][row];
      }),
    );

  test.each([{}, { inline: true }, { from1904: true }])("saved with %j", (options) => {
    const rows = [["Spring test"], [], NAMES, ...typed(options.from1904 ? 1462 : 0)];
    expect(read(workbook({ Data: rows }, options)).table).toEqual(CLEAN);
  });

  test("gives its largest sheet and says so, or the one asked for", () => {
    const file = workbook({
      Cover: [
        ["a", "b"],
        [1.234, "x"],
      ],
      Data: [NAMES, ...typed(0)],
    });
    expect(read(file)).toMatchObject({ table: CLEAN, notes: expect.stringContaining('"Data", the largest') });
    for (const sheet of ["Cover", 1])
      expect(read(file, { sheet, decimal: "," }).table).toEqual({ a: [1.234], b: ["x"] });
    expect(() => read(file, { sheet: "Third" })).toThrow('sheets are "Cover", "Data"');
  });
});

test.each([
  ["windows-1250", ["Łódź", "Gdańsk", "Wrocław"]],
  ["windows-1251", ["Москва", "Казань", "Пермь"]],
  ["shift_jis", ["東京都", "さいたま", "北海道"]],
  ["euc-kr", ["서울", "부산", "인천"]],
  ["gb18030", ["北京市", "广州", "深圳"]],
  // Most of these byte pairs are valid UTF-8 too.
  ["gb18030", ["毛茅台茂名", "茂名茅台毛", "茅台茂名毛"]],
])("text in %s is recognised, and the guess is owned up to", (encoding, city) => {
  const text = separated([["city", "y"], ...city.map((name) => [name, "1"])]);
  const { table, notes } = read(inCodePage(text, encoding));
  expect(table.city).toEqual(city);
  expect(notes).toContain(`read as ${encoding}`);
});
