import { expect, test } from "vitest";
import { consistency, leaves } from "../../../compute/paper/consistency.ts";
import { fifty } from "../../../compute/paper/fifty.ts";
import { plane, tuning } from "../../../compute/paper/plane.ts";
import { SEVEN_METHODS } from "../../../compute/paper/pricing.ts";
import { fiftyFindings } from "./fifty.ts";
import { verdictOf } from "./finding.ts";
import { latestSets, smoothnessFindings, tuningFindings, tuningGrid, valueFindings } from "./plane.ts";
import { curveFindings, revenueFindings } from "./pricing.ts";
import { lemmaFindings, theoremFindings } from "./theorem.ts";

/** Made-up results for every cell, to see that each verdict can go either way. */
const invent = (simulation, resultOf) =>
  simulation.cells.map((cell) => ({ cell, result: resultOf(cell), seconds: 1 }));
const parts = (findings) => findings.map(({ holds }) => holds);
const wobble = (set) => 0.002 * (set % 3);

test("a verdict needs all its parts", () => {
  const verdict = (...holds) => verdictOf(holds.map((each) => ({ holds: each })));
  expect([verdict(true, true), verdict(true, false), verdict(false), verdict(true, undefined)]).toEqual([
    "Holds",
    "Holds in part",
    "Does not hold here",
    "Not computed yet",
  ]);
});

test("figures 2 and 3 follow the flips and values", () => {
  const withCts = (flips, value) =>
    invent(plane, ({ method, set }) => ({
      value: (method === "ucts" ? 25.9 : value) + wobble(set),
      strips: [{ first: 0, flips: method === "ucts" ? [49] : flips(set) }],
    }));
  expect(
    parts(
      smoothnessFindings(
        withCts(() => [49, 70, 80]),
        "cts",
      ),
    ),
  ).toEqual([true, true, true]);
  expect(
    parts(
      smoothnessFindings(
        withCts((set) => (set === 23 ? [49] : [10, 20, 49])),
        "cts",
      ),
    ),
  ).toEqual([true, false, false]);
  expect(
    parts(
      smoothnessFindings(
        withCts(() => []),
        "cts",
      ),
    ),
  ).toEqual([false, false, false]);
  expect(
    [25.8, 26].map(
      (value) =>
        valueFindings(
          withCts(() => [], value),
          "cts",
        )[0].holds,
    ),
  ).toEqual([true, false]);
});

test("the tuning verdict follows the best tile", () => {
  const outcomes = invent(tuning, ({ method, rho, set }) => ({
    values: [0, 1, 2, 3, 4, 5].map(
      (at) => wobble(set) - Math.abs(rho - 0.5) - Math.abs(at - (method === "cts" ? 4 : 3)),
    ),
  }));
  const findings = tuningFindings(tuningGrid(outcomes));
  expect(parts(findings)).toEqual([true, false]);
  expect(findings[1].evidence).toMatch(/The best, min_split 160, adds 1.00/);
});

test("figure 4 names the rival that is not beaten, and waits for missing results", () => {
  const outcomes = (values) =>
    invent(fifty, ({ method, perArm, set }) => ({
      value: (values[`${method} ${perArm}`] ?? (method.startsWith("sma") ? 5.6 : 5.76)) + wobble(set),
    }));
  expect(parts(fiftyFindings(outcomes({ "sma-svr 4000": 5.77 })))).toEqual([true, true, true]);
  const findings = fiftyFindings(outcomes({ "sma-svr 8000": 5.77, "cts 32000": 5.7 }));
  expect(parts(findings)).toEqual([false, false, false]);
  expect(findings[0].evidence).toMatch(/do not both clearly beat SMA-SVR at 8,000\./);
  expect(verdictOf(fiftyFindings(outcomes({}).filter(({ cell }) => cell.method !== "sma-ada")))).toBe(
    "Not computed yet",
  );
});

test("figures 5 and 6 follow the true revenue", () => {
  const ledBy = (leader) =>
    Object.fromEntries(
      SEVEN_METHODS.map((method) => {
        const value = { ucts: 0.47, [leader]: 0.483 }[method] ?? 0.45;
        return [method, { value, fixed: [0.42, 0.42], curve: { value: Array(21).fill(value) } }];
      }),
    );
  const judged = (leader) => parts([...revenueFindings(ledBy(leader)), ...curveFindings(ledBy(leader))]);
  expect(["ucts", "cts", "sma-rf"].map(judged)).toEqual([
    [true, true, true],
    [false, true, false],
    [false, false, false],
  ]);
  // Whoever leads on a stand-in for private data, it is no verdict on the paper.
  for (const findingsOf of [revenueFindings, curveFindings])
    for (const leader of ["ucts", "sma-rf"])
      expect(verdictOf(findingsOf(ledBy(leader)))).toBe("Cannot be checked");
  expect(revenueFindings(ledBy("ucts"))[0].evidence).toMatch(/^UCTS earns €0.483 \(\+15.0%\)/);
});

test("the theorem and lemmas can fail", () => {
  const errors = invent(consistency, ({ perArm }) => ({
    tree: [5, 1, 1],
    forest: Array(3).fill(1 / perArm),
  }));
  expect(parts(theoremFindings(errors))).toEqual([false, true]);
  const empty = invent(leaves, () => ({ lowMass: 0, highSide: 0 }));
  expect(parts(lemmaFindings(errors, empty))).toEqual([false, false, true]);
  const whole = invent(leaves, () => ({ lowMass: 1, highSide: 1 }));
  expect(parts(lemmaFindings(errors, whole))).toEqual([false, true, false]);
});

test("a live training set replaces its stored one only when every method has run on it", () => {
  const stored = invent(plane, () => "stored");
  const fresh = stored
    .slice(0, 4)
    .map(({ cell }) => ({ cell: { ...cell, set: cell.set + 100 }, result: "live" }));
  const { outcomes, liveSets } = latestSets(stored, fresh, 100);
  expect(liveSets).toBe(1);
  expect(outcomes).toEqual([...fresh.slice(0, 3), ...stored.slice(3)]);
});
