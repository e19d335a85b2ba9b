import type { Stage } from "../../compute/simulation/laboratory.ts";
import type { Readings } from "../../compute/simulation/readings.ts";
import type { Dots } from "../../compute/simulation/sample-views.ts";
import type { Probe } from "../../compute/simulation/specs.ts";
import { workerBytes } from "../../workers/batches.ts";
import type { Studies } from "../../workers/studies.ts";
import { type ContenderId, mapKey, type Plan, sampleOf } from "./plan.ts";

/** Bands from fewer samples than this would jump, so the old ones stay until these are in, or time is up. */
const STEADY_SAMPLES = 3;
const STEADY_WAIT_MS = 800;
/** Above this, a worker holds one sample at a time. */
const LARGE_SAMPLE_BYTES = 16 * 2 ** 20;
/** The forests that are always there, and that a new picture waits for. */
const CORE_CONTENDERS: ContenderId[] = ["cts", "ucts"];

/** A contender on the shown sample, with the share of its trees that is in. */
export type Picture = Readings & { grown: number };

/** The large maps. A contender has no picture until its first trees are in. */
export type Shown = {
  plan: Plan;
  stage: Stage;
  pictures: Partial<Record<ContenderId, Picture>>;
  dots?: Dots;
};

/** The finished samples, from the first on, each with a reading for every contender. */
export type Repeats = {
  plan: Plan;
  stage: Stage;
  samples: Record<ContenderId, Required<Omit<Readings, "test">>>[];
};

export type StudyListener = {
  /** The first picture, and each finished one. */
  onShown: (shown: Shown) => void;
  /** A rough picture that improves on one already shown, and so can wait for other news. */
  onSharper: (shown: Shown) => void;
  onRepeats: (repeats: Repeats) => void;
  onProgress: (share: number) => void;
};

/** Computes a plan: the shown sample first, rough and then sharp, and after it the repeats. */
export async function runStudy(
  studies: Studies,
  plan: Plan,
  before: Shown | undefined,
  listener: StudyListener,
  signal: AbortSignal,
): Promise<void> {
  const began = performance.now();
  const probes: Probe[] = [plan.map, { kind: "people" }];
  let forestsDone = 0;
  const onProgress = (share: number): void => {
    forestsDone += share;
    listener.onProgress(forestsDone / (plan.repeats * plan.contenders.length));
  };
  const { stage, pictures } = await showSample(
    studies,
    plan,
    before,
    probes,
    { ...listener, onProgress },
    signal,
  );

  const readSample = async (index: number): Promise<Repeats["samples"][number]> => {
    const entries = plan.contenders.map(async ({ id, settings }) => {
      if (index === plan.shown) return [id, pictures[id]];
      const forest = { sample: sampleOf(plan, index), settings };
      return [id, await studies.read(forest, probes, { signal, priority: 1 + index, onProgress })];
    });
    return Object.fromEntries(await Promise.all(entries));
  };

  // The next sample is queued before this one ends, so that no worker waits.
  const ahead = workerBytes(plan.sample) < LARGE_SAMPLE_BYTES ? 1 : 0;
  const started: ReturnType<typeof readSample>[] = [];
  const samples: Repeats["samples"] = [];
  while (samples.length < plan.repeats) {
    while (started.length < Math.min(plan.repeats, samples.length + 1 + ahead)) {
      started.push(readSample(started.length));
      started.at(-1)!.catch(() => {});
    }
    samples.push(await started[samples.length]);
    signal.throwIfAborted();
    const steady = samples.length >= Math.min(plan.repeats, STEADY_SAMPLES);
    if (steady || !before || performance.now() - began > STEADY_WAIT_MS) {
      listener.onRepeats({ plan, stage, samples: [...samples] });
    }
  }
}

async function showSample(
  studies: Studies,
  plan: Plan,
  before: Shown | undefined,
  usualProbes: Probe[],
  { onShown, onSharper, onProgress }: StudyListener,
  signal: AbortSignal,
): Promise<Shown> {
  const sample = sampleOf(plan, plan.shown);
  const probes = plan.test ? [...usualProbes, plan.test] : usualProbes;
  const sameMap = before && mapKey(before.plan) === mapKey(plan);
  const old = Object.entries(sameMap ? before.pictures : {}).map(([id, picture]) => [
    id,
    { ...picture, grown: 0 },
  ]);
  const fresh: Shown["pictures"] = {};
  let stage: Stage | undefined;
  let dots: Dots | undefined;
  let published = false;

  const current = (): Shown => ({
    plan,
    stage: stage!,
    dots,
    pictures: { ...Object.fromEntries(old), ...fresh },
  });
  const publish = (rough: boolean = false): void => {
    const ready = stage && (dots || !plan.dots) && CORE_CONTENDERS.every((id) => fresh[id]);
    if (!ready || signal.aborted) return;
    (published && rough ? onSharper : onShown)(current());
    published = true;
  };
  const place = (id: ContenderId, readings: Readings, grown: number): void => {
    fresh[id] = { ...readings, grown };
    publish(grown < 1);
  };

  await Promise.all([
    studies.stage(sample, probes, signal).then((truth) => ((stage = truth), publish())),
    plan.dots &&
      studies.dots(sample, plan.map.x, plan.map.y, signal).then((rows) => ((dots = rows), publish())),
    ...plan.contenders.map(async ({ id, settings }) => {
      const onPreview = (rough: Readings, grown: number): void => place(id, rough, grown);
      place(id, await studies.read({ sample, settings }, probes, { signal, onProgress, onPreview }), 1);
    }),
  ]);
  return current();
}
