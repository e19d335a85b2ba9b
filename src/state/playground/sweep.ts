import { keyOf } from "../../compute/simulation/cache.ts";
import type { Query } from "../../compute/simulation/specs.ts";
import { type RunContext, Runner } from "../runner.ts";
import { type MethodId, sampleOf, simulationOf, type SimulationSpec } from "./simulation-spec.ts";
import { type NumberSetting, type SettingName, type Settings, steps } from "../settings/settings.ts";
import { SETTINGS } from "../settings/setting-table.ts";
import { gainScaleOf, simulations } from "./simulation.ts";
import type { Benchmarks } from "../../compute/simulation/true-value.ts";

const MOST_SAMPLES = 10;
const MOST_POINTS = 11;
/** After everything that the other charts need. */
const PRIORITY = 1000;
const PEOPLE: Query[] = [{ kind: "people" }];

export const GROUP_SIZES: number[] = [5, 10, 20, 40, 80, 160, 320, 640];
const TREE_COUNTS = [1, 3, 10, 30, 100, 200, 400];

/** Where a slider's ends are too slow or too extreme to be worth a sweep's time, the values to try instead. */
const CHOSEN_VALUES: Partial<Record<SettingName, number[]>> = {
  minSplit: GROUP_SIZES,
  ctsMinSplit: GROUP_SIZES,
  ntree: TREE_COUNTS,
  ctsNtree: TREE_COUNTS,
  perArm: [50, 100, 200, 500, 1000, 2000, 4000, 8000],
  effect: steps(0, 3, 0.5),
  noise: steps(0, 3, 0.5),
  outliers: steps(0, 0.1, 0.02),
  shared: steps(0, 5, 1),
  rho: steps(0.1, 0.9, 0.1),
  controlShare: steps(0.1, 0.9, 0.1),
};

export type SweepSpec = {
  name: SettingName;
  sampleCount: number;
  points: { at: number; simulation: SimulationSpec }[];
};

export type SweepPoint = Benchmarks & { at: number; values: Partial<Record<MethodId, number[]>> };

export type Sweep = { spec: SweepSpec; points: SweepPoint[]; samplesDone: number };

export const playgroundSweep: Runner<SweepSpec, { sweep: Sweep }> = new Runner(runSweep);

/** The same sweep from the pinned settings. */
export const pinnedSweep: Runner<SweepSpec, { sweep: Sweep }> = new Runner(runSweep);

/** Up to `most` values that span a setting. */
export function sweptValues(name: SettingName, settings: Settings, most: number): number[] {
  const stops = CHOSEN_VALUES[name] ?? (SETTINGS[name] as NumberSetting).stops(settings);
  const length = Math.min(most, stops.length);
  return Array.from({ length }, (_, point) => stops[Math.round((point * (stops.length - 1)) / (length - 1))]);
}

/** The simulation without its display options, so that changing those starts nothing. */
export function plainSimulationOf(settings: Settings): SimulationSpec {
  return simulationOf({
    ...settings,
    repeats: 1,
    sample: 1,
    rows: false,
    curves: "truth",
    qini: false,
    x: null,
    y: null,
  });
}

/** It leaves out the swept setting's own value. */
export function sweepSpecOf(settings: Settings): SweepSpec {
  const name = settings.sweep as SettingName;
  return {
    name,
    sampleCount: Math.min(MOST_SAMPLES, settings.repeats),
    points: sweptValues(name, settings, MOST_POINTS).map((at) => ({
      at,
      simulation: plainSimulationOf({ ...settings, [name]: at }),
    })),
  };
}

/** Goes through all the points once for each sample, so that whole lines appear early and then firm up. */
async function runSweep(sweep: SweepSpec, { signal, update }: RunContext<{ sweep: Sweep }>): Promise<void> {
  const truths = await Promise.all(
    sweep.points.map(({ simulation }) => simulations.truth(simulation.sample, PEOPLE, signal)),
  );
  let points: SweepPoint[] = sweep.points.map(({ at }, index) => ({
    at,
    ...gainScaleOf(truths[index]),
    values: {},
  }));

  for (let sample = 0; sample < sweep.sampleCount; sample++) {
    // A method that the setting leaves alone is trained once for all the points.
    const asked = new Map<string, Promise<number>>();
    let forestsDone = 0;
    const onProgress = (share: number): void => {
      forestsDone += share;
      update({ progress: (sample + forestsDone / asked.size) / sweep.sampleCount });
    };
    const extend = async (point: SweepPoint, index: number): Promise<SweepPoint> => {
      const { simulation } = sweep.points[index];
      const entries = simulation.methods.map(async ({ id, settings }) => {
        const forest = { sample: sampleOf(simulation, sample), settings };
        const options = { signal, priority: PRIORITY + index, onProgress };
        if (!asked.has(keyOf(forest))) {
          asked.set(
            keyOf(forest),
            simulations.evaluate(forest, PEOPLE, options).then(({ people }) => people!.value),
          );
        }
        return [id, [...(point.values[id] ?? []), await asked.get(keyOf(forest))!]];
      });
      return { ...point, values: Object.fromEntries(await Promise.all(entries)) };
    };
    points = await Promise.all(points.map(extend));
    update({ sweep: { spec: sweep, points, samplesDone: sample + 1 } });
  }
}
