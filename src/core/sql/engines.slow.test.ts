import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { growRule } from "../analysis/rule/grow.ts";
import { analyse, distil, fit, loadModel, predict, saveModel, toSql } from "../index.ts";
import { followRule } from "../methods/simple-rule.ts";
import { codeFeatures } from "../table/features.ts";
import { advisedArms, tableOf } from "../testing/tables.ts";
import { ENGINES } from "./testing/engines.ts";
import { ARMS, awkwardExperiment, awkwardPeople, NAMES, TYPINGS } from "./testing/people.ts";
import { ruleToSql } from "./to-sql.ts";

const TABLE = 'the people\'s "list" `2` -- \\';

const experiment = awkwardExperiment(1500);
const roles = {
  control: ARMS[0],
  costs: { [ARMS[1]]: 0.1, [ARMS[2]]: 0.25 },
  features: Object.values(NAMES),
};
const analysed = loadModel(
  saveModel(analyse(experiment, { ...roles, treatment: "treatment", response: "response" }).model),
);
const bought = { ...experiment, response: Array.from(experiment.response, (value) => +(value > 3)) };
const forest = fit(experiment, { ...roles, ntree: 4, minSplit: 40, centre: true, goal: "min" });
// Its leaves are shares of a few people, so treatments often tie.
const tying = fit(bought, { ...roles, costs: {}, method: "cts", ntree: 1, minSplit: 10, nReg: 0 });
const OTHER_MODELS = {
  "a centred UCTS forest that minimises": forest,
  "a CTS tree with ties": tying,
  "separate forests": fit(experiment, { ...roles, method: "sma-rf", ntree: 1 }),
  "an uplift forest": fit(
    { ...bought, treatment: bought.treatment.map((arm) => (arm === ARMS[1] ? arm : ARMS[0])) },
    { ...roles, costs: {}, method: "uplift-rf", ntree: 2 },
  ),
  "a causal forest": fit(experiment, { ...roles, method: "causal-forest", ntree: 2 }),
  "two leaves": distil(forest, experiment, { leaves: 2 }),
};

test("the cases are awkward: ties, every treatment advised, and every form of column", () => {
  const { table } = awkwardPeople([tying], 2000);
  const { response } = predict(tying, table);
  expect(response[0].filter((value, row) => value === response[1][row]).length).toBeGreaterThan(100);
  expect(new Set(predict(analysed.small, table).best).size).toBe(3);
  expect(forest.engine.forest.shared).toBeDefined();
  expect(forest.engine.features.flatMap(({ form }) => form ?? [])).toEqual([
    "formatted",
    "yes/no",
    "date",
    "date",
  ]);
});

describe.each(Object.entries(ENGINES))("on %s", (dialect, { start, needs }) => {
  if (!start) {
    // .ci/run installs them and sets these.
    console.warn(`The SQL was not run on ${dialect}. To run it there, set ${needs}.`);
    test.skip(`needs ${needs}`, () => {});
    return;
  }
  let engine;
  beforeAll(async () => (engine = await start()) && undefined, 300_000);
  afterAll(() => engine?.close(), 60_000);

  /** The query's names, and its columns after the table's own, in the order of the first. */
  async function scored(sql, columns) {
    const { names, rows } = await engine.run(sql);
    expect(names.slice(0, columns.length)).toEqual(columns.map(({ name }) => name));
    rows.sort((a, b) => a[0] - b[0]);
    expect(rows.length).toBe(columns[0].cells.length);
    const added = names.slice(columns.length);
    return { added, values: added.map((_, at) => rows.map((row) => row[columns.length + at])) };
  }

  const differing = (found, wanted) =>
    found.flatMap((value, row) => (value === wanted[row] ? [] : [[row, value, wanted[row]]])).slice(0, 3);

  async function expectAgreement(model, { columns, table }) {
    const { added, values } = await scored(toSql(model, { dialect, table: TABLE }), columns);
    const prediction = predict(model, table);
    expect(differing(values.at(-1), advisedArms(prediction))).toEqual([]);
    for (const [arm, response] of prediction.response.entries())
      expect(differing(values[arm].map(Number), response)).toEqual([]);
    return added;
  }

  async function expectRule({ columns, table }) {
    const { values } = await scored(ruleToSql(analysed, { dialect, table: TABLE }), columns);
    const arms = followRule(analysed.rule, codeFeatures(table, analysed.engine.features));
    expect(
      differing(
        values[0],
        Array.from(arms, (arm) => analysed.arms[arm]),
      ),
    ).toEqual([]);
  }

  test("a saved analysis's small model agrees with predict on 100,000 awkward rows, to the last bit", async () => {
    const people = awkwardPeople([analysed.small], 100_000);
    await engine.load(TABLE, people.columns);
    expect((await expectAgreement(analysed.small, people)).at(-1)).toBe("advice");
  });

  test.each(Object.keys(TYPINGS))("it and the readable rule agree on columns of %s types", async (typing) => {
    const people = awkwardPeople(
      [analysed.small, { ...analysed, engine: null, small: null }],
      2000,
      TYPINGS[typing],
    );
    await engine.load(TABLE, people.columns);
    if (typing !== "native") await expectAgreement(analysed.small, people);
    await expectRule(people);
  });

  test.each(Object.entries(OTHER_MODELS))("%s agrees", async (_, model) => {
    const people = awkwardPeople([model], 2000);
    await engine.load(TABLE, people.columns);
    await expectAgreement(model, people);
  });

  test("a rule about gaps does not take a number above the experiment's for one", async () => {
    const ages = Float64Array.from({ length: 200 }, (_, row) => (row % 4 === 0 ? NaN : 20 + (row % 50)));
    const gains = ages.map((age) => (Number.isNaN(age) ? 1 : -1));
    const features = [{ name: "age" }];
    const rule = growRule(features, [ages], [0], [gains.map(() => 0), gains]);
    const columns = [
      { name: "id", type: "INTEGER", cells: ["1", "2", "3", "4"] },
      { name: "age", type: "DOUBLE", cells: ["30", "95", null, "NaN"] },
    ];
    await engine.load("people", columns);
    const sql = ruleToSql({ ...analysed, rule, engine: { features } }, { dialect, table: "people" });
    expect((await scored(sql, columns)).values).toEqual([[0, 0, 1, 1].map((arm) => analysed.arms[arm])]);
  });

  test("a cost that cancels an effect is a tie, which the control wins", async () => {
    const table = tableOf(200, (row) => ({
      age: row % 50,
      treatment: row < 100 ? "none" : "offer",
      response: row < 100 ? 0.1 : row % 50 < 25 ? 0.4 : 0.5,
    }));
    const model = fit(table, {
      method: "cts",
      ntree: 1,
      nReg: 0,
      minSplit: 2,
      control: "none",
      costs: { offer: 0.3 },
    });
    const columns = [{ name: "age", type: "INTEGER", cells: ["3", "45"] }];
    await engine.load("people", columns);
    const { added, values } = await scored(toSql(model, { dialect, table: "people" }), columns);
    expect(added).toEqual(["predicted response: none", "predicted response: offer", "advice"]);
    expect(values[2]).toEqual(["none", "offer"]);
  });
});
