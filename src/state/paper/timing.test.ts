import { expect, test } from "vitest";
import { costsFrom, duration, secondsLeft, totalSeconds } from "./timing.ts";

test("cells go to the first free worker", () => {
  expect(totalSeconds([10, 1, 1, 1], 2)).toBe(10);
  expect(totalSeconds([1, 1, 1, 10], 2)).toBe(11);
});

test("time left follows the stored times, then this machine's pace", () => {
  const costOf = costsFrom([8, 12].map((seconds, set) => ({ cell: { size: 5, set }, seconds })));
  const cells = [101, 102, 103].map((set) => ({ size: 5, set }));
  expect(secondsLeft({ cells, finished: [] }, 4, costOf, 1)).toBe(26);
  expect(secondsLeft({ cells, finished: [{ cell: cells[0], seconds: 20 }] }, 20, costOf, 1)).toBe(40);
  expect(secondsLeft({ cells, finished: [] }, 100, costOf, 1)).toBe(10);
  expect([0.1, 43, 200].map(duration)).toEqual(["1 s", "45 s", "3 min"]);
});
