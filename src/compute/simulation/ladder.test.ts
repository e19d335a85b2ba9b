import { expect, test } from "vitest";
import { growTrees } from "../../core/forest/algorithm.ts";
import { growerFor } from "../../core/forest/grower.ts";
import { defaultSettings } from "../../core/forest/variants.ts";
import { DEFAULT_STRENGTHS } from "../../core/scenarios/scenario.ts";
import { ladderOf } from "./ladder.ts";
import { experimentOf } from "./sample.ts";

const experiment = experimentOf({
  population: { ...DEFAULT_STRENGTHS, scenario: "conversions" },
  perArm: 600,
  seed: 1,
});
const treesOf = (settings) => [...growTrees(growerFor(experiment), settings)];

test.each([
  ["exact", {}],
  ["fast", { ntree: 3, mtry: 1, nReg: 5, leaves: "inherited", minSplit: 7, alpha: 0.02, pi: 0.5 }],
])("with the %s search and CTS at %o, the changes add up to UCTS", (splits, own) => {
  const shared = { ntree: 10, mtry: 2, minSplit: 20, splits };
  const cts = { ...defaultSettings("cts", 2), ...shared, ...own };
  const ucts = { ...defaultSettings("ucts", 2), ...shared, rho: 0.4, pi: 0.3 };
  const rungs = ladderOf(cts, ucts);
  const forests = rungs.map(({ settings }) => treesOf(settings));
  expect(forests[0]).toEqual(treesOf(cts));
  expect(forests.at(-1)).toEqual(treesOf(ucts));
  for (let at = 1; at < rungs.length; at++) expect(forests[at], rungs[at].name).not.toEqual(forests[at - 1]);

  // The last rung hides no second change.
  const { settings } = rungs.at(-2);
  expect(treesOf({ ...settings, fromUcts: [...settings.fromUcts, "stopping"] })).toEqual(treesOf(ucts));

  // Honesty fills the same trees anew.
  const honest = rungs.findIndex(({ name }) => name === "leaves");
  const splitsAt = (at) => forests[at].map((tree) => ({ ...tree, values: undefined }));
  expect(splitsAt(honest)).toEqual(splitsAt(honest - 1));
});
