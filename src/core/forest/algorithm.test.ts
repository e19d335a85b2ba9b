import fc from "fast-check";
import { beforeEach, describe, expect, test } from "vitest";
import { readExperiment } from "../table/experiment.ts";
import { awkwardShapes, awkwardTable } from "../testing/awkward-tables.ts";
import { allSplits, estimatesOf, scoreSplit } from "../testing/brute-force.ts";
import { useSearch } from "../testing/searches.ts";
import { average, messyTable, tableOf } from "../testing/tables.ts";
import { growTree } from "./algorithm.ts";
import { growerFor } from "./grower.ts";
import { goesLeft } from "./tree.ts";
import { defaultSettings } from "./variants.ts";

function growOne(table, options, index = 0) {
  const { experiment } = readExperiment(table, {});
  const { features, columns } = experiment;
  const settings = {
    ...defaultSettings(options.method, features.length),
    mtry: features.length,
    pi: 0,
    ...options,
  };
  const grower = growerFor(experiment);
  const tree = growTree(grower, settings, index);
  const { sample, data } = grower;
  const rowOf = (id) => ({ id, x: columns.map((x) => x[id]), arm: data.arm[id], y: data.response[id] });
  const growing = [...sample.rows.subarray(0, sample.rowCount)].flatMap((id) =>
    Array.from({ length: sample.pairs[2 * id] }, () => rowOf(id)),
  );
  const held = [...sample.heldRows.subarray(0, sample.heldCount)].map(rowOf);
  return { tree, settings, growing, held, data };
}

/** Every node, with its rows and the estimates that the method gives it. */
function nodesOf({ tree, settings, growing, held, data }) {
  const meansOf = (rows, parent) => estimatesOf(rows, parent, { minSplit: 1, nReg: 0 });
  const nodes = [];
  const visit = (id, rows, filling, estimates, means) => {
    const isLeft = (row) => goesLeft(tree, id, row.x[tree.feature[id]]);
    nodes.push({ id, rows, estimates, means, isLeft, isLeaf: tree.left[id] === 0 });
    if (tree.left[id] === 0) return;
    for (const side of [0, 1]) {
      const within = (all) => all.filter((row) => isLeft(row) === (side === 0));
      const childEstimates = estimatesOf(within(rows), estimates, settings);
      visit(
        tree.left[id] + side,
        within(rows),
        within(filling),
        childEstimates,
        meansOf(within(filling), means),
      );
    }
  };
  const filling = settings.method === "ucts" ? held : growing;
  const zeros = data.arms.map(() => 0);
  visit(0, growing, filling, meansOf(growing, zeros), meansOf(filling, zeros));
  return nodes;
}

const cases = fc.record({
  table: fc.record({
    rows: fc.integer({ min: 20, max: 220 }),
    arms: fc.integer({ min: 2, max: 4 }),
    seed: fc.nat(),
    binary: fc.boolean(),
  }),
  settings: fc.record({
    method: fc.constantFrom("ucts", "cts"),
    minSplit: fc.integer({ min: 1, max: 15 }),
    nReg: fc.constantFrom(0, 3),
    alpha: fc.constantFrom(0, 0.1, 0.3, 0.5),
    rho: fc.constantFrom(0.3, 0.5, 0.8),
  }),
});

describe.each([
  ["presorted", "exact", 1e6],
  ["screened", "exact", 1e6],
  // With a bin for each value, the histogram search has to find the very best split too.
  ["histogram", "fast", 60],
])("the %s search", (search, splits, distinct) => {
  beforeEach(() => useSearch(search));

  test("makes the split that brute force makes, and stops where the method stops", () => {
    const property = fc.property(cases, ({ table, settings: options }) => {
      const grown = growOne(messyTable({ ...table, distinct }), { ...options, splits });
      const { settings, data } = grown;
      for (const { rows, estimates, isLeft, isLeaf } of nodesOf(grown)) {
        const full = data.arms.some(
          (_, arm) => rows.filter((row) => row.arm === arm).length >= settings.minSplit,
        );
        const candidates = full ? allSplits(rows, data.features, estimates, settings) : [];
        const highest = Math.max(...candidates.map((split) => split.gain));
        // Shrinkage can leave gains of about 1e-9, which may count as rounding or not.
        if (candidates.length > 0 && highest < -1e-12 && highest > -1e-8) continue;
        const pointless = rows.every((row) => row.y === rows[0].y) || highest < -1e-12;
        expect(isLeaf).toBe(candidates.length === 0 || (settings.method === "cts" && pointless));
        if (isLeaf) continue;
        const made = scoreSplit(rows, isLeft, estimates, settings);
        const equals = candidates.filter((split) => split.gain > highest - 1e-13);
        expect(made.gain).toBeCloseTo(highest, 8);
        expect(made.smaller).toBeGreaterThanOrEqual(Math.max(...equals.map((split) => split.smaller)));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("finds the best root split among a thousand rows, where most blocks are skipped", () => {
    for (const seed of [1, 2, 3]) {
      const table = messyTable({ rows: 1000, arms: 3, seed, distinct });
      const grown = growOne(table, { method: "cts", minSplit: 40, nReg: seed - 1, splits });
      const [{ rows, estimates, isLeft }] = nodesOf(grown);
      const gains = allSplits(rows, grown.data.features, estimates, grown.settings).map(
        (split) => split.gain,
      );
      expect(scoreSplit(rows, isLeft, estimates, grown.settings).gain).toBeCloseTo(Math.max(...gains), 9);
    }
  });

  test("leaves at least a share alpha of the rows on each side", () => {
    const property = fc.property(cases, fc.integer({ min: 1, max: 5 }), ({ table, settings }, mtry) => {
      const rows = 5 * table.rows;
      const grown = growOne(messyTable({ ...table, rows, levels: 12 }), {
        ...settings,
        mtry,
        pi: 0.2,
        splits,
      });
      for (const node of nodesOf(grown).filter(({ isLeaf }) => !isLeaf)) {
        const share = average(node.rows.map((row) => +node.isLeft(row)));
        expect(Math.min(share, 1 - share)).toBeGreaterThan(Math.max(0, settings.alpha - 1e-12));
      }
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });

  test("keeps splitting past a constant feature, down to minSplit", () => {
    const table = tableOf(4000, (row, random) => ({
      c: 1,
      x: row,
      treatment: row % 2,
      response: random.normal(),
    }));
    const grown = growOne(table, { method: "ucts", mtry: 1, minSplit: 5, splits });
    const largest = Math.max(...nodesOf(grown).map(({ isLeaf, rows }) => (isLeaf ? rows.length : 0)));
    expect(largest).toBeLessThanOrEqual(2 * 4);
  });
});

test("the screened search's bounds hide no better cut, however strong the shrinkage", () => {
  useSearch("screened");
  const options = fc.record({
    method: fc.constantFrom("ucts", "cts"),
    minSplit: fc.constantFrom(1, 3, 10),
    nReg: fc.constantFrom(2, 50),
    alpha: fc.constantFrom(0, 0.1),
  });
  const property = fc.property(awkwardShapes(200), options, (shape, settings) => {
    const grown = growOne(awkwardTable(shape), settings);
    for (const { rows, estimates, isLeft } of nodesOf(grown).filter(({ isLeaf }) => !isLeaf)) {
      const gains = allSplits(rows, grown.data.features, estimates, grown.settings).map(({ gain }) => gain);
      expect(scoreSplit(rows, isLeft, estimates, grown.settings).gain).toBeCloseTo(Math.max(...gains), 8);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 60 });
});

test("a split computed by hand", () => {
  // Each x has two rows of each arm. The control gives 1; the treatment gives 0, 0, 3, 3.
  // The root's best arm has 1.5. The cut at 2.5 gains ½·1 + ½·3 − 1.5 = 0.5; at 1.5 and 3.5, 0.25 and 0.
  const table = tableOf(16, (row) => {
    const x = 1 + (row >> 2);
    return { x, treatment: row % 2, response: row % 2 ? (x > 2 ? 3 : 0) : 1 };
  });
  const { experiment } = readExperiment(table, {});
  const grower = growerFor(experiment);
  // Every row is drawn exactly once.
  grower.sample.bootstrap = () => {
    grower.sample.rowCount = 16;
    for (let row = 0; row < 16; row++) {
      grower.sample.rows[row] = row;
      grower.sample.pairs.set([1, grower.data.utility[row]], 2 * row);
    }
  };
  const tree = growTree(grower, { ...defaultSettings("cts", 1), minSplit: 2 }, 0);
  expect(tree.threshold[0]).toBeCloseTo(2.5, 10);
  expect([...tree.values.subarray(0, 6)]).toEqual([1, 1.5, 1, 0, 1, 3]);
});

test("no row both grows and estimates a UCTS tree, and a share rho of each arm grows it", () => {
  const property = fc.property(cases, fc.nat(50), ({ table, settings }, index) => {
    const { growing, held, data } = growOne(messyTable(table), { ...settings, method: "ucts" }, index);
    const ids = [...growing, ...held].map((row) => row.id).toSorted((a, b) => a - b);
    expect(ids).toEqual(Array.from({ length: table.rows }, (_, id) => id));
    for (const [arm, { length }] of data.armRows.entries()) {
      const expected = Math.min(length - 1, Math.max(1, Math.round(settings.rho * length)));
      expect(growing.filter((row) => row.arm === arm)).toHaveLength(expected);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 40 });
});

test("CTS draws each arm's own size, with replacement", () => {
  const { growing, data } = growOne(messyTable({ rows: 3000, arms: 3, seed: 1 }), { method: "cts" });
  for (const [arm, { length }] of data.armRows.entries()) {
    expect(growing.filter((row) => row.arm === arm)).toHaveLength(length);
  }
  expect(new Set(growing.map((row) => row.id)).size / 3000).toBeCloseTo(1 - 1 / Math.E, 1);
});

test("a node predicts the mean of the rows that fill it, or with inherited leaves the estimate from growing", () => {
  const property = fc.property(cases, fc.boolean(), ({ table, settings }, inherit) => {
    const leaves = inherit && settings.method === "cts" ? "inherited" : "mean";
    const grown = growOne(messyTable(table), { ...settings, leaves });
    for (const { id, means, estimates } of nodesOf(grown)) {
      for (const [arm, expected] of (leaves === "mean" ? means : estimates).entries()) {
        expect(grown.tree.values[id * table.arms + arm] + grown.data.offset).toBeCloseTo(expected, 9);
      }
    }
  });
  fc.assert(property, { seed: 4, numRuns: 40 });
});

test("what a node never saw goes to its larger child", () => {
  const table = tableOf(600, (row, random) => ({
    x: random.uniform(),
    group: `g${random.below(9)}`,
    treatment: row % 2,
    response: random.normal(),
  }));
  const grown = growOne(table, { method: "ucts", minSplit: 10, mtry: 1 });
  const splitNodes = nodesOf(grown).filter(({ isLeaf }) => !isLeaf);
  expect(new Set(splitNodes.map(({ id }) => grown.tree.feature[id])).size).toBe(2);
  for (const { id, rows, isLeft } of splitNodes) {
    const leftIsLarger = 2 * rows.filter(isLeft).length >= rows.length;
    expect(isLeft({ x: [NaN, NaN] })).toBe(leftIsLarger);
    if (grown.tree.feature[id] === 1) expect(isLeft({ x: [0, -1] })).toBe(leftIsLarger);
  }
});
