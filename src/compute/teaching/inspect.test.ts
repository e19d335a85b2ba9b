import { describe, expect, test } from "vitest";
import { sumTrees } from "../../core/forest/sum-trees.ts";
import { BY_LEVELS } from "../../core/forest/tree.ts";
import { defaultSettings } from "../../core/forest/variants.ts";
import { DEFAULT_STRENGTHS } from "../../core/scenarios/scenario.ts";
import { scoreSplit } from "../../core/testing/brute-force.ts";
import { average } from "../../core/testing/tables.ts";
import { gridColumns, gridOver, heldValues } from "../simulation/grid.ts";
import { scenarioOf } from "../simulation/specs.ts";
import { countVotes } from "../simulation/votes.ts";
import { gainProfile } from "./gain-profile.ts";
import { branchAt, inspectTree } from "./inspected-tree.ts";
import { outlierInfluence, prepare } from "./inspector.ts";
import { regionHolds } from "./regions.ts";
import { leavesAfter, MOST_SPLITS_SHOWN, outlineOf } from "./tree-outline.ts";

function sampleOf(scenario, perArm = 300) {
  return { population: { scenario, ...DEFAULT_STRENGTHS }, perArm, seed: 3 };
}

function grown(name, method, change = {}, index = 2) {
  const sample = sampleOf(name);
  const scenario = scenarioOf(sample.population);
  const { experiment, grower, truth } = prepare(sample);
  const settings = { ...defaultSettings(method, scenario.features.length), minSplit: 30, ...change };
  const inspected = inspectTree(grower, settings, index, truth);
  const slice = { features: scenario.features, x: 0, y: 1, held: heldValues(scenario) };
  const rowOf = (row) => ({
    x: experiment.columns.map((column) => column[row]),
    arm: experiment.arm[row],
    y: experiment.response[row],
    truth: truth.map((means) => means[row]),
  });
  // The rows as the grower itself lists them, with a bootstrap's repeats written out.
  const { rows, rowCount, heldRows, heldCount, pairs } = grower.sample;
  const growing = [...rows.subarray(0, rowCount)].flatMap((row) => Array(pairs[2 * row]).fill(rowOf(row)));
  const held = [...heldRows.subarray(0, heldCount)].map(rowOf);
  const all = [...experiment.arm.keys()].map(rowOf);
  const inNode = (node) => (row) =>
    node.conditions.every(({ feature, levels, threshold, left }) =>
      levels
        ? levels.includes(scenario.features[feature].levels[row.x[feature]])
        : row.x[feature] <= threshold === left,
    );
  return {
    scenario,
    settings,
    inspected,
    slice,
    outline: outlineOf(inspected, slice),
    growing,
    held,
    all,
    inNode,
  };
}

const TREES = [
  ["2d", "ucts", {}],
  ["2d", "cts", {}],
  ["2d", "cts", { leaves: "inherited", nReg: 10 }],
  ["discount", "ucts", { rho: 0.9, nReg: 5, alpha: 0.2 }],
  ["three-arms", "ucts", { mtry: 2 }],
  ["conversions", "cts", {}],
  ["boarding", "ucts", {}],
];

describe.each(TREES)("a tree on %s by %s with %o", (name, method, change) => {
  const { scenario, settings, inspected, outline, growing, held, all, inNode } = grown(name, method, change);
  const { tree, data } = inspected;

  test("each node's counts, means and truth are those of the rows that meet its conditions", () => {
    expect(outline.nodes.length).toBeGreaterThan(4);
    for (const node of outline.nodes) {
      for (const [arm, shown] of node.arms.entries()) {
        const own = (rows) => rows.filter((row) => inNode(node)(row) && row.arm === arm).map(({ y }) => y);
        for (const [group, responses] of [
          [shown.grew, own(growing)],
          [shown.filled, own(method === "ucts" ? held : growing)],
        ]) {
          expect(group.count).toBe(responses.length);
          if (responses.length > 0) expect(group.mean).toBeCloseTo(average(responses), 9);
        }
        expect(shown.truth).toBeCloseTo(average(all.filter(inNode(node)).map(({ truth }) => truth[arm])), 9);
      }
    }
  });

  test("a condition names only levels that reach it", () => {
    for (const { conditions } of outline.nodes) {
      const { feature, levels = [] } = conditions.at(-1) ?? {};
      for (const above of conditions.filter((each) => each.levels && each.feature === feature))
        expect(above.levels).toEqual(expect.arrayContaining(levels));
    }
  });

  test("the engine's estimate is the parent's where it is marked inherited, and else the node's own", () => {
    for (const parent of outline.nodes) {
      for (const child of parent.children.map((at) => outline.nodes[at])) {
        for (const [arm, { estimate, inherited, filled }] of child.arms.entries()) {
          const above = parent.arms[arm].estimate;
          const prior = settings.leaves === "inherited" ? settings.nReg : 0;
          const own = (filled.mean * filled.count + prior * above) / (filled.count + prior);
          expect(estimate).toBeCloseTo(inherited ? above : own, 9);
        }
      }
    }
  });

  test("the partition gives each point of the map the node that the engine sends it to", () => {
    const grid = gridOver(scenario, 0, 1, 25);
    const predicted = sumTrees([tree], gridColumns(grid), scenario.arms.length);
    const [width, height] = [grid.x.values.length, grid.y.values.length];
    const leaves = leavesAfter(outline, outline.splitsShown);
    for (let cell = 0; cell < width * height; cell += 7) {
      const place = [((cell % width) + 0.5) / width, (Math.floor(cell / width) + 0.5) / height];
      const holders = leaves.filter(({ region }) => regionHolds(region, ...place));
      expect(holders).toHaveLength(1);
      if (holders[0].feature === undefined)
        expect(holders[0].arms[0].estimate).toBeCloseTo(
          predicted[cell * scenario.arms.length] + data.offset,
          9,
        );
    }
  });

  test("the profile's best threshold is the one that the engine chose", () => {
    for (const { id, feature } of outline.nodes.filter((node) => node.feature !== undefined)) {
      const { cuts, best, own, levels } = gainProfile(inspected, id, feature);
      expect(own).toBeGreaterThanOrEqual(0);
      if (tree.flags[id] & BY_LEVELS) {
        // Beyond five levels the engine itself tries only some of the sets.
        if (levels.length <= 5) expect(cuts[best].gain).toBeCloseTo(cuts[own].gain, 9);
      } else {
        expect(best).toBe(own);
        expect(cuts[best].at).toBeCloseTo(tree.threshold[id], 7);
      }
    }
  });

  test("the profile's gains, and what alpha forbids, agree with brute force", () => {
    const node = outline.nodes[1];
    const feature = scenario.features.findIndex(({ levels }) => !levels);
    const { cuts, estimates } = gainProfile(inspected, node.id, feature);
    const [rows, everyone] = [growing, all].map((each) => each.filter(inNode(node)));
    const bestTruth = (part) =>
      part.length * Math.max(...scenario.arms.map((_, arm) => average(part.map(({ truth }) => truth[arm]))));
    for (const cut of cuts.filter((_, at) => at % 9 === 0)) {
      const left = (row) => row.x[feature] <= cut.at;
      const expected = scoreSplit(rows, left, estimates, settings);
      expect(cut.gain).toBeCloseTo(expected.gain, 9);
      expect(cut.allowed).toBe(expected.allowed);
      const parted = bestTruth(everyone.filter(left)) + bestTruth(everyone.filter((row) => !left(row)));
      expect(cut.trueGain).toBeCloseTo((parted - bestTruth(everyone)) / everyone.length, 9);
    }
  });
});

test("the fresh curve is the same formula on the held-back rows", () => {
  const { inspected, held, settings } = grown("discount", "ucts");
  const means = [0, 1].map((arm) => average(held.filter((row) => row.arm === arm).map(({ y }) => y)));
  for (const { at, freshGain } of gainProfile(inspected, 0, 1).cuts)
    expect(freshGain).toBeCloseTo(scoreSplit(held, (row) => row.x[1] <= at, means, settings).gain, 9);
});

test("a large tree is cut short, and every node of it can be reached by opening branches", () => {
  const { inspected, slice, outline } = grown("diagonal", "ucts", { minSplit: 2 });
  expect(outline.splitsShown).toBe(MOST_SPLITS_SHOWN);
  const reached = new Set();
  const open = (top) => {
    for (const { id, feature, children } of outlineOf(inspected, slice, top).nodes) {
      reached.add(id);
      if (feature !== undefined && children.length === 0) open(id);
    }
  };
  open(0);
  expect(reached.size).toBe(inspected.tree.left.length);
  expect(branchAt(inspected, 1e6).id).toBe(0);
});

test("an outlier moves a forest with no splits by its share of the arm's mean", () => {
  const settings = { ...defaultSettings("ucts", 2), minSplit: 2000, ntree: 20 };
  const { forests, person } = outlierInfluence(
    sampleOf("diagonal", 100),
    [settings],
    { x: 0, y: 1, u: 0.8, v: 0.2, arm: 1 },
    30,
  );
  const { before, after } = forests[0];
  expect(person.arm).toBe(1);
  expect(Math.hypot(person.u - 0.8, person.v - 0.2)).toBeLessThan(0.15);
  expect(after.splitsIn + after.estimatesIn).toBe(20);
  // 30 units of 2 are spread over the 50 held-back rows, in the trees that hold this one back.
  expect(after.estimate - before.estimate).toBeCloseTo(((30 * 2) / 50) * (after.estimatesIn / 20), 9);
});

test("a forest follows its trees' average, even against their majority", () => {
  const votes = [
    [1, 0],
    [1, 0],
    [1, 0],
    [1, 8],
  ];
  expect(countVotes(votes)).toEqual({ shares: [0.75, 0.25], means: [1, 2], advice: 1 });
});
