import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { asAmounts, asNumber, forShell, namesIn } from "./flags.ts";

test.each([
  ["email=0.1,sms=4e-1", { email: 0.1, sms: 0.4 }],
  ["Mens E-Mail=2, Womens E-Mail=-3", { "Mens E-Mail": 2, "Womens E-Mail": -3 }],
  ["red, large=1,size=XL=2", { "red, large": 1, "size=XL": 2 }],
  ["5=1,10=2", { 5: 1, 10: 2 }],
])("the amounts %s", (text, amounts) => expect(asAmounts(text)).toEqual(amounts));

test.each(["", "email", "email=", "email=cheap", "email=1,sms", "email=1.2.3"])("%j is no amount", (text) =>
  expect(() => asAmounts(text)).toThrow(/TREATMENT=NUMBER|must be a number/),
);

test.each(["", " ", "1,5", "Infinity", "ten"])("%j is no number", (text) =>
  expect(() => asNumber(text)).toThrow(/must be a number/),
);

test("a list splits at commas, but not inside a column's name", () => {
  expect(namesIn(["age, visits", "size, in m²"], ["age", "visits", "size, in m²"])).toEqual([
    "age",
    "visits",
    "size, in m²",
  ]);
});

test.skipIf(process.platform === "win32")("a shell gives back a name as it was", () => {
  const names = ["risk", "Köln", "last visit", "it's", "$HOME", "a;b", "*", "~", 'a"b\\c'];
  const printed = execFileSync("sh", ["-c", `printf '%s\\n' ${names.map(forShell).join(" ")}`]);
  expect(String(printed).trimEnd().split("\n")).toEqual(names);
});
