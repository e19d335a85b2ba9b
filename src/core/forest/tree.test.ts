import fc from "fast-check";
import { expect, test } from "vitest";
import { indices } from "../arrays.ts";
import { BY_LEVELS, LISTED_LEFT, MISSING_LEFT, partitionRows } from "./tree.ts";

test("a split by levels sends rows by its list, for early, late and missing levels alike", () => {
  const column = Float64Array.from({ length: 700 }, (_, row) => (row % 11 === 0 ? NaN : (row * 13) % 70));
  const lists = fc.uniqueArray(fc.nat(69), { minLength: 1, maxLength: 35, size: "max" });
  const property = fc.property(lists, fc.boolean(), fc.boolean(), (listed, listedLeft, missingLeft) => {
    const tree = {
      flags: [BY_LEVELS | (listedLeft ? LISTED_LEFT : 0) | (missingLeft ? MISSING_LEFT : 0)],
      threshold: [2],
      levels: [1, 0, listed.length, ...listed.toSorted((a, b) => a - b), 1, 5],
    };
    const isLeft = (row) =>
      Number.isNaN(column[row]) ? missingLeft : listed.includes(column[row]) === listedLeft;
    const rows = indices(column.length);
    const [left, right] = [rows.filter(isLeft), rows.filter((row) => !isLeft(row))];
    expect(partitionRows(tree, 0, column, rows, 0, rows.length, rows.slice())).toBe(left.length);
    expect([...rows]).toEqual([...left, ...right]);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
