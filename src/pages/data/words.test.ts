import { expect, test } from "vitest";
import { leavesOf } from "../../core/analysis/rule/simple-rule.ts";
import { leafWords } from "./feature-words.ts";
import { conclusion } from "./words.ts";

const around = (value, margin) => ({ value, low: value - margin, high: value + margin });

function concluded({ gain, foundGain, overControl = around(0, 1), setup, isYesNo = false }) {
  const answer = {
    gain,
    foundGain,
    folds: [{ singleArm: 1 }],
    arms: [{ advised: 0.25 }, { advised: 0.75, overControl }],
  };
  return conclusion(answer, {
    isYesNo,
    setup: { arms: ["none", "call"], response: "spend", goal: "max", costs: {}, ...setup },
  });
}

test("a gain is told with its interval, its rival and its costs", () => {
  expect(concluded({ gain: around(2.14, 0.4), foundGain: true, setup: { costs: { call: 1 } } })).toEqual({
    headline:
      "Personalising raises spend net of costs by 2.1 per person (95% interval 1.7 to 2.5) over the best single treatment, “call”.",
    detail: "The advice is “none” for 25% and “call” for 75% of people.",
  });
});

test("where lower is better, the words agree", () => {
  const churn = { setup: { response: "churn", goal: "min" }, isYesNo: true };
  expect(concluded({ ...churn, gain: around(-0.05, 0.02), foundGain: true }).headline).toContain(
    "lowers churn by 5 percentage points (95% interval 3 to 7)",
  );
  expect(concluded({ ...churn, gain: around(0, 0), overControl: around(-0.2, 0.03) })).toEqual({
    headline: "No gain from personalising was found. “call” for everyone beats the control.",
    detail:
      "The model advises “call” for everyone. Against “none”, “call” for all lowers churn by 20 percentage points (95% interval 17 to 23).",
  });
});

test("an interval that only just leaves out zero shows that it does", () => {
  expect(concluded({ gain: around(0.43, 0.41), foundGain: true }).headline).toContain(
    "by 0.43 per person (95% interval 0.02 to 0.84)",
  );
});

test("an interval that spans zero claims nothing", () => {
  const { headline, detail } = concluded({ gain: around(0.3, 0.5) });
  expect(headline).toBe("No gain from personalising was found.");
  expect(detail).toContain("changes spend by +0.3 per person (95% interval −0.2 to +0.8)");
});

test("a leaf is told in the file's own terms", () => {
  const about = {
    features: [{ name: "town", levels: ["a", "b", "c"] }, { name: "joined" }, { name: "member" }],
    ranges: [{}, {}, { steps: [0, 1] }],
    kinds: ["text", "date", "yes/no"],
  };
  const ask = (question, yes = { arm: 0 }, no = { arm: 1 }) => ({ question, yes, no });
  const towns = ask(
    { feature: 0, levels: [0, 2] },
    ask({ feature: 0, levels: [2] }),
    ask({ feature: 2, atMost: 0 }),
  );
  const days = ask({ feature: 1, atMost: 45306 }, undefined, ask({ feature: 1, atMost: 45322 }));
  expect([towns, days].flatMap(leavesOf).map((leaf) => leafWords(leaf, about))).toEqual([
    "town is “c”",
    "town is “a”",
    "town is not “a” or “c”, and member is no",
    "town is not “a” or “c”, and member is yes",
    "joined is up to 2024-01-15",
    "joined is after 2024-01-15 but up to 2024-01-31",
    "joined is after 2024-01-31",
  ]);
});
