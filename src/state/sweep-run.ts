import { keyOf, type Probe } from "../core/study/specs.ts";
import type { Studies } from "../workers/studies.ts";
import type { JobContext } from "./live-job.ts";
import { type ContenderId, type Plan, planOf, sampleOf } from "./plan.ts";
import type { NumberSetting } from "./setting-kinds.ts";
import { SETTINGS } from "./setting-table.ts";
import type { SettingName, Settings } from "./settings.ts";

const MOST_SAMPLES = 10;
const MOST_POINTS = 9;
/** After everything that the other charts need. */
const PRIORITY = 1000;
const PEOPLE: Probe[] = [{ kind: "people" }];

/** Slider positions that are too slow, or too extreme, to be worth a sweep's time. */
const RANGES: Partial<Record<SettingName, [number, number]>> = {
  minSplit: [5, 640],
  ctsMinSplit: [5, 640],
  perArm: [50, 8000],
  ntree: [1, 400],
  ctsNtree: [1, 400],
  rho: [0.1, 0.9],
  controlShare: [0.1, 0.9],
};

export type SweepPlan = { name: SettingName; sampleCount: number; points: { at: number; plan: Plan }[] };

export type SweepPoint = {
  at: number;
  optimal: number;
  fixed: number;
  values: Partial<Record<ContenderId, number[]>>;
};

export type Sweep = { plan: SweepPlan; points: SweepPoint[]; samplesDone: number };

/** It leaves out the swept setting's own value and the display options, so changing those starts nothing. */
export function sweepPlanOf(settings: Settings): SweepPlan {
  const name = settings.sweep as SettingName;
  const [low, high] = RANGES[name] ?? [-Infinity, Infinity];
  const stops = (SETTINGS[name] as NumberSetting<Settings>)
    .stops(settings)
    .filter((at) => at >= low && at <= high);
  const length = Math.min(MOST_POINTS, stops.length);
  const values = Array.from(
    { length },
    (_, point) => stops[Math.round((point * (stops.length - 1)) / (length - 1))],
  );
  const plain: Settings = {
    ...settings,
    repeats: 1,
    sample: 1,
    rows: false,
    curves: "truth",
    x: null,
    y: null,
  };
  return {
    name,
    sampleCount: Math.min(MOST_SAMPLES, settings.repeats),
    points: values.map((at) => ({ at, plan: planOf({ ...plain, [name]: at }) })),
  };
}

/** Goes through all the points once for each sample, so that whole lines appear early and then firm up. */
export async function runSweep(
  studies: Studies,
  sweep: SweepPlan,
  context: JobContext<{ sweep: Sweep }>,
): Promise<void> {
  const { signal, update } = context;
  const stages = await Promise.all(
    sweep.points.map(({ plan }) => studies.stage(plan.sample, PEOPLE, signal)),
  );
  let points: SweepPoint[] = sweep.points.map(({ at }, index) => ({
    at,
    optimal: stages[index].people!.value,
    fixed: Math.max(...stages[index].armValues),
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
      const { plan } = sweep.points[index];
      const entries = plan.contenders.map(async ({ id, settings }) => {
        const forest = { sample: sampleOf(plan, sample), settings };
        const options = { signal, priority: PRIORITY + index, onProgress };
        if (!asked.has(keyOf(forest))) {
          asked.set(
            keyOf(forest),
            studies.read(forest, PEOPLE, options).then(({ people }) => people!.value),
          );
        }
        return [id, [...(point.values[id] ?? []), await asked.get(keyOf(forest))!]];
      });
      return { ...point, values: Object.fromEntries(await Promise.all(entries)) };
    };
    points = await Promise.all(points.map(extend));
    update({ sweep: { plan: sweep, points, samplesDone: sample + 1 } });
  }
}
