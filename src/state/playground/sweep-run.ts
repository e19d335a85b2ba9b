import { keyOf, type Probe } from "../../compute/simulation/specs.ts";
import type { Studies } from "../../workers/studies.ts";
import type { JobContext } from "../live-job.ts";
import { type ContenderId, type Plan, planOf, sampleOf } from "./plan.ts";
import { type NumberSetting, steps } from "../settings/setting-kinds.ts";
import { SETTINGS } from "../settings/setting-table.ts";
import type { SettingName, Settings } from "../settings/settings.ts";

const MOST_SAMPLES = 10;
const MOST_POINTS = 11;
/** After everything that the other charts need. */
const PRIORITY = 1000;
const PEOPLE: Probe[] = [{ kind: "people" }];

const GROUP_SIZES = [5, 10, 20, 40, 80, 160, 320, 640];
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

  const stops = CHOSEN_VALUES[name] ?? (SETTINGS[name] as NumberSetting<Settings>).stops(settings);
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
