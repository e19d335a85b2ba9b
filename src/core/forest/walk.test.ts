import { expect, test } from "vitest";
import { readExperiment } from "../table/experiment.ts";
import { messyTable } from "../testing/tables.ts";
import { growTrees } from "./algorithm.ts";
import { growerFor } from "./grower.ts";
import { goesLeft, type Tree } from "./tree.ts";
import { defaultSettings } from "./variants.ts";
import { walkTrees } from "./walk.ts";

function forestOn(arms: number, levels: number): { trees: Tree[]; columns: Float64Array[] } {
  const { experiment } = readExperiment(messyTable({ rows: 1203, arms, seed: 1, levels }), {});
  const settings = { ...defaultSettings("ucts", 5), ntree: 6, minSplit: 4 };
  return { trees: [...growTrees(growerFor(experiment), settings)], columns: experiment.columns };
}

test.each([2, 3])("the kernel gives the bits of a plain walk, for %i arms", (arms) => {
  const { trees, columns } = forestOn(arms, 50);
  // Values on a threshold, both zeros, the extremes, and levels that training never saw.
  trees[0].feature.forEach(
    (feature, node) => feature >= 0 && (columns[feature][20 + node] = trees[0].threshold[node]),
  );
  for (const column of columns)
    column.set([0, -0, NaN, -1, 61, 62, 200, Number.MAX_VALUE, -Number.MAX_VALUE]);

  const expected = new Float64Array(1203 * arms).fill(0.1);
  const sums = expected.slice();
  for (const tree of trees) {
    for (let row = 0; row < 1203; row++) {
      let node = 0;
      while (tree.left[node] > 0)
        node = tree.left[node] + +!goesLeft(tree, node, columns[tree.feature[node]][row]);
      for (let arm = 0; arm < arms; arm++) expected[row * arms + arm] += tree.values[node * arms + arm];
    }
  }
  expect(walkTrees(trees, columns, arms, sums)).toBe(true);
  expect(sums).toEqual(expected);
});

test("the kernel leaves a category with more levels than bits to script", () => {
  const { trees, columns } = forestOn(2, 100);
  const sums = new Float64Array(2 * 1203);
  expect([walkTrees(trees, columns, 2, sums), sums.some(Boolean)]).toEqual([false, false]);
});
