import type { ForestMethod } from "../../core/forest/settings.ts";
import type { TreeSpec } from "../../compute/teaching/inspector.ts";
import type { Votes } from "../../compute/simulation/votes.ts";
import type { Truth } from "../../compute/simulation/simulator.ts";
import type { RuleResults } from "../../compute/simulation/results.ts";
import type { ForestSpec, Point } from "../../compute/simulation/specs.ts";
import { Cache, keyOf } from "../../compute/simulation/cache.ts";
import type { Pool } from "../../workers/pool.ts";
import type { SimulationClient } from "../../workers/simulation-client.ts";
import type { TeachingJobs } from "../../compute/teaching/jobs.ts";
import { effectArm, type MethodId, queriesOf, ruleSpec, sampleOf, simulationOf } from "./simulation-spec.ts";
import type { Settings } from "../settings/settings.ts";

type Output<Name extends keyof TeachingJobs> = Awaited<ReturnType<TeachingJobs[Name]>>;

/** A control that returns to an earlier value finds its answers here. Most of them are a few numbers. */
const answers = new Cache<unknown>(10_000);
/** A large answer takes the room of this many small ones. */
const LARGE_SIZE = 100;
const LARGE: readonly (keyof TeachingJobs)[] = [
  "treeOutline",
  "nodeGains",
  "outlierInfluence",
  "targetings",
  "learnerMap",
];

/** The playground's forest for these settings, on its shown sample or on another of its repeats. */
export function forestSpec(
  settings: Settings,
  method: ForestMethod,
  sample: number = settings.sample - 1,
): ForestSpec {
  return ruleSpec(simulationOf(settings), method, sample) as ForestSpec;
}

export function repeatedSpecs(settings: Settings, method: ForestMethod): ForestSpec[] {
  return Array.from({ length: settings.repeats }, (_, sample) => forestSpec(settings, method, sample));
}

/** The tree that the settings pick. In a forest with fewer trees, the last. */
export function treeSpec(settings: Settings): TreeSpec {
  const { x, y } = simulationOf(settings).map;
  const forest = forestSpec(settings, settings.forest);
  return { ...forest, index: Math.min(settings.tree, forest.settings.ntree) - 1, x, y };
}

/** The picked point, or until there is one, a place towards the top right of the map. */
export function pointOf(settings: Settings): Point {
  const { x, y } = simulationOf(settings).map;
  return { x, y, u: settings.pointX ?? 0.8, v: settings.pointY ?? 0.8 };
}

/** The person who becomes an outlier got the treatment that the playground compares with the control. */
export function outlierArguments(settings: Settings): Parameters<TeachingJobs["outlierInfluence"]> {
  const forests = [forestSpec(settings, "cts"), forestSpec(settings, "ucts")];
  const target = { ...pointOf(settings), arm: comparedArm(settings) };
  return [forests[0].sample, forests.map((forest) => forest.settings), target, settings.pull];
}

export function comparedArm(settings: Settings): number {
  return effectArm(settings, simulationOf(settings));
}

/** Everything that a lesson or the inspector can ask of the workers, for one run. */
export class Workers {
  private readonly simulations: SimulationClient;
  private readonly pool: Pool<TeachingJobs>;
  private readonly signal: AbortSignal;
  private readonly onProgress: (share: number) => void;
  private asked: number = 0;
  private answered: number = 0;

  constructor(
    simulations: SimulationClient,
    pool: Pool<TeachingJobs>,
    signal: AbortSignal,
    onProgress: (share: number) => void,
  ) {
    this.simulations = simulations;
    this.pool = pool;
    this.signal = signal;
    this.onProgress = onProgress;
  }

  truth(settings: Settings): Promise<Truth> {
    const simulation = simulationOf(settings);
    return this.counted(
      this.simulations.truth(sampleOf(simulation, simulation.shown), queriesOf(simulation), this.signal),
    );
  }

  /** What the playground shows of a method under these settings. */
  evaluate(settings: Settings, method: MethodId): Promise<RuleResults> {
    const simulation = simulationOf(settings);
    const spec = ruleSpec(simulation, method, simulation.shown);
    return this.counted(this.simulations.evaluate(spec, queriesOf(simulation), { signal: this.signal }));
  }

  votes(forest: ForestSpec, point: Point): Promise<Votes> {
    return this.counted(this.simulations.votes(forest, point, this.signal));
  }

  async ask<Name extends keyof TeachingJobs>(
    name: Name,
    ...args: Parameters<TeachingJobs[Name]>
  ): Promise<Output<Name>> {
    const key = keyOf(name, args);
    const large = LARGE.includes(name);
    const call = (api: unknown): Promise<unknown> =>
      (api as Record<Name, (...given: unknown[]) => Promise<unknown>>)[name](...args);
    // Questions about one tree go to the worker that has its sample.
    const options = { signal: this.signal, affinity: large ? "inspector" : undefined };
    const answer = answers.get(key) ?? (await this.counted(this.pool.run(call, options)));
    return answers.set(key, answer, large ? LARGE_SIZE : 1) as Output<Name>;
  }

  private async counted<T>(work: Promise<T>): Promise<T> {
    this.asked++;
    const value = await work;
    this.onProgress(++this.answered / this.asked);
    return value;
  }
}
