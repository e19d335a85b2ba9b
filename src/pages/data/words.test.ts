import { expect, test } from "vitest";
import { conclusion } from "../../compute/data/words/conclusion.ts";
import { ANY_NUMBER, leavesOf } from "../../core/methods/simple-rule.ts";
import { leafWords } from "./feature-words.ts";

const around = (value, margin) => ({ value, low: value - margin, high: value + margin });

function concluded(verdict, { gain, effects = [around(0, 1)], setup, isYesNo = false }) {
  const arms = ["none", "call", "mail"].slice(0, effects.length + 1);
  const { headline, details } = conclusion({
    verdict,
    gain,
    best: "call",
    effects: effects.map((effect, at) => ({ arm: arms[at + 1], ...effect })),
    answer: { arms: [{ advised: 0.25 }, { advised: 0.75 }] },
    review: {
      isYesNo,
      setup: {
        arms,
        control: "none",
        response: "spend",
        goal: "max",
        costs: {},
        features: ["age"],
        ...setup,
      },
    },
  });
  return { headline, detail: details.join(" ") };
}

const CHURN = { setup: { response: "churn", goal: "min" }, isYesNo: true };

test("a gain is told with its interval, its rival and its costs", () => {
  const { headline, detail } = concluded("personalise", {
    gain: around(2.14, 0.4),
    setup: { costs: { call: 1 } },
  });
  expect(headline).toBe(
    "Personalising raises spend net of costs by 2.1 per person (95% interval 1.7 to 2.5) over the best single treatment, “call”.",
  );
  expect(detail).toContain("The advice is “none” for 25% and “call” for 75% of people.");
});

test("where lower is better, the words agree", () => {
  expect(concluded("personalise", { ...CHURN, gain: around(-0.05, 0.02) }).headline).toContain(
    "lowers churn by 5 percentage points (95% interval 3 to 7)",
  );
  expect(concluded("one-for-all", { ...CHURN, gain: around(0, 0), effects: [around(-0.2, 0.03)] })).toEqual({
    headline:
      "Give everyone “call”: against “none”, it lowers churn by 20 percentage points (95% interval 17 to 23).",
    detail: "No gain from personalising was found. The model advises “call” for everyone.",
  });
});

test("an interval that only just leaves out zero shows that it does", () => {
  expect(concluded("personalise", { gain: around(0.43, 0.41) }).headline).toContain(
    "by 0.43 per person (95% interval 0.02 to 0.84)",
  );
});

test("a wide interval is rounded, and one that only just holds zero shows that it does", () => {
  expect(concluded("personalise", { gain: around(1609, 1312) }).headline).toContain(
    "by 1,600 per person (95% interval 300 to 2,900)",
  );
  expect(concluded("one-for-all", { gain: around(2.3, 2.6) }).detail).toContain(
    "(95% interval −0.3 to +4.9)",
  );
});

test("an interval that spans zero claims nothing", () => {
  expect(concluded("one-for-all", { gain: around(0.3, 0.5), effects: [around(3, 1)] }).detail).toContain(
    "the rules learned here change spend by +0.3 per person (95% interval −0.2 to +0.8)",
  );
});

test("nothing found says what is ruled out, on the good side and over all the treatments", () => {
  const effects = [around(0.01, 0.03), around(-0.02, 0.03)];
  const { detail } = concluded("nothing-found", { ...CHURN, gain: around(0.002, 0.006), effects });
  expect(detail).toContain("rules out that any treatment lowers churn by more than 5 percentage points");
  expect(detail).toContain("the rules learned here gain more than 0.4 percentage points");
  expect(detail).toContain("allows for having looked at all 3 treatments");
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
  const gaps = ask({ feature: 1, atMost: ANY_NUMBER });
  expect([towns, days, gaps].flatMap(leavesOf).map((leaf) => leafWords(leaf, about))).toEqual([
    "town is “c”",
    "town is “a”",
    "town is not “a” or “c”, and member is no",
    "town is not “a” or “c”, and member is yes",
    "joined is up to 2024-01-15",
    "joined is after 2024-01-15 but up to 2024-01-31",
    "joined is after 2024-01-31",
    "joined is known",
    "joined is missing",
  ]);
});
