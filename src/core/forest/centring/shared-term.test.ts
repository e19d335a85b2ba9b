import { expect, test } from "vitest";
import { fit, predict } from "../../index.ts";
import { readExperiment } from "../../table/experiment.ts";
import { average, messyTable, tableOf } from "../../testing/tables.ts";
import { fitSharedTerm } from "./shared-term.ts";

const residualsOf = (table) => fitSharedTerm(readExperiment(table, {}).experiment, 1).residuals;
const meanSquare = (values) => average(values.map((value) => value ** 2));

const sharedOf = ({ x, group }) => 10 * (x ?? 2) ** 2 + (group === "b" ? 5 : 0);
const table = tableOf(4000, (row, random) => {
  const features = { x: random.uniform() < 0.1 ? null : random.uniform(), group: "abc"[random.below(3)] };
  return { ...features, treatment: row % 2, response: sharedOf(features) + (row % 2) + random.normal() };
});

test("curves, levels and gaps are taken out, which leaves the noise and the effect", () => {
  // Noise has variance 1, and an effect of 1 on half the rows adds 0.25.
  expect(Math.abs(meanSquare(residualsOf(table)) - 1.25)).toBeLessThan(0.15);
});

test("no row predicts itself", () => {
  const raised = { ...table, response: table.response.with(7, table.response[7] + 1000) };
  expect(residualsOf(raised)[7] - residualsOf(table)[7]).toBeCloseTo(1000, 9);
});

test("where the features say nothing, centring adds almost no noise, and the forest goes without it", () => {
  const noise = tableOf(500, (row, random) => ({
    ...Object.fromEntries(Array.from({ length: 30 }, (_, feature) => [`x${feature}`, random.uniform()])),
    id: `row ${row}`,
    treatment: row % 2,
    response: random.normal(),
  }));
  expect(meanSquare(residualsOf(noise))).toBeLessThan(1.08 * meanSquare(noise.response));
  const [plain, centred] = [false, true].map((centre) => fit(noise, { centre, ntree: 5 }));
  expect(predict(centred, noise)).toEqual(predict(plain, noise));
  expect(centred.warnings.join()).toMatch(/centre changed nothing/);
});

test("where they say much, the trees follow centre", () => {
  const [plain, centred] = [false, true].map((centre) => fit(table, { centre, ntree: 5 }));
  expect(predict(centred, table).response).not.toEqual(predict(plain, table).response);
  expect(centred).toMatchObject({ settings: { centre: true }, warnings: [] });
});

test("predictions have the shared term added back", () => {
  const points = { x: [0.2, 0.8, null], group: ["a", "b", "c"] };
  const { response } = predict(fit(table, { centre: true, ntree: 50, minSplit: 200 }), points);
  for (const row of [0, 1, 2]) {
    const shared = sharedOf({ x: points.x[row], group: points.group[row] });
    for (const arm of [0, 1]) expect(Math.abs(response[arm][row] - shared - arm)).toBeLessThan(0.5);
  }
});

test.each([4, 9, 40])("%i rows give finite predictions", (rows) => {
  const tiny = messyTable({ rows, arms: 2, seed: rows });
  const { response } = predict(fit(tiny, { centre: true, ntree: 3, minSplit: 1 }), tiny);
  expect(response.flatMap((arm) => [...arm]).filter(Number.isFinite)).toHaveLength(2 * rows);
});
