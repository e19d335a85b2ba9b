import { describe, expect, test } from "vitest";
import { fileOf, review } from "../testing/run.ts";
import { profileTable } from "./profile.ts";
import { reviewSetup } from "./review.ts";

const kindsOf = ({ concerns }) => concerns.map(({ column, kind }) => `${column}: ${kind}`);
const warningsOf = ({ warnings }) => warnings.map(({ kind }) => kind);

describe("guesses", () => {
  const shop = fileOf(3000, (random, row) => {
    const arm = random.below(3);
    const visit = +(random.uniform() < 0.2 + 0.15 * arm);
    return {
      customer: row + 5000,
      gender: "MF"[random.below(2)],
      past_spend: random.below(500),
      country: "UK",
      segment: ["No mail", "Coupon", "Email"][arm],
      mailed: +(arm > 0),
      visit,
      basket: visit * random.below(3) * 20,
    };
  });

  test("the arm, the control, the response and the features", () => {
    expect(review(shop).setup).toEqual({
      treatment: "segment",
      response: "visit",
      control: "No mail",
      arms: ["No mail", "Coupon", "Email"],
      goal: "max",
      costs: {},
      features: ["gender", "past_spend"],
    });
  });

  test("each column that is left out has its reason", () => {
    expect(kindsOf(review(shop))).toEqual([
      "customer: id",
      "country: constant",
      "mailed: gives-arm-away",
      "basket: outcome",
    ]);
    expect(kindsOf(review(shop, { response: "basket" }))).toContain("visit: outcome");
  });

  test("the user's word is final", () => {
    const { setup } = review(shop, {
      control: "Email",
      goal: "min",
      costs: [
        ["Coupon", 2],
        ["gone", 1],
      ],
      features: [
        ["customer", true],
        ["gender", false],
      ],
    });
    expect(setup).toMatchObject({
      arms: ["Email", "Coupon", "No mail"],
      goal: "min",
      costs: { Coupon: 2 },
      features: ["customer", "past_spend"],
    });
  });

  test.each([
    [["coupon", "email", "none"], undefined, "none"],
    [[1, 2, 9], undefined, "1"],
    [[1, 2, 9], "9", "9"],
  ])("among arms %j, with %s chosen, the control is %s", (arms, control, expected) => {
    const table = fileOf(90, (random, row) => ({
      x: random.normal(),
      arm: arms[row % 3],
      y: random.normal(),
    }));
    expect(review(table, { control }).arms[0].arm).toBe(expected);
  });

  test("a sign-up date is a feature, and not the response", () => {
    const table = fileOf(90, (random, row) => ({
      arm: row % 2,
      score: random.normal(),
      signup: 45_000 + row,
      signup_channel: random.below(2),
    }));
    const { setup } = reviewSetup(
      table,
      profileTable(table, Object.keys(table), ["number", "number", "date", "number"]),
    );
    expect(setup.response).not.toBe("signup");
    expect(kindsOf(review(table, { response: "score" })).join()).not.toContain("signup_channel");
    expect(setup.features).toContain("signup");
  });

  test("lower is better for churn", () => {
    expect(
      review(fileOf(60, (random, row) => ({ churned: random.below(2), arm: row % 2, x: random.normal() })))
        .setup,
    ).toMatchObject({ response: "churned", goal: "min" });
  });
});

describe("arms", () => {
  test("have Student's interval", () => {
    const table = fileOf(20, (random, row) => ({ x: random.normal(), arm: row % 2, response: row >> 1 }));
    // 0 to 9 have mean 4.5 and sd 3.0277, and t(9) is 2.2622.
    const { size, interval } = review(table).arms[0];
    expect([size, interval.value]).toEqual([10, 4.5]);
    expect(interval.high - 4.5).toBeCloseTo((2.2622 * 3.0277) / Math.sqrt(10), 3);
  });

  test("with no success have Wilson's, which is not empty", () => {
    const table = fileOf(40, (random, row) => ({ x: random.normal(), arm: row % 2, response: row % 2 }));
    expect(review(table).arms[0].interval.high).toBeCloseTo(3.8416 / 23.8416, 6);
  });

  test("one of a single row is named, with its count, and left out", () => {
    const result = review(
      fileOf(401, (random, row) => ({
        x: random.normal(),
        arm: "ABC"[Math.floor(row / 200)],
        y: random.normal(),
      })),
    );
    expect(result.warnings).toEqual([
      { kind: "tiny-arm", message: expect.stringMatching(/"C" has only 1 person, so it is left out/) },
    ]);
    expect(result.setup.arms).toEqual(["A", "B"]);
  });

  test("20 are taken and 21 refused", () => {
    const withArms = (count) =>
      review(
        fileOf(630, (random, row) => ({ x: random.normal(), arm: `a${row % count}`, y: random.normal() })),
      );
    expect(withArms(20).obstacle).toBeUndefined();
    expect(withArms(21).obstacle).toContain("the limit is 20");
  });
});

describe("warnings", () => {
  test("a row number gives the arm away in a file sorted by arm", () => {
    const table = fileOf(445, (random, row) => ({
      rownames: row + 1,
      treat: +(row < 185),
      age: 17 + random.below(30),
      pay: random.normal(),
    }));
    expect(kindsOf(review(table))).toEqual(["rownames: id", "rownames: gives-arm-away"]);
  });

  test("where arms were chosen by age, age is in question", () => {
    const table = fileOf(1000, (random) => {
      const age = 20 + random.below(50);
      return {
        age,
        x: random.normal(),
        treatment: +(random.uniform() < age / 90),
        response: random.normal(),
      };
    });
    expect(review(table)).toMatchObject({ openColumns: ["age"], setup: { features: ["x"] } });
    expect(review(table, { features: [["age", true]] })).toMatchObject({
      openColumns: [],
      setup: { features: ["age", "x"] },
    });
    expect(review(table, { after: ["age"] })).toMatchObject({ openColumns: [], setup: { features: ["x"] } });
  });

  test("randomised experiments seldom get any", () => {
    const alarms = Array.from({ length: 100 }, (_, seed) => {
      const draw = (random) => ({
        a: random.normal(),
        b: Math.exp(3 * random.normal()),
        c: "pqrs"[random.below(4)],
        d: random.below(2),
        arm: random.below(3),
        y: random.normal(),
      });
      const result = review(fileOf(450, draw, seed));
      return result.concerns.length + result.warnings.length;
    });
    expect(alarms.filter(Boolean).length).toBeLessThanOrEqual(4);
  });

  test("a response that hardly varies, or does not", () => {
    const withBuyers = (every) =>
      review(
        fileOf(1000, (random, row) => ({ x: random.normal(), arm: row % 2, response: +(row % every === 1) })),
      );
    expect(warningsOf(withBuyers(101))).toEqual(["flat-response"]);
    expect(warningsOf(withBuyers(7))).toEqual([]);
    expect(withBuyers(1).obstacle).toContain("the same for everyone");
  });

  test("rows without an arm or a response are counted, and gaps in a feature cost none", () => {
    const table = fileOf(400, (random, row) => ({
      x: ["", "NA"][row] ?? random.normal(),
      arm: row === 2 ? "" : "AB"[row % 2],
      y: row === 3 ? "" : random.normal(),
    }));
    const { arms, warnings, setup } = review(table);
    expect(arms.map(({ size }) => size)).toEqual([199, 199]);
    expect(warnings[0].message).toMatch(/^2 people are left out/);
    expect(setup.features).toEqual(["x"]);
  });

  test("responses lost in one arm", () => {
    const table = fileOf(600, (random, row) => ({
      x: random.normal(),
      arm: row % 2,
      y: row % 6 === 0 ? "" : random.normal(),
    }));
    expect(review(table).warnings[0].message).toContain("bias");
  });
});

test("a trial's later measurements and its course are left out with a word, and its baselines are kept", () => {
  const table = fileOf(1200, (random, row) => {
    const [arm, pain, mood, isLost] = [row % 2, random.normal(), random.normal(), random.below(4) === 0];
    return {
      age: 20 + random.below(50),
      arm,
      off_treatment: random.below(2),
      pain_0: pain,
      pain_12: pain - arm + random.normal(),
      pain_52: isLost ? "" : pain + random.normal(),
      seen: +!isLost,
      mood_0: mood,
      mood_12: mood + random.normal(),
      censored: random.below(2),
      span: arm + random.normal(),
    };
  });
  const { setup, warnings, openColumns } = review(table, { response: "pain_12" });
  expect([setup.features, openColumns]).toEqual([["age", "pain_0", "mood_0"], []]);
  expect(warnings.map(({ column }) => column).toSorted()).toEqual([
    "censored",
    "mood_12",
    "off_treatment",
    "pain_52",
    "seen",
    "span",
  ]);
});

test("a chance of buying is not taken for a logged propensity, nor a person's own counts for a table of them", () => {
  const table = fileOf(2000, (random, row) => ({
    propensity: 0.05 + 0.9 * random.uniform(),
    sessions: 30 + random.below(50),
    arm: row % 2,
    conversions: random.below(5),
  }));
  const { propensity, count, features } = review(table).setup;
  expect([propensity, count, features]).toEqual([undefined, undefined, ["propensity", "sessions"]]);
});
