import { expect, test } from "vitest";
import { fit } from "../../../core/index.ts";
import { cautions } from "./cautions.ts";

const ROWS = Array.from({ length: 200 }, (_, row) => row);
/** The feature tells nothing of the response: each of its values has as many zeros as ones, in each arm. */
const NOISE = {
  x: ROWS.map((row) => Math.floor(row / 4)),
  treatment: ROWS.map((row) => "AB"[row % 2]),
  response: ROWS.map((row) => Math.floor(row / 2) % 2),
};

function cautionsOn(table, options, warnings = []) {
  const review = { concerns: [], setup: { features: ["x"] } };
  return cautions({ review, warnings, answer: {}, notes: [] }, fit(table, options).warnings);
}

test("the page says that centring stood aside", () => {
  expect(cautionsOn(NOISE, { ntree: 2, minSplit: 5, centre: true })).toEqual([
    expect.stringMatching(/^Centring.* was left out: the features explain too little/),
  ]);
});

test("the page says that no tree could split, and names no setting that it lacks", () => {
  expect(cautionsOn(NOISE, { ntree: 2, minSplit: 500 })).toEqual([
    "No tree could split, so the model gives everyone the same advice.",
  ]);
});

test.each([
  { ntree: 2, minSplit: 5 },
  { method: "sma-knn", learner: { k: 3 } },
])("what the set-up has warned of is not said again by %o", (options) => {
  const table = {
    ...NOISE,
    treatment: NOISE.treatment.map((arm, row) => (row < 8 ? "C" : arm)),
    response: [...NOISE.response.slice(0, -1), NaN],
  };
  expect(fit(table, options).warnings).toHaveLength(2);
  expect(cautionsOn(table, options, [{ kind: "tiny-arm", message: "From the set-up." }])).toEqual([
    "From the set-up.",
  ]);
});
