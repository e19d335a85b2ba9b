import { describe, expect, test } from "vitest";
import { COURSE } from "./course.ts";
import { measurementOf } from "./testing/workers.ts";

// Seed 1 is the one that a lesson opens with.
const SEEDS = Array.from({ length: 20 }, (_, at) => at + 1);

describe.each(COURSE)("$name", ({ steps }) => {
  test.each(steps)("$claim", async (step) => {
    const failures = {};
    for (const seed of SEEDS) {
      const parts = Object.entries(await step.holds((value) => measurementOf(step, value, seed)));
      expect(parts).not.toEqual([]);
      for (const [part, holds] of parts) if (!holds) (failures[seed] ??= []).push(part);
    }
    expect(Object.keys(failures).length, JSON.stringify(failures)).toBeLessThanOrEqual(2);
    expect(failures[1], "on the sample that the card opens with").toBeUndefined();
  });
});
