import { expect, test } from "vitest";
import { mean, spread } from "../../../core/arrays.ts";
import { discount } from "./discount.ts";
import { drawExperiment, expectedResponse } from "../../../core/scenarios/sample.ts";

test.each([0, 0.1, 1, 3])(
  "with effect %d, spending averages its stated truth and is never negative",
  (effect) => {
    const { columns, arm, response } = drawExperiment(discount, { perArm: 20_000, seed: 1, effect });
    const truth = expectedResponse(discount, columns, { effect });
    expect(response.every((spent) => spent >= 0)).toBe(true);
    for (const each of [0, 1]) {
      const errors = response
        .map((spent, row) => spent - truth[each][row])
        .filter((_, row) => arm[row] === each);
      expect(Math.abs(mean(errors))).toBeLessThan((4 * spread(errors)) / Math.sqrt(errors.length));
    }
  },
);
