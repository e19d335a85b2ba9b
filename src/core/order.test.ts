import fc from "fast-check";
import { expect, test } from "vitest";
import { ascendingOrder } from "./order.ts";

test("rows come in the order of a stable comparison sort, with NaN last", () => {
  const crowded = fc.integer({ min: 0, max: 50 }).map((step) => 1e9 + step / 1000);
  const values = fc.array(fc.oneof(fc.double(), crowded, fc.constantFrom(0, -0, NaN)), {
    maxLength: 300,
    size: "max",
  });
  const property = fc.property(values, (list) => {
    const rows = list.map((_, row) => row);
    const present = rows.filter((row) => !Number.isNaN(list[row]));
    const expected = [
      ...present.toSorted((a, b) => +(list[a] > list[b]) - +(list[a] < list[b])),
      ...rows.filter((row) => Number.isNaN(list[row])),
    ];
    expect([...ascendingOrder(Float64Array.from(list))]).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
});
