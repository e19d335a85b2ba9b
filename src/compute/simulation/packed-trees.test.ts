import { expect, test } from "vitest";
import { fit } from "../../core/index.ts";
import { messyTable } from "../../core/testing/tables.ts";
import { packTrees, unpackTrees } from "./packed-trees.ts";

test.each([
  ["deep trees with categories and gaps", 3],
  ["trees of one leaf", 1000],
])("%s come out of a pack as they went in", (_, minSplit) => {
  const { trees } = fit(messyTable({ rows: 300, arms: 3, seed: 1 }), { ntree: 6, minSplit }).engine.forest;
  expect(unpackTrees(packTrees(trees))).toEqual(trees);
});
