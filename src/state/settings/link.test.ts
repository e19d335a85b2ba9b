import fc from "fast-check";
import { expect, test } from "vitest";
import { playgroundLink, readQuery } from "./link.ts";
import { simulationOf } from "../playground/simulation-spec.ts";
import { changed, DEFAULTS, SETTING_NAMES, SETTINGS } from "./setting-table.ts";
import { sweepSpecOf } from "../playground/sweep.ts";

const queryOf = (settings) => playgroundLink(settings).split("?")[1] ?? "";

/** The settings after a series of moves, each of some control to some position. */
const reachable = fc
  .array(fc.tuple(fc.constantFrom(...SETTING_NAMES), fc.nat()), { maxLength: 30, size: "max" })
  .map((moves) =>
    moves.reduce((settings, [name, position]) => {
      const setting = SETTINGS[name];
      const options = setting.stops?.(settings) ?? setting.choices?.(settings).map(({ value }) => value);
      if (!options && setting.kind !== "flag") return settings;
      const value = options ? options[position % options.length] : position % 2 === 0;
      return changed(settings, { [name]: setting.kind === "list" ? [value] : value });
    }, DEFAULTS),
  );

test("a link restores any settings that the controls can reach", () => {
  const property = fc.property(reachable, (settings) => {
    expect(readQuery(queryOf(settings))).toEqual({ settings });
    const { map } = simulationOf(settings);
    expect(map.x >= 0 && map.y >= 0 && map.x !== map.y).toBe(true);
    expect(sweepSpecOf(settings).points.length).toBeGreaterThan(1);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("a link names only what differs from the defaults", () => {
  expect(playgroundLink(DEFAULTS)).toBe("#/playground");
  expect(playgroundLink({ ...DEFAULTS, rho: 0.3, rows: true })).toBe("#/playground?rho=0.3&rows=1");
});

// Links are out in the world. This one may gain parameters, but must never need a change.
test("a link with every parameter keeps its meaning", () => {
  const numbers = {
    perArm: 700,
    effect: 2,
    noise: 0.5,
    outliers: 0.02,
    controlShare: 0.4,
    shared: 3,
    seed: 9,
    repeats: 7,
    minSplit: 33,
    rho: 0.45,
    ntree: 90,
    mtry: 12,
    alpha: 0.2,
    pi: 0.3,
    nReg: 5,
    ctsMinSplit: 11,
    ctsNtree: 70,
    ctsMtry: 3,
    ctsNReg: 2,
    ctsAlpha: 0.05,
    ctsPi: 0.1,
    forestSeed: 4,
    sample: 6,
    slice: 0.8,
    testSize: 300,
    treated: 0.35,
    tree: 12,
    node: 5,
    pointX: 0.3,
    pointY: 0.6,
    pull: -4,
  };
  const words = {
    scenario: "50d",
    leaves: "inherited",
    splits: "exact",
    view: "loss",
    x: "x9",
    y: "x3",
    arm: "T4",
    along: "y",
    curves: "test",
    sweep: "rho",
    inside: "split",
    forest: "cts",
    cut: "x7",
    drawing: "1-a200f200",
  };
  const rest =
    "linked=0&centre=1&boundary=0&rows=1&embed=1&rivals=sma-rf,sma-knn&controls=rho,view&charts=maps,sweep";
  const { settings, notice } = readQuery(`${new URLSearchParams({ ...numbers, ...words })}&${rest}`);
  expect(notice).toBeUndefined();
  expect(settings).toMatchObject({
    ...numbers,
    ...words,
    linked: false,
    centre: true,
    boundary: false,
    rows: true,
    embed: true,
    rivals: ["sma-rf", "sma-knn"],
    controls: ["rho", "view"],
    charts: ["maps", "sweep"],
  });
});

test.each([
  "rho=1",
  "rho=",
  "ntree=1.5",
  "mtry=3",
  "x=x7",
  "rows=maybe",
  "sample=21",
  "scenario=__proto__",
  "charts=maps,maps",
  "controls=rho,pie",
  "colour=red",
  "pin=yes",
  "pin=scenario%3D2d%26rho%3D7",
  "winsY=minSplit",
  "first=uplift-rf",
  "perArm=%E0%A4%A",
])("%s falls back to the default, with a notice that names it", (query) => {
  expect(readQuery(`${query}&noise=2`)).toEqual({
    settings: { ...DEFAULTS, noise: 2 },
    notice: expect.stringContaining(query.split("=")[0]),
  });
});

test("unlinking changes no forest, and then each method follows its own setting", () => {
  const linked = changed(DEFAULTS, { minSplit: 20 });
  const unlinked = changed(linked, { linked: false });
  expect(simulationOf(unlinked)).toEqual(simulationOf(linked));
  const minSplits = simulationOf(changed(unlinked, { minSplit: 5 })).methods.map(({ id, settings }) => [
    id,
    settings.minSplit,
  ]);
  expect(Object.fromEntries(minSplits)).toEqual({ cts: 20, ucts: 5 });
});
