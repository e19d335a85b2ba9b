import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { analyse, fit, loadModel, predict, readTable, saveModel } from "../index.ts";
import { messyTable } from "../testing/tables.ts";
import * as generators from "./testing/experiments.ts";
import { analysed, fileOf } from "./testing/run.ts";

const { csvOf, COUNTS, ...experiments } = generators;
const read = (table) => readTable(new TextEncoder().encode(csvOf(table))).table;
const run = (name, options, ...size) => analysed(read(experiments[name](...size)), options);
const marginOf = ({ low, high }) => (high - low) / 2;
const warningOn = ({ warnings }, column, kind) =>
  warnings.find((each) => each.column === column && (kind ?? each.kind) === each.kind)?.message;

/** Within three standard errors, as one test in twenty would miss a 95% interval. The benchmark counts those. */
function expectNear(estimate, truth, mostMargin) {
  expect(marginOf(estimate)).toBeLessThan(mostMargin);
  expect(Math.abs(estimate.value - truth)).toBeLessThan(1.5 * marginOf(estimate));
}

describe("shares that vary", () => {
  test("a ramp is compared within weeks", async () => {
    const result = await run("ramp");
    expect([result.verdict, result.setup.strata]).toEqual(["nothing-found", "week"]);
    expectNear(result.effects[0], 0, 0.025);
    expect(warningOn(result, "week")).toContain("same period");
    expect(result.influence).toMatchObject({ decides: false, rows: { length: 1 } });
    expect((await run("ramp", { features: ["age"] })).setup).toMatchObject({
      strata: "week",
      features: ["age"],
    });
    expect((await run("ramp", { after: ["week"] })).effects[0].low).toBeGreaterThan(0.02);
  });

  test.each([
    ["day numbers", read],
    ["text", (table) => table],
  ])("a rollout over 90 dates, as %s, leaves out the days before it began", async (_, form) => {
    const result = await analysed(form(experiments.rollout()));
    expect([result.verdict, result.setup.strata]).toEqual(["one-for-all", "date"]);
    expectNear(result.effects[0], 1, 0.25);
    // 15 days of 50 people, and any on which nobody happened to be treated next.
    expect(result.design.overlap.leftOut).toBeOneOf([750, 800]);
    expect(warningOn(result, "date", "overlap")).toContain("cannot be compared");
  });

  test.each([{ strata: "region" }, { before: ["region"] }])(
    "three treatments with shares by region, given %j",
    async (options) => {
      const result = await run("regions", options);
      expect([result.verdict, result.best]).toEqual(["one-for-all", "call"]);
      const effectOf = (name) => result.effects.find(({ arm }) => arm === name);
      expectNear(effectOf("email"), 1, 0.5);
      expectNear(effectOf("call"), 3, 0.5);
    },
  );

  test("a bandit's logged propensity is found, and is no feature", async () => {
    const result = await run("bandit");
    expect(result).toMatchObject({
      verdict: "one-for-all",
      setup: { propensity: "propensity", features: ["age", "visits"] },
    });
    expectNear(result.effects[0], 1, 0.45);
  });

  test("a column that logs the chance of the coupon for everyone is questioned", async () => {
    const table = experiments.bandit();
    table.propensity = table.propensity.map((own, row) => (table.variant[row] === "coupon" ? own : 1 - own));
    const result = await analysed(table, { propensity: "propensity" });
    expect([result.verdict, result.answer]).toEqual(["cannot-tell", undefined]);
    expect(warningOn(result, "propensity", "question")).toContain('those who got "control"');
  });

  test("people who all got the coupon are named and left out", async () => {
    const result = await run("alwaysTreated", { before: ["score"] });
    expectNear(result.effects[0], 2, 0.4);
    expect(result.design.overlap.leftOut / 3000).toBeCloseTo(0.2, 1);
    expect(result.warnings.find(({ kind }) => kind === "overlap").message).toMatch(
      /score is above (79|80|81)\b/,
    );
  });

  test("a rule that fixes the treatment is no experiment, and no cluster", async () => {
    const asked = await run("byRule");
    expect(asked).toMatchObject({
      verdict: "cannot-tell",
      question: { columns: ["age"], before: { verdict: "cannot-tell" } },
    });
    expect(asked.setup.cluster).toBeUndefined();
    const told = await run("byRule", { before: ["age"] });
    expect([told.verdict, told.design.lacks, told.effects[0].high]).toEqual([
      "cannot-tell",
      "overlap",
      Infinity,
    ]);
  });

  test("observed shares are tested against the planned ones", async () => {
    const table = fileOf(2000, (random, row) => ({ arm: row < 1100 ? "A" : "B", y: random.normal() }));
    // 1,100 of 2,000 lies 4.5 standard errors from a half.
    expect(warningOn(await analysed(table, { shares: { A: 1, B: 1 } }), "arm")).toContain(
      "55% : 45%, but 50% : 50% were planned",
    );
    expect(warningOn(await analysed(table, { shares: { A: 54, B: 46 } }), "arm")).toBeUndefined();
  });
});

describe("a column that differs between the treatments", () => {
  test("is asked about, with the answer to each reply, and a reply settles it", async () => {
    const asked = await run("targeted");
    expect(asked.verdict).toBe("cannot-tell");
    expect(warningOn(asked, "risk", "question")).toMatch(/^Was "risk" known before/);
    const told = await run("targeted", { before: ["risk"] });
    expect([told.verdict, told.best, told.question]).toEqual(["one-for-all", "coupon", undefined]);
    expectNear(told.effects[0], 2, 0.6);
    expect(told).toMatchObject(asked.question.before);
    expect(await run("targeted", { after: ["risk"] })).toMatchObject(asked.question.after);
    expect(told.warnings.map(({ message }) => message).join()).toContain("nothing unrecorded");
    expect(told.answer.arms[1].advised).toBeGreaterThan(0.9);
  });

  test("is not adjusted for unasked, as it may have come afterwards", async () => {
    const asked = await run("afterwards");
    expect([asked.verdict, asked.setup.features]).toEqual(["cannot-tell", ["age", "visits"]]);
    expectNear(asked.question.before.effects[0], -3.2, 0.6);
    const told = await run("afterwards", { after: ["minutes_in_app"] });
    expect(told.verdict).toBe("nothing-found");
    expectNear(told.effects[0], 0, 0.8);
  });

  test("needs no reply where it has no bearing on the response", async () => {
    const table = fileOf(2000, (random, row) => ({
      x: random.normal() + 0.3 * (row % 2),
      z: random.normal(),
      arm: row % 2,
      y: (row % 2) + random.normal(),
    }));
    const result = await analysed(table);
    expect(result).toMatchObject({ verdict: "one-for-all", question: { columns: ["x"], agree: true } });
    expectNear(result.effects[0], 1, 0.15);
  });

  test("of two, the one that matters is asked about first", async () => {
    const table = experiments.targeted();
    table.pages = table.visits.map(
      (visits, row) => (row % 7) + (table.variant[row] === "coupon" ? 1 : 0) + visits / 100,
    );
    expect((await analysed(table)).question.columns).toEqual(["risk"]);
  });
});

describe("rows that are not independent", () => {
  test.each([
    ["repeated", "user_id", 0, [2.3, 3.4]],
    ["stores", "store", 0, [3, 6.5]],
    ["clinics", "k", 0, [0.08, 0.25]],
    ["switchback", "day", 0, [1.8, 3.6]],
    ["schools", "school", 6, [1, 2.6]],
  ])("in %s, %s is found, and the interval counts its groups", async (name, column, truth, [least, most]) => {
    const result = await run(name);
    expect(result.setup.cluster).toBe(column);
    expect(result.setup.features.filter((feature) => feature !== "income")).toEqual(["age", "visits"]);
    expect(result.verdict).toBe(truth === 0 ? "nothing-found" : "one-for-all");
    expectNear(result.effects[0], truth, most);
    expect(marginOf(result.effects[0])).toBeGreaterThan(least);

    const { experiment, partOf } = result.prepared;
    const sides = new Set(Array.from(partOf, (part, row) => `${experiment.cluster[row]} ${part}`));
    expect(sides.size).toBe(new Set(experiment.cluster).size);
  });

  test("where shops switch treatment over time, they are the clusters, and the weeks the strata", async () => {
    const result = await run("steppedWedge");
    expect(result).toMatchObject({ verdict: "nothing-found", setup: { cluster: "store", strata: "week" } });
    // Three weeks of 24 shops can be compared. Counting their 1,440 people would give a margin of 0.25.
    expectNear(result.effects[0], 0, 1.6);
    expect(marginOf(result.effects[0])).toBeGreaterThan(0.6);
  });

  test("a few people who saw both treatments do not hide the clusters", async () => {
    const table = experiments.repeated();
    for (const row of [0, 500, 1000]) table.variant[row] = "coupon";
    expect((await analysed(table)).setup.cluster).toBe("user_id");
  });

  test.each([2, 4, 6])("%i shops are too few", async (count) => {
    const result = await run("stores", {}, count);
    expect(result.verdict).toBe("cannot-tell");
    expect(warningOn(result, "store", "few-clusters")).toContain("too few");
    expect(Number.isFinite(result.effects[0].high)).toBe(count > 2);
  });
});

test("last month's spend narrows the interval, and the gain is found", () => {
  const { verdict, gain, answer, model, clearShare } = analyse(experiments.predictable());
  expect(model.settings.method).toBe("blend");
  const { low, high } = predict(model, experiments.predictable()).uplift;
  expect(clearShare).toBeCloseTo(low[1].filter((end, row) => end > 0 || high[1][row] < 0).length / 4000, 1);
  expect(verdict).toBe("personalise");
  expectNear(gain, 1.5, 0.75);
  // Half the people gain 3 and half lose 3, so the best order has a Qini area of 0.75.
  expectNear(answer.ranking.qini, 0.75, 0.4);
  expectNear(answer.ranking.calibration, 1, 0.6);
  expect(answer.ranking.rate.pValue).toBeLessThan(0.01);
});

test("one row that decides is quoted, and capped only on request", async () => {
  const result = await run("whale");
  expect(result.influence).toMatchObject({ decides: true, rows: [{ row: 1002, response: 250_000 }] });
  expect(warningOn(result, "spend")).toMatch(
    /^One row decides the answer: "spend" is 250000 in row 1002.*With a cap of \d\d /,
  );
  // 250,000 over the arm's 2,000 people.
  expect(result.effects[0].value).toBeCloseTo(125, -1);
  expect(await run("whale", { cap: result.influence.cap })).toMatchObject(result.influence.capped);
  const capped = await run("whale", { cap: 100 });
  expect([capped.verdict, capped.influence.decides]).toEqual(["personalise", false]);
  expectNear(capped.gain, 2.5, 0.6);
});

describe("set-ups that people have", () => {
  test.each([
    ["offer", ["", "email", "sms"], "(blank)"],
    ["offer", ["NULL", "email", "sms"], "(blank)"],
    ["discount", ["none", 5, 10], "none"],
  ])("in %s, of %j, the first is the control", async (column, labels, control) => {
    const result = await analysed(read(experiments.labelled(column, labels)()));
    expect(result.setup).toMatchObject({ treatment: column, control });
    expect(warningOn(result, column) !== undefined).toBe(control === "(blank)");
    for (const [at, truth] of [2, 4].entries())
      expectNear(
        result.effects.find(({ arm }) => arm === String(labels[at + 1])),
        truth,
        0.6,
      );
  });

  test("a few stray blanks are left out, and fit leaves them all out", async () => {
    const table = experiments.labelled("treatment", ["a", "b", "c"])();
    table.treatment.fill(null, 0, 15);
    expect(await analysed(table)).toMatchObject({ model: { arms: ["a", "b", "c"], rowsLeftOut: 15 } });
    const blank = read(experiments.labelled("treatment", ["", "b", "c"])());
    expect(fit(blank, { response: "spend", ntree: 1 })).toMatchObject({ arms: ["b", "c"], rowsLeftOut: 300 });
  });

  test("a model that stored none, 5 and 10 as numbers still reads them so", () => {
    const table = experiments.labelled("kids", ["none", 5, 10])();
    table.treatment = table.age.map((age) => age % 2);
    const asNumbers = { ...table, kids: table.kids.map((kids) => (kids === "none" ? null : kids)) };
    const model = fit(asNumbers, { response: "spend", ntree: 5, minSplit: 10 });
    expect(read(table).kids.slice(0, 2)).toEqual(["none", "5"]);
    expect(predict(model, read(table))).toEqual(predict(model, asNumbers));
  });

  test("a table of counts gives the answer of its people", async () => {
    const rows = COUNTS.users.flatMap((users, row) =>
      Array.from({ length: users }, (_, at) => [
        COUNTS.segment[row],
        COUNTS.variant[row],
        +(at < COUNTS.conversions[row]),
      ]),
    );
    const people = Object.fromEntries(
      ["segment", "variant", "conversions"].map((name, at) => [name, rows.map((row) => row[at])]),
    );
    const { verdict, gain, effects, setup } = await analysed({
      ...COUNTS,
      rate: COUNTS.users.map((users, row) => COUNTS.conversions[row] / users + row / 1e4),
    });
    expect([verdict, setup.count, setup.features]).toEqual(["personalise", "users", ["segment"]]);
    expectNear(gain, 120 / 4100, 0.012);
    expect(await analysed(people)).toMatchObject({ verdict, gain, effects });
  });

  test("with no feature at all, the arms are still compared, and the model advises the better", () => {
    const { verdict, effects, model } = analyse({
      variant: ["A", "B"],
      users: [1000, 1000],
      conversions: [100, 150],
    });
    expect([verdict, effects[0].value]).toEqual(["one-for-all", expect.closeTo(0.05, 9)]);
    expect(marginOf(effects[0])).toBeCloseTo(1.96 * Math.sqrt((0.1 * 0.9 + 0.15 * 0.85) / 1000), 4);
    expect([...predict(loadModel(saveModel(model)), { anything: [1, 2] }).best]).toEqual([1, 1]);
  });

  test("a lead that is clear for one treatment is not clear for the best of five", async () => {
    // 131 against 100 in 1,000 is 2.17 standard errors: past 1.96, but short of the 2.58 that five comparisons need.
    const counts = (conversions) => ({
      variant: conversions.map((_, arm) => `v${arm}`),
      users: conversions.map(() => 1000),
      conversions,
    });
    expect((await analysed(counts([100, 131]))).verdict).toBe("one-for-all");
    expect(await analysed(counts([100, 131, 100, 100, 100, 100]))).toMatchObject({
      verdict: "nothing-found",
      best: "v1",
    });
    expect(await analysed(counts([131, 100, 100, 100]))).toMatchObject({
      verdict: "one-for-all",
      best: "v0",
    });
  });
});

test("a result's set-up gives that result again, and progress rises to 1", () => {
  const table = experiments.stores(10);
  const shares = [];
  const result = analyse(table, { onProgress: (share) => shares.push(share) });
  expect(analyse(table, result.setup)).toEqual(result);
  expect([shares, shares.at(-1)]).toEqual([shares.toSorted((a, b) => a - b), expect.closeTo(1, 9)]);
});

test.each([
  [{ clusters: "store" }, /analyse has no option "clusters"/],
  [{ cluster: "shop" }, /no cluster column "shop"/],
  [{ before: ["age"], after: ["age"] }, /after and before both name "age"/],
  [{ cluster: "store", features: ["store"] }, /cluster and features both name "store"/],
  [{ control: "none" }, /control names "none", but the arms are/],
  [{ shares: { control: 1 } }, /shares lacks "coupon"/],
  [{ propensity: "age" }, /"age" must hold each row's chance.*row 1 is/],
  [{ count: "visits", response: "age" }, /Row 1 has \d+ in "age" out of \d in "visits"/],
  [{ cap: "100" }, /cap must be a finite number/],
])("%j is refused, with its cause", (options, message) => {
  expect(() => analyse(experiments.stores(10), options)).toThrow(message);
});

test("a ramp that shows only in a running ID is pointed out", async () => {
  const { week, ...table } = experiments.ramp();
  expect(warningOn(await analysed({ id: week.map((_, row) => row), ...table }), "id")).toContain(
    "the test was ramped",
  );
});

test("any small and untidy experiment gives a verdict with no NaN, or is refused with its cause", () => {
  const shapes = fc.record({
    rows: fc.integer({ min: 24, max: 150 }),
    arms: fc.integer({ min: 2, max: 3 }),
    seed: fc.nat(),
    binary: fc.boolean(),
  });
  const options = fc.record(
    {
      strata: fc.constantFrom("tied", "group", "gappy"),
      cluster: fc.constantFrom("smooth", "constant"),
      goal: fc.constant("min"),
      cap: fc.constantFrom(0, 1),
      features: fc.constantFrom([], ["tied"]),
    },
    { requiredKeys: [] },
  );
  const property = fc.property(shapes, options, (shape, given) => {
    const table = messyTable({ ...shape, distinct: 25 });
    let result;
    try {
      result = analyse(table, given);
    } catch (error) {
      return void expect(error.message).toMatch(/^It takes two treatments|is the same for everyone/);
    }
    JSON.stringify(
      { ...result, model: undefined },
      (key, value) => (expect(value, key).not.toBeNaN(), value),
    );
    expect(result.warnings.map(({ message }) => message).join()).not.toMatch(/NaN|undefined|Infinity/);
    expect(predict(loadModel(saveModel(result.model)), table).response[0].every(Number.isFinite)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
