import { expect, test } from "vitest";
import { winsorised } from "./noise.ts";

test("winsorising pulls in a far value, but spares ordinary ones and rare purchases", () => {
  const ordinary = Float64Array.from({ length: 1000 }, (_, row) => (row % 2 ? 1 : -1));
  const [far, ...rest] = winsorised(ordinary.with(0, 50));
  expect(far).toBeCloseTo(3 * Math.sqrt(3.499 - 0.051 ** 2), 9);
  expect(rest).toEqual([...ordinary.subarray(1)]);
  const purchases = ordinary.map((_, row) => +(row < 5));
  expect(winsorised(purchases)[0]).toBeGreaterThanOrEqual(0.9);
});
