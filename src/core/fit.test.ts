import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bestMinSplit, minSplitCandidates } from "./forest/tune.ts";
import { evaluate, fit, predict, simulate } from "./index.ts";
import { readExperiment } from "./table/experiment.ts";
import { holdOut } from "./table/resampling.ts";
import { advisedArms, average, messyTable, tableOf } from "./testing/tables.ts";

const quick = { ntree: 10, minSplit: 10 };
const messy = messyTable({ rows: 400, arms: 3, seed: 1 });
const predictOn = (table, options) => predict(fit(table, options), table);
const mapColumn = (table, name, change) => ({
  ...table,
  [name]: table[name].map((value) => (value === null ? null : change(value))),
});

describe("invariance", () => {
  const cases = fc.record({
    seed: fc.nat(),
    binary: fc.boolean(),
    levels: fc.constantFrom(4, 9),
    method: fc.constantFrom("ucts", "cts"),
    splits: fc.constantFrom("exact", "fast"),
    scale: fc.constantFrom(1e-9, 0.1, 1, 3, 1e12),
    shift: fc.constantFrom(-1000, 0, 0.7, 1e5),
  });

  test("shifting or scaling the response moves the predictions and changes no advice", () => {
    const property = fc.property(cases, ({ scale, shift, method, splits, ...shape }) => {
      const table = messyTable({ rows: 300, arms: 3, ...shape });
      const options = { ...quick, method, splits };
      const before = predictOn(table, options);
      const after = predictOn(
        mapColumn(table, "response", (y) => (y + shift) * scale),
        options,
      );
      expect(after.best).toEqual(before.best);
      expect(after.response[1][0] / scale - shift).toBeCloseTo(before.response[1][0], 6);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("shifting or scaling a feature changes no prediction", () => {
    const feature = fc.constantFrom("smooth", "tied", "gappy");
    const property = fc.property(cases, feature, ({ scale, shift, method, splits, ...shape }, name) => {
      const table = messyTable({ rows: 300, arms: 2, ...shape });
      const options = { ...quick, method, splits };
      expect(
        predictOn(
          mapColumn(table, name, (x) => (x + shift) * scale),
          options,
        ),
      ).toEqual(predictOn(table, options));
    });
    fc.assert(property, { seed: 2, numRuns: 60 });
  });

  test("a seed fixes the forest, and more trees extend it", () => {
    const treesOf = (options) => fit(messy, { ...quick, ...options }).engine.forest.trees;
    expect(treesOf({ ntree: 20 }).slice(0, 10)).toEqual(treesOf({ ntree: 10 }));
    expect(treesOf({ seed: 2 })).not.toEqual(treesOf({ seed: 1 }));
  });
});

describe("settings", () => {
  test.each([
    ["rho", 0.2, 0.8],
    ["ntree", 5, 6],
    ["mtry", 1, 3],
    ["pi", 0, 0.9],
    ["minSplit", 5, 20],
    ["nReg", 0, 30],
    ["alpha", 0.05, 0.4],
    ["method", "ucts", "cts"],
    ["splits", "exact", "fast"],
  ])("the trees follow %s", (name, first, second) => {
    const model = fit(messy, { ...quick, [name]: second });
    expect(model.settings[name]).toBe(second);
    expect(predict(model, messy).response).not.toEqual(
      predictOn(messy, { ...quick, [name]: first }).response,
    );
  });

  test("each method has its own defaults", () => {
    const common = { ntree: 400, mtry: 3, minSplit: 80, nReg: 0, rho: 0.5, leaves: "mean", splits: "exact" };
    expect(fit(messy).settings).toMatchObject({ ...common, method: "ucts", alpha: 0.1, pi: 0.05 });
    expect(fit(messy, { method: "cts" }).settings).toMatchObject({ ...common, alpha: 0, pi: 0 });
  });

  test.each([
    [{ minsplit: 5 }, /no option "minsplit".*minSplit/],
    [{ method: "xgb" }, /method must be one of "ucts", "cts".*"xgb"/],
    [{ rho: 1 }, /rho must be a number above 0 and below 1/],
    [{ mtry: 6 }, /mtry must be a whole number from 1 to 5/],
    [{ ntree: 2.5 }, /ntree must be a whole number/],
    [{ minSplit: "best" }, /minSplit must be .*"auto"/],
    [{ leaves: "inherited" }, /"cts" only/],
    [{ control: "none" }, /control names "none", but the arms are "arm0", "arm1", "arm2"/],
    [{ costs: { arm9: 1 } }, /costs names "arm9"/],
    [{ response: "sales" }, /no response column "sales"/],
    [{ features: ["response"] }, /features lists "response"/],
    [{ features: ["toString"] }, /no feature column "toString"/],
  ])("%j is refused by name", (options, message) => {
    expect(() => fit(messy, options)).toThrow(message);
  });

  test("auto tries 5, 20, 80, … and then the best one's half and double", () => {
    const tried = [];
    const worth = (minSplit) => (tried.push(minSplit), -Math.abs(minSplit - 45));
    expect(bestMinSplit(minSplitCandidates(1000), worth, 0)).toBe(40);
    expect(tried).toEqual([5, 20, 80, 10, 40]);
  });

  test("auto finds the small leaves that fine stripes need, and refits on all rows", () => {
    const table = tableOf(4000, (row, random) => {
      const x = random.uniform();
      return { x, treatment: row % 2, response: (row % 2) * (Math.floor(30 * x) % 2 ? 1 : -1) };
    });
    const model = fit(table, { minSplit: "auto", ntree: 10 });
    expect(model.settings.minSplit).toBeLessThanOrEqual(20);
    expect(model.engine).toEqual(fit(table, { minSplit: model.settings.minSplit, ntree: 10 }).engine);
  });
});

describe("awkward data", () => {
  test.each(["ucts", "cts"])("one %s tree on 30 rows and three arms gives finite estimates", (method) => {
    const { response } = predictOn(messyTable({ rows: 30, arms: 3, seed: 5 }), {
      method,
      ntree: 1,
      minSplit: 1,
    });
    expect(response.flatMap((arm) => [...arm]).filter(Number.isFinite)).toHaveLength(90);
  });

  test("a minSplit above every arm's size says what to lower", () => {
    const { warnings } = fit(simulate("2d", { perArm: 50, seed: 1 }), { ntree: 3 });
    expect(warnings).toEqual([expect.stringMatching(/No tree could split.*Lower minSplit to 25 or less/)]);
  });

  const sortedByArm = (sizes) => {
    const arms = Object.entries(sizes).flatMap(([arm, size]) => Array.from({ length: size }, () => arm));
    return tableOf(arms.length, (row, random) => ({
      x: row,
      treatment: arms[row],
      response: random.normal(),
    }));
  };

  test("rows sorted by arm put every arm on both sides of a hold-out", () => {
    const { training, heldOut } = holdOut(
      readExperiment(sortedByArm({ a: 100, b: 10, c: 2 }), {}).experiment,
      0.3,
      1,
    );
    const sizes = ({ arm }) => [0, 1, 2].map((code) => arm.filter((each) => each === code).length);
    expect([sizes(training), sizes(heldOut)]).toEqual([
      [70, 7, 1],
      [30, 3, 1],
    ]);
  });

  test("a tiny arm is named with its count", () => {
    expect(() => fit(sortedByArm({ a: 50, b: 50, c: 1 }))).toThrow(/Arm "c" has only 1 row/);
    expect(fit(sortedByArm({ a: 50, b: 50, c: 3 }), quick).warnings).toEqual([
      expect.stringMatching(/Arm "c" has only 3 rows/),
    ]);
  });

  test("the control comes first, and can be changed", () => {
    const withArms = (arms) =>
      tableOf(60, (row) => ({ x: row, treatment: arms[row % 3], response: row % 3 }));
    expect(fit(withArms(["none", "email", "coupon"]), quick).arms).toEqual(["coupon", "email", "none"]);
    expect(fit(withArms([10, 2, 9]), quick).arms).toEqual(["2", "9", "10"]);
    const { arms, response } = predictOn(withArms([1, 2, 9]), { ...quick, control: "9" });
    expect(arms).toEqual(["9", "1", "2"]);
    expect(response.map((arm) => arm[0])).toEqual([2, 0, 1]);
  });

  test("a gap stays a gap, and rows without a response or an arm are counted", () => {
    // The treatment helps exactly the rows whose x is missing, and x is often 0.
    const xs = [0, "", 0, "NA", -1, null, 1, NaN];
    const table = tableOf(800, (row) => {
      const gap = (row >> 1) % 2;
      return { x: xs[(row >> 1) % 8], treatment: row % 2, response: (row % 2) * (gap ? 1 : -1) };
    });
    table.response[0] = null;
    table.response[1] = "";
    table.treatment[2] = "";
    const model = fit(table, quick);
    expect(model.rowsLeftOut).toBe(3);
    expect(advisedArms(predict(model, { x: [0, null, 0.5, "NA"] }))).toEqual(["0", "1", "0", "1"]);
  });

  test("bad cells and ragged columns are refused by name", () => {
    const withCell = (name, cell) => ({ ...messy, [name]: messy[name].with(2, cell) });
    expect(() => fit(withCell("tied", "three"))).toThrow(/"tied".*row 3 is "three"/);
    expect(() => fit(withCell("response", Infinity))).toThrow(/"response".*row 3 is Infinity/);
    expect(() => fit({ ...messy, tied: [1] })).toThrow(/"tied" has 1 rows/);
    expect(() => predict(fit(messy, quick), { smooth: [1] })).toThrow(/no feature column "tied"/);
  });

  test("many levels are sorted into those that the treatment helps and the rest", () => {
    const table = tableOf(2400, (row, random) => {
      const level = random.below(24);
      return { town: `t${level}`, treatment: row % 2, response: (row % 2) * (level % 3 ? -1 : 1) };
    });
    const towns = Array.from({ length: 24 }, (_, level) => `t${level}`);
    const { best } = predict(fit(table, { ntree: 20, minSplit: 100 }), { town: towns });
    expect([...best]).toEqual(towns.map((_, level) => +(level % 3 === 0)));
  });

  test("equal arms leave the advice with the control", () => {
    const table = mapColumn(messy, "response", () => 0.1);
    expect(new Set(advisedArms(predictOn(table, { ...quick, control: "arm2" })))).toEqual(new Set(["arm2"]));
  });
});

describe("advice", () => {
  const threeArms = (responseOf) =>
    tableOf(3000, (row) => {
      const x = (Math.floor(row / 3) + 0.5) / 1000;
      const treatment = ["control", "A", "B"][row % 3];
      return { x, treatment, response: responseOf(x)[treatment] };
    });
  const roles = { control: "control", ntree: 20 };

  test.each(["ucts", "cts"])("%s advises A on the left and the control on the right", (method) => {
    const table = threeArms((x) => ({ control: 1, A: x < 0.5 ? 2 : 0, B: 0 }));
    const model = fit(table, { ...roles, method });
    expect(advisedArms(predict(model, { x: [0.1, 0.45, 0.55, 0.9] }))).toEqual([
      "A",
      "A",
      "control",
      "control",
    ]);
    const { value, arms } = evaluate(table, predict(model, table));
    expect(value).toBeCloseTo(1.5, 1);
    expect(Math.max(...arms.map((arm) => arm.value))).toBeCloseTo(1, 9);
  });

  test("costs decide the advice and the value, and predictions stay gross", () => {
    const table = threeArms(() => ({ control: 0, A: 5, B: 3 }));
    const prediction = predictOn(table, { ...roles, costs: { A: 6, B: 1 } });
    expect(new Set(advisedArms(prediction))).toEqual(new Set(["B"]));
    expect(prediction.response.map((arm) => arm[0])).toEqual([0, 5, 3]);
    expect(evaluate(table, prediction).value).toBeCloseTo(2, 9);
    expect(new Set(advisedArms(predictOn(table, roles)))).toEqual(new Set(["A"]));
  });

  const rates = (control, treated, seed) =>
    tableOf(
      8000,
      (row, random) => ({
        x: random.uniform(),
        treatment: row % 2,
        response: +(random.uniform() < (row % 2 ? treated : control)),
      }),
      seed,
    );

  test("lower is better advises the arm with less churn, and adds its cost", () => {
    const table = rates(0.3, 0.1, 1);
    const prediction = predictOn(table, { goal: "min", costs: { 1: 0.05 }, ntree: 30, minSplit: 300 });
    expect(average(prediction.best)).toBe(1);
    const { curve, gain } = evaluate(table, prediction);
    expect(curve[0].value).toBeCloseTo(0.3, 1);
    expect(curve[100].value).toBeCloseTo(0.15, 1);
    expect(gain.high).toBeLessThan(0);
  });

  test("a treatment that harms is not advised, and one that does nothing shows no gain", () => {
    const options = { ntree: 30, minSplit: 300 };
    expect(average(predictOn(rates(0.3, 0.2, 1), options).best)).toBeLessThan(0.05);
    const fresh = rates(0.3, 0.3, 2);
    const { gain } = evaluate(fresh, predict(fit(rates(0.3, 0.3, 1), options), fresh));
    expect(gain.low).toBeLessThanOrEqual(0);
    expect(gain.high).toBeGreaterThanOrEqual(0);
  });

  test("deep trees on pure noise show a gain on their own rows, and none on held-out rows", () => {
    const noise = (seed) => simulate("no-effect", { perArm: 250, seed });
    const claims = (testSeed) =>
      Array.from({ length: 20 }, (_, seed) => {
        const table = noise(seed + testSeed);
        return evaluate(table, predict(fit(noise(seed), { method: "cts", ntree: 20, minSplit: 2 }), table));
      }).filter(({ gain }) => gain.low > 0).length;
    expect(claims(0)).toBe(20);
    expect(claims(100)).toBeLessThanOrEqual(2);
  });
});
