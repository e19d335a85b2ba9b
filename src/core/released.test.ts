// What release 5b03cef gave, recorded from that release. Programs rely on it, so the record is never renewed.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { evaluate, fit, loadModel, predict, saveModel, simulate, truth } from "./index.ts";
import { messyTable } from "./testing/tables.ts";

const RECORD = JSON.parse(readFileSync(new URL("testing/released-5b03cef.json", import.meta.url), "utf8"));

const digest = (content) => createHash("sha256").update(content).digest("hex").slice(0, 16);
/** Twelve digits, as engines may round a power differently in the last. */
const digestOf = (value) =>
  digest(
    JSON.stringify(value, (_, part) =>
      ArrayBuffer.isView(part) ? [...part] : typeof part === "number" ? +part.toPrecision(12) : part,
    ),
  );

const amounts = (seed) => messyTable({ rows: 600, arms: 3, seed, levels: 9 });
const purchases = (seed) => messyTable({ rows: 500, arms: 2, seed, binary: true });
const sloping = (seed) => {
  const table = amounts(seed);
  return { ...table, response: table.response.map((value, row) => value + 3 * table.tied[row]) };
};
const wide = (seed) => simulate("50d", { perArm: 600, seed });
const tiny = (seed) => messyTable({ rows: 5, arms: 2, seed });

const FOREST_CASES = {
  defaults: [amounts, {}],
  "small leaves": [amounts, { ntree: 20, minSplit: 4, nReg: 3, mtry: 2, pi: 0.3, alpha: 0.2, rho: 0.7 }],
  fast: [amounts, { ntree: 20, minSplit: 4, splits: "fast", seed: 7 }],
  tuned: [amounts, { ntree: 20, minSplit: "auto", goal: "min", costs: { arm1: 0.2 }, control: "arm2" }],
  "tuned on five rows": [tiny, { ntree: 5, minSplit: "auto" }],
  centred: [sloping, { ntree: 20, minSplit: "auto", centre: true }],
  "centring stands aside": [purchases, { ntree: 20, minSplit: 10, centre: true }],
  "no split": [purchases, { ntree: 5, minSplit: 5000 }],
  screened: [wide, { ntree: 6, minSplit: 20 }],
};
const CASES = [
  ...["ucts", "cts"].flatMap((method) =>
    Object.entries(FOREST_CASES).map(([name, [data, options]]) => [method, name, data, options]),
  ),
  ["cts", "inherited", amounts, { ntree: 20, minSplit: 10, leaves: "inherited" }],
  ...["sma-rf", "sma-knn", "sma-svr", "sma-ada"].flatMap((method) => [
    [method, "amounts", amounts, { ntree: 10, costs: { arm1: 0.2 } }],
    [method, "purchases", purchases, { ntree: 10, rho: 0.3, goal: "min", seed: 3 }],
  ]),
  ["sma-rf", "wide", wide, { learner: { ntree: 4, minLeaf: 20, mtry: 10, depth: 6 } }],
  ["sma-knn", "given", amounts, { learner: { k: 7 } }],
  ["uplift-rf", "purchases", purchases, { ntree: 10 }],
  ["uplift-rf", "given", purchases, { learner: { ntree: 5, divergence: "kl", minLeaf: 8 } }],
];

test.each(CASES)("%s, %s: the model, its file and its scores", (method, name, data, options) => {
  const model = fit(data(1), { method, ...options });
  const heldOut = data(2);
  const prediction = predict(model, heldOut);
  const scores = ["adjusted", "plain"].map((estimator) => {
    const { value, low, high, gain, arms, curve, rowsLeftOut } = evaluate(heldOut, prediction, { estimator });
    return { value, low, high, gain, arms, curve, rowsLeftOut };
  });
  const file = saveModel(model);
  expect(predict(loadModel(file), heldOut)).toEqual(prediction);
  expect({
    settings: digestOf(model.settings),
    warnings: model.warnings,
    prediction: digestOf(prediction),
    scores: digestOf(scores),
    file: digest(file),
  }).toEqual(RECORD[`${method}, ${name}`]);
});

test.each(["2d", "50d", "boarding", "diagonal", "checkerboard", "three-arms", "conversions", "no-effect"])(
  "%s: its samples and its truth",
  (scenario) => {
    const knobs = { effect: 1.5, noise: 0.7, outliers: 0.05, controlShare: 0.4, shared: 2 };
    const drawn = [{}, knobs].map((given) => {
      const table = simulate(scenario, { perArm: 40, seed: 5, ...given });
      return [table, truth(scenario, table, given)];
    });
    expect(digestOf(drawn)).toEqual(RECORD[scenario]);
  },
);
