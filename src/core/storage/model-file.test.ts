import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fit, loadModel, predict, saveModel } from "../index.ts";
import { METHOD_NAMES } from "../methods/descriptions.ts";
import { followRule } from "../methods/simple-rule.ts";
import { advisedArms, messyTable, tableOf } from "../testing/tables.ts";
import { pack } from "./container.ts";

const amounts = messyTable({ rows: 120, arms: 3, seed: 1 });
const purchases = messyTable({ rows: 120, arms: 2, seed: 2, binary: true });
/** A steep shared term, so that centring keeps it. */
const sloping = {
  ...amounts,
  response: amounts.response.map((value, row) => value + 50 * amounts.tied[row]),
};
const CASES = [
  ["ucts", amounts, { ntree: 3, minSplit: 5, goal: "min", costs: { arm1: 0.5 }, control: "arm2" }],
  ["cts", sloping, { ntree: 3, minSplit: 5, centre: true, splits: "fast" }],
  ["sma-rf", amounts, { ntree: 3 }],
  ["sma-knn", amounts, {}],
  ["sma-svr", amounts, {}],
  ["sma-svr", purchases, {}],
  ["sma-ada", amounts, { ntree: 3 }],
  ["sma-ada", purchases, { ntree: 3 }],
  ["uplift-rf", purchases, { ntree: 3 }],
  ["causal-forest", sloping, { ntree: 4, intervals: true }],
  ["x-learner", sloping, { ntree: 2 }],
  ["r-learner", sloping, { ntree: 2 }],
  ["bart", amounts, { learner: { ntree: 2, sweeps: 3 }, intervals: true }],
];

/** It loads and predicts finite numbers, or it is refused in plain words. */
function expectSoundOrRefused(bytes, table) {
  let model;
  try {
    model = loadModel(bytes);
  } catch (error) {
    expect(error.message).toMatch(
      /^(?:The model file (?:is damaged|has format)|This is not an Uplift Lab model)/,
    );
    return;
  }
  // A feature that lost its levels is now numeric, which is a sound model too.
  const rows = model.engine.features.some(({ levels }) => levels) ? table : { ...table, group: table.tied };
  expect(predict(model, rows).response.every((values) => values.every(Number.isFinite))).toBe(true);
}

function placesIn(value) {
  if (typeof value !== "object" || value === null) return [];
  const keys = Object.keys(value);
  return (ArrayBuffer.isView(value) ? keys.slice(0, 3) : keys).flatMap((key) => [
    [value, key],
    ...placesIn(value[key]),
  ]);
}

describe.each(CASES)("%s (%#)", (method, table, options) => {
  const model = fit(table, { method, ...options });
  const bytes = saveModel(model);

  test("comes back with the same predictions, labels and settings", () => {
    const loaded = loadModel(Buffer.concat([Buffer.alloc(3), bytes]).subarray(3));
    expect(loaded).toEqual(model);
    expect(predict(loaded, table)).toEqual(predict(model, table));
    expect(saveModel(loaded)).toEqual(bytes);
  });

  test("is refused when cut short or altered", () => {
    const property = fc.property(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), (at, change) => {
      expect(() => loadModel(bytes.slice(0, at))).toThrow(/damaged|not an Uplift Lab model/);
      expect(() => loadModel(bytes.with(at, bytes[at] ^ change))).toThrow(
        /damaged|not an Uplift Lab model|format version/,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("with wrong content under a right checksum, predicts or is refused", () => {
    const wrong = fc.constantFrom(undefined, null, -1, 0, 1, 7, 1e9, NaN, "x", [], {}, new Float64Array(1));
    const property = fc.property(fc.nat(), wrong, (pick, value) => {
      const copy = structuredClone(model);
      const places = placesIn(copy);
      const [holder, key] = places[pick % places.length];
      holder[key] = value;
      expectSoundOrRefused(pack(copy), table);
    });
    fc.assert(property, { seed: 2, numRuns: 250 });
  });
});

test("names that could be taken for the format's own survive", () => {
  const arms = ["__proto__", "$array", "$number"];
  const table = tableOf(60, (row) => ({ ["__proto__"]: row, treatment: arms[row % 3], response: row % 5 }));
  const model = fit(table, { ntree: 2, costs: Object.fromEntries(arms.map((arm) => [arm, 1])) });
  const { settings } = loadModel(saveModel(model));
  expect([Object.keys(settings.costs), settings.features]).toEqual([arms, ["__proto__"]]);
});

test("a later version and wrong arguments are named", () => {
  expect(() => loadModel(saveModel(fit(amounts, { ntree: 1 })).with(8, 2))).toThrow("format version 2");
  expect(() => loadModel("model")).toThrow("bytes must be a Uint8Array");
  expect(() => saveModel(amounts)).toThrow("model must be a result of fit");
});

// Each was trained on rows where "offer" sells in the north and "none" sells in the south.
test.each(METHOD_NAMES)("the version 1 sample of %s still loads", (method) => {
  const model = loadModel(readFileSync(new URL(`testing/${method}-v1.uplift`, import.meta.url)));
  expect(model.settings.method).toBe(method);
  expect(advisedArms(predict(model, { region: ["north", "south"], age: [30, null] }))).toEqual([
    "offer",
    "none",
  ]);
});

test("the version 1 sample of an analysis still has its small model and its rule", () => {
  const { small, rule, kept } = loadModel(
    readFileSync(new URL("testing/analysis-v1.uplift", import.meta.url)),
  );
  expect(advisedArms(predict(small, { region: ["north", "south"], age: [30, null] }))).toEqual([
    "offer",
    "none",
  ]);
  expect(Array.from(followRule(rule, [Float64Array.of(0, 1), Float64Array.of(30, NaN)]))).toEqual([1, 0]);
  expect([kept.small.agreement, kept.rule.share.value]).toEqual([1, 1]);
});
