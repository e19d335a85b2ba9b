import { expect, test } from "vitest";
import { signed } from "../core/format.ts";
import { percentWithMargin, withMargin } from "./format.ts";

const around = (value, margin) => ({ value, low: value - margin, high: value + margin });

test("a number has no more digits than its margin allows", () => {
  expect(withMargin(around(25.9237, 0.061))).toBe("25.92 ± 0.06");
  expect(withMargin(around(25.9237, 1.48))).toBe("25.9 ± 1.5");
  expect(withMargin(around(-6349.14, 41.2))).toBe("−6,349 ± 41");
  expect(percentWithMargin(around(0.736, 0.041))).toBe("74% ± 4");
});

test("what rounds to zero has no sign", () => {
  expect([-0.004, 0.004, 0.4].map((value) => signed(value, 1))).toEqual(["0.0", "0.0", "+0.4"]);
});
