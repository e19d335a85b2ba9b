import type { Truth } from "../../compute/simulation/simulator.ts";
import type { RuleResults } from "../../compute/simulation/results.ts";
import type { Dots } from "../../compute/simulation/sample-views.ts";
import type { Query } from "../../compute/simulation/specs.ts";
import { workerBytes } from "../../workers/batches.ts";
import type { SimulationClient } from "../../workers/simulation-client.ts";
import { type MethodId, mapKey, type SimulationSpec, sampleOf } from "./simulation-spec.ts";

/** Bands from fewer samples than this would jump, so the old ones stay until these are in, or time is up. */
const STEADY_SAMPLES = 3;
const STEADY_WAIT_MS = 800;
/** Above this, a worker holds one sample at a time. */
const LARGE_SAMPLE_BYTES = 16 * 2 ** 20;
/** The forests that are always there, and that a new picture waits for. */
const CORE_METHODS: MethodId[] = ["cts", "ucts"];

/** A method on the shown sample, with the share of its trees that is in. */
export type MethodResults = RuleResults & { grown: number };

/** The large maps. A method has no results until its first trees are in. */
export type Shown = {
  simulation: SimulationSpec;
  truth: Truth;
  results: Partial<Record<MethodId, MethodResults>>;
  dots?: Dots;
};

/** The finished samples, from the first on, each with results for every method. */
export type Repeats = {
  simulation: SimulationSpec;
  truth: Truth;
  samples: Record<MethodId, Required<Omit<RuleResults, "test">>>[];
};

export type SimulationListener = {
  /** The first picture, and each finished one. */
  onShown: (shown: Shown) => void;
  /** A rough picture that improves on one already shown, and so can wait for other news. */
  onSharper: (shown: Shown) => void;
  onRepeats: (repeats: Repeats) => void;
  onProgress: (share: number) => void;
};

/** Runs a simulation: the shown sample first, rough and then sharp, and after it the repeats. */
export async function runSimulation(
  simulations: SimulationClient,
  simulation: SimulationSpec,
  before: Shown | undefined,
  listener: SimulationListener,
  signal: AbortSignal,
): Promise<void> {
  const began = performance.now();
  const queries: Query[] = [simulation.map, { kind: "people" }];
  let forestsDone = 0;
  const onProgress = (share: number): void => {
    forestsDone += share;
    listener.onProgress(forestsDone / (simulation.repeats * simulation.methods.length));
  };
  const { truth, results } = await showSample(
    simulations,
    simulation,
    before,
    queries,
    { ...listener, onProgress },
    signal,
  );

  const readSample = async (index: number): Promise<Repeats["samples"][number]> => {
    const entries = simulation.methods.map(async ({ id, settings }) => {
      if (index === simulation.shown) return [id, results[id]];
      const forest = { sample: sampleOf(simulation, index), settings };
      return [id, await simulations.evaluate(forest, queries, { signal, priority: 1 + index, onProgress })];
    });
    return Object.fromEntries(await Promise.all(entries));
  };

  // The next sample is queued before this one ends, so that no worker waits.
  const ahead = workerBytes(simulation.sample) < LARGE_SAMPLE_BYTES ? 1 : 0;
  const started: ReturnType<typeof readSample>[] = [];
  const samples: Repeats["samples"] = [];
  while (samples.length < simulation.repeats) {
    while (started.length < Math.min(simulation.repeats, samples.length + 1 + ahead)) {
      started.push(readSample(started.length));
      started.at(-1)!.catch(() => {});
    }
    samples.push(await started[samples.length]);
    signal.throwIfAborted();
    const steady = samples.length >= Math.min(simulation.repeats, STEADY_SAMPLES);
    if (steady || !before || performance.now() - began > STEADY_WAIT_MS) {
      listener.onRepeats({ simulation, truth, samples: [...samples] });
    }
  }
}

async function showSample(
  simulations: SimulationClient,
  simulation: SimulationSpec,
  before: Shown | undefined,
  usualQueries: Query[],
  { onShown, onSharper, onProgress }: SimulationListener,
  signal: AbortSignal,
): Promise<Shown> {
  const sample = sampleOf(simulation, simulation.shown);
  const queries = simulation.test ? [...usualQueries, simulation.test] : usualQueries;
  const sameMap = before && mapKey(before.simulation) === mapKey(simulation);
  const old = Object.entries(sameMap ? before.results : {}).map(([id, result]) => [
    id,
    { ...result, grown: 0 },
  ]);
  const fresh: Shown["results"] = {};
  let truth: Truth | undefined;
  let dots: Dots | undefined;
  let published = false;

  const current = (): Shown => ({
    simulation,
    truth: truth!,
    dots,
    results: { ...Object.fromEntries(old), ...fresh },
  });
  const publish = (rough: boolean = false): void => {
    const ready = truth && (dots || !simulation.dots) && CORE_METHODS.every((id) => fresh[id]);
    if (!ready || signal.aborted) return;
    (published && rough ? onSharper : onShown)(current());
    published = true;
  };
  const place = (id: MethodId, results: RuleResults, grown: number): void => {
    fresh[id] = { ...results, grown };
    publish(grown < 1);
  };

  await Promise.all([
    simulations.truth(sample, queries, signal).then((known) => ((truth = known), publish())),
    simulation.dots &&
      simulations
        .dots(sample, simulation.map.x, simulation.map.y, signal)
        .then((rows) => ((dots = rows), publish())),
    ...simulation.methods.map(async ({ id, settings }) => {
      const onPreview = (rough: RuleResults, grown: number): void => place(id, rough, grown);
      place(
        id,
        await simulations.evaluate({ sample, settings }, queries, { signal, onProgress, onPreview }),
        1,
      );
    }),
  ]);
  return current();
}
