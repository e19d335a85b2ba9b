import { keyOf } from "../../compute/simulation/cache.ts";
import {
  type MapQuery,
  type PopulationSpec,
  type Query,
  type RuleSpec,
  sampleShape,
  type SampleSpec,
  scenarioOf,
} from "../../compute/simulation/specs.ts";
import { defaultSettings } from "../../core/forest/variants.ts";
import type { OtherMethod } from "../../core/methods/catalogue.ts";
import { OTHER_METHODS } from "../../core/methods/descriptions.ts";
import { DEFAULT_STRENGTHS } from "../../core/scenarios/scenario.ts";
import { LARGEST_SEED } from "../settings/data-settings.ts";
import { methodIdle } from "../settings/forest-settings.ts";
import { valueOf } from "../settings/setting-table.ts";
import type { Settings } from "../settings/settings.ts";
import { axisNames } from "../settings/view-settings.ts";

/** From this many feature values up, the automatic choice is the fast search. */
const LARGE_DATA_CELLS = 50_000;

export type MethodId = "cts" | "ucts" | "centred" | OtherMethod;
export type MethodSpec = { id: MethodId; settings: RuleSpec["settings"] };

/** What has to be computed for some settings. Options that only change a picture are not in it. */
export type SimulationSpec = {
  /** The first of the repeated samples. */
  sample: SampleSpec;
  repeats: number;
  /** The sample on the large maps, counted from 0. */
  shown: number;
  methods: MethodSpec[];
  map: MapQuery;
  test?: Query & { kind: "test" };
  qini?: Query & { kind: "qini" };
  dots: boolean;
};

export function simulationOf(settings: Settings): SimulationSpec {
  const { features, knobs } = scenarioOf(settings);
  const strengths = Object.fromEntries(knobs.map((knob) => [knob, settings[knob]]));
  const { scenario, drawing } = settings;
  const population: PopulationSpec = {
    scenario,
    ...DEFAULT_STRENGTHS,
    ...strengths,
    ...(scenario === "drawn" && { drawing }),
  };
  const { perArm, seed, repeats } = settings;
  const sample = { population, perArm, controlShare: settings.controlShare ?? undefined, seed };
  const [x, y] = axisNames(settings).map((name) => features.findIndex((feature) => feature.name === name));
  const test =
    settings.curves === "test" ? ({ kind: "test", perArm: settings.testSize } as const) : undefined;
  return {
    sample,
    repeats,
    shown: settings.sample - 1,
    methods: methodsOf(settings, sample),
    map: { kind: "map", x, y },
    test,
    qini: settings.qini ? { kind: "qini", of: test ?? { kind: "people" } } : undefined,
    dots: settings.rows,
  };
}

/** Repeats take seeds that no first sample can have. */
export function sampleOf({ sample }: SimulationSpec, index: number): SampleSpec {
  return { ...sample, seed: sample.seed + index * (LARGEST_SEED + 1) };
}

export function ruleSpec(simulation: SimulationSpec, method: MethodId, index: number): RuleSpec {
  const { settings } = simulation.methods.find(({ id }) => id === method)!;
  return { sample: sampleOf(simulation, index), settings };
}

/** What is asked of each rule on the shown sample. */
export function queriesOf({ map, test, qini }: SimulationSpec): Query[] {
  return [map, { kind: "people" }, ...(test ? [test] : []), ...(qini ? [qini] : [])];
}

/** What is asked on the other samples. A held-out test belongs to the shown sample alone. */
export function repeatedQueriesOf(simulation: SimulationSpec): Query[] {
  return queriesOf(simulation.test ? { ...simulation, test: undefined, qini: undefined } : simulation);
}

function methodsOf(settings: Settings, sample: SampleSpec): MethodSpec[] {
  const { rows, features } = sampleShape(sample);
  const automatic = rows * features >= LARGE_DATA_CELLS ? "fast" : "exact";
  const common = {
    seed: settings.forestSeed,
    splits: settings.splits === "auto" ? automatic : settings.splits,
  } as const;
  const { minSplit, ntree, nReg, rho, alpha, pi } = settings;
  const shared = { minSplit, ntree, mtry: valueOf("mtry", settings), nReg };
  const ctsOwn = {
    minSplit: settings.ctsMinSplit,
    ntree: settings.ctsNtree,
    mtry: valueOf("ctsMtry", settings),
    nReg: settings.ctsNReg,
  };
  const ucts = { ...defaultSettings("ucts", features), ...common, ...shared, rho, alpha, pi };
  const cts = {
    ...defaultSettings("cts", features),
    ...common,
    ...(settings.linked ? shared : ctsOwn),
    alpha: settings.ctsAlpha,
    pi: settings.ctsPi,
    leaves: settings.leaves,
  };
  const methods: MethodSpec[] = [
    { id: "cts", settings: cts },
    { id: "ucts", settings: ucts },
  ];
  if (settings.centre) methods.push({ id: "centred", settings: { ...ucts, centre: true } });
  for (const method of OTHER_METHODS) {
    if (!settings.rivals.includes(method) || methodIdle(method, settings)) continue;
    methods.push({ id: method, settings: { method, seed: settings.forestSeed } });
  }
  return methods;
}

/** Maps with the same key can stand in for each other. A drawing may gain or lose an arm. */
export function mapKey({ sample, map }: SimulationSpec): string {
  return keyOf(sample.population.scenario, scenarioOf(sample.population).arms.length, map);
}

/** The arm whose effect is drawn. Results on the page may still be from another scenario than the settings'. */
export function effectArm(settings: Settings, { sample }: SimulationSpec): number {
  return Math.max(1, scenarioOf(sample.population).arms.indexOf(valueOf("arm", settings)));
}
