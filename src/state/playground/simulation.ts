import type { Truth } from "../../compute/simulation/simulator.ts";
import type { RuleResults } from "../../compute/simulation/results.ts";
import type { Dots } from "../../compute/simulation/sample.ts";
import { SimulationClient, workerBytes } from "../../workers/simulation-client.ts";
import { createPool, workerCount } from "../../workers/pool.ts";
import { setNotice } from "../notices.ts";
import { type RunContext, Runner } from "../runner.ts";
import { meanOfRepeats } from "../../core/scoring/intervals.ts";
import type { Estimate } from "../../core/types.ts";
import {
  mapKey,
  type MethodId,
  queriesOf,
  repeatedQueriesOf,
  sampleOf,
  type SimulationSpec,
} from "./simulation-spec.ts";
import { type Benchmarks, shareOfGain } from "../../compute/simulation/true-value.ts";

/** Bands from fewer samples than this would jump, so the old ones stay until these are in, or time is up. */
const STEADY_SAMPLES = 3;
const STEADY_WAIT_MS = 800;
/** Above this, a worker holds one sample at a time. */
const LARGE_SAMPLE_BYTES = 16 * 2 ** 20;
/** The forests that are always there, and that a new picture waits for. */
const CORE_METHODS: MethodId[] = ["cts", "ucts"];
/** A possible gain under this share of the value is rounding. */
const NO_GAIN = 1e-9;

/** A method on the shown sample, with the share of its trees that is in. */
export type MethodResults = RuleResults & { grown: number };

/** The large maps. A method has no results until its first trees are in. */
export type Shown = {
  simulation: SimulationSpec;
  truth: Truth;
  results: Partial<Record<MethodId, MethodResults>>;
  dots?: Dots;
};

/** A rule with its map and its true score. */
export type Scored = RuleResults & Required<Pick<RuleResults, "map" | "people">>;

/** The finished samples, from the first on, each with results for every method. */
export type Repeats = {
  simulation: SimulationSpec;
  truth: Truth;
  samples: Record<MethodId, Scored>[];
};

type Results = { shown: Shown; repeats: Repeats };

/** The workers and the memory that every simulation on the site shares. */
export const simulations: SimulationClient = new SimulationClient(
  createPool("simulation", workerCount(), () =>
    setNotice("worker", "A background worker stopped, and a new one has taken over its work."),
  ),
);

export const playgroundSimulation: Runner<SimulationSpec, Results> = new Runner(runSimulation);

/** The shown sample first, rough and then sharp, and after it the repeats. */
async function runSimulation(simulation: SimulationSpec, context: RunContext<Results>): Promise<void> {
  const { signal, before, update } = context;
  simulations.pool.resize(workerCount(workerBytes(simulation.sample)));
  const began = performance.now();
  const queries = repeatedQueriesOf(simulation);
  let forestsDone = 0;
  const onProgress = (share: number): void => {
    forestsDone += share;
    update({ progress: forestsDone / (simulation.repeats * simulation.methods.length) });
  };
  const { truth, results } = await showSample(simulation, context, onProgress);

  const evaluateSample = async (index: number): Promise<Repeats["samples"][number]> => {
    const entries = simulation.methods.map(async ({ id, settings }) => {
      if (index === simulation.shown) return [id, results[id]];
      const forest = { sample: sampleOf(simulation, index), settings };
      return [id, await simulations.evaluate(forest, queries, { signal, priority: 1 + index, onProgress })];
    });
    return Object.fromEntries(await Promise.all(entries));
  };

  // The next sample is queued before this one ends, so that no worker waits.
  const ahead = workerBytes(simulation.sample) < LARGE_SAMPLE_BYTES ? 1 : 0;
  const started: ReturnType<typeof evaluateSample>[] = [];
  const samples: Repeats["samples"] = [];
  while (samples.length < simulation.repeats) {
    while (started.length < Math.min(simulation.repeats, samples.length + 1 + ahead)) {
      started.push(evaluateSample(started.length));
      started.at(-1)!.catch(() => {});
    }
    samples.push(await started[samples.length]);
    signal.throwIfAborted();
    const steady = samples.length >= Math.min(simulation.repeats, STEADY_SAMPLES);
    if (steady || !before.shown || performance.now() - began > STEADY_WAIT_MS) {
      update({ repeats: { simulation, truth, samples: [...samples] } });
    }
  }
}

async function showSample(
  simulation: SimulationSpec,
  { signal, before: { shown: before }, show, update }: RunContext<Results>,
  onProgress: (share: number) => void,
): Promise<Shown> {
  const sample = sampleOf(simulation, simulation.shown);
  const queries = queriesOf(simulation);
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
    // A rough picture that only improves on one already shown can wait for other news.
    (published && rough ? update : show)({ shown: current() });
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
      const options = { signal, onProgress, onPreview };
      place(id, await simulations.evaluate({ sample, settings }, queries, options), 1);
    }),
  ]);
  return current();
}

/** `shareOfGain` is absent where one arm is best everywhere. */
export type GainScale = Benchmarks & { shareOfGain?: (value: number) => number };

export function gainScaleOf({ armValues, people }: Truth): GainScale {
  const fixed = Math.max(...armValues);
  const optimal = people!.value;
  if (optimal - fixed <= NO_GAIN * Math.abs(optimal)) return { fixed, optimal };
  return { fixed, optimal, shareOfGain: (value) => shareOfGain(value, { fixed, optimal }) };
}

/** The mean of some figure over the samples, with its 95% interval. */
export function overSamples(
  { samples }: Repeats,
  figure: (sample: Repeats["samples"][number]) => number,
): Estimate {
  return meanOfRepeats(samples.map(figure));
}

export function methodIds({ simulation }: Pick<Repeats, "simulation">): MethodId[] {
  return simulation.methods.map(({ id }) => id);
}
