import { expect, test } from "vitest";
import { indices, mean } from "../../../arrays.ts";
import { Random } from "../../../random.ts";
import { Chain } from "./bayesian-trees.ts";
import { binFeatures } from "./binned.ts";

test("where the data says nothing, the chain's trees have the sizes of the prior", () => {
  const random = new Random(1, "rows");
  const [x, target] = [0, 1].map(() => Float64Array.from({ length: 8 }, () => random.normal()));
  const data = {
    features: binFeatures({ features: [{ name: "x" }], columns: [x] }, indices(8)),
    arm: new Uint8Array(8),
    target,
    weights: target.map(() => 1),
    designEffect: 1e12,
  };
  const chain = new Chain(data, [{ loadings: Float64Array.of(1), treeCount: 20, spread: 1 }], random);
  const sizes = Array.from({ length: 1000 }, () => {
    chain.sweep();
    return chain.draw()[0].map(({ left }) => (left.length + 1) / 2);
  }).flat();

  // A node at depth d splits with chance 0.95 / (1 + d)².
  const [root, child, grandchild] = [1, 2, 3].map((level) => 0.95 / level ** 2);
  const chances = [1 - root, root * (1 - child) ** 2, root * 2 * child * (1 - child) * (1 - grandchild) ** 2];
  for (const [at, chance] of chances.entries())
    expect(Math.abs(mean(sizes.map((leaves) => +(leaves === at + 1))) - chance)).toBeLessThan(0.02);
});
