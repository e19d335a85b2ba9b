import { expect, test } from "vitest";
import { keptInWords } from "./kept.ts";

test("it gives the share with its interval, and calls only full agreement 100%", () => {
  const kept = {
    small: { agreement: 0.998, share: { value: 0.984, low: 0.95, high: 1.02 } },
    rule: { agreement: 1, share: { value: 1, low: 1, high: 1 } },
  };
  expect(keptInWords({ kept }, "small")).toMatch(/small model keeps 98% .*95% to 102%.* to 99% of them/);
  expect(keptInWords({ kept }, "rule")).toMatch(
    /rule keeps 100% of the full model's gain, .* to 100% of them/,
  );
});

test("it claims no share of a gain that was not found, or not measured", () => {
  expect(keptInWords({ kept: { small: { agreement: 0.9 } } }, "small")).toMatch(/no gain .* to keep.* 90%/);
  expect(keptInWords({}, "rule")).toContain("was not measured");
});
