import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { csvText } from "./csv.ts";

const cellsOf = (text: string, delimiter: string) => Papa.parse<string[]>(text, { delimiter }).data.flat();

test("numbers stay numbers, gaps are empty, and harmless text is as it was", () => {
  expect(csvText([["-1.5", -2, NaN, null, 'a,"b"', " a-b ", "x=1", "Köln"], ["next"]])).toBe(
    `-1.5,-2,,,"a,""b""", a-b ,x=1,Köln\nnext\n`,
  );
});

test.each([
  ["=1+1", "'=1+1"],
  ["@a", "'@a"],
  ["-x", "'-x"],
  ["＝1+1", "'＝1+1"],
  ["\u3000＋1", "'\u3000＋1"],
  ["\u200b=1", "'\u200b=1"],
  ["x;=1+1", `"x;'=1+1"`],
  ["x\t＠a", `"x\t'＠a"`],
  ['x; "=1"', `"x; ""'=1"""`],
  ["x\n-a", `"x\n'-a"`],
])("the label %j stays text", (label, written) => {
  expect(csvText([[label]])).toBe(`${written}\n`);
});

test("no cell starts like a formula, whichever separator a spreadsheet splits at", () => {
  const label = fc.string({ unit: fc.constantFrom(...'x=+-@＝＋－＠;,"\t\r\n \u3000'), maxLength: 6 });
  fc.assert(
    fc.property(fc.array(label, { minLength: 1, maxLength: 3 }), (labels) => {
      const text = csvText([labels]);
      const unquoted = text.replace(/^"/, "x").split(/[;\t\r\n]/);
      const cells = [...cellsOf(text, ","), ...cellsOf(text, ";"), ...cellsOf(text, "\t"), ...unquoted];
      expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell.normalize("NFKC")))).toEqual([]);
    }),
    { numRuns: 5000, seed: 1 },
  );
});
