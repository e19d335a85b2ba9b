import type { EffectMaps } from "../../compute/simulation/bags.ts";
import type { Truth } from "../../compute/simulation/simulator.ts";
import type { Query, RuleSpec } from "../../compute/simulation/specs.ts";
import type { RunContext, RunStatus } from "../runner.ts";
import { mapKey, queriesOf, repeatedQueriesOf, sampleOf, type SimulationSpec } from "./simulation-spec.ts";
import { type Scored, simulations } from "./simulation.ts";

/** A comparison's first picture comes straight after the large maps. */
export const FIRST_PICTURE_PRIORITY = 1;
/** The rest comes after the first screen, and before the sweep. */
export const COMPARISON_PRIORITY = 500;

/** Some rules, to be trained on each of a simulation's samples in place of its own methods. */
export type ComparisonSpec<Rule> = {
  simulation: SimulationSpec;
  rules: (Rule & Pick<RuleSpec, "settings">)[];
  /** Also asks for the margins that each sample gives by itself. */
  margins?: boolean;
};

export type Compared = Scored & { margins?: EffectMaps | null };

/** `shown` and each of `samples` have a result for every rule. */
export type Comparison<Rule> = {
  spec: ComparisonSpec<Rule>;
  truth: Truth;
  shown: Compared[];
  samples: Compared[][];
};

/** A simulation's samples and map, without the options that would start a comparison again for nothing. */
export function samplesOf(simulation: SimulationSpec): SimulationSpec {
  return { ...simulation, methods: [], test: undefined, qini: undefined, dots: false };
}

/** A runner's comparison, if it is wanted and can be drawn beside the results of `simulation`. */
export function comparisonBeside<Rule>(
  { comparison, status }: { comparison?: Comparison<Rule> } & RunStatus,
  simulation: SimulationSpec,
): Comparison<Rule> | undefined {
  const fits = status !== "idle" && comparison && mapKey(comparison.spec.simulation) === mapKey(simulation);
  return fits ? comparison : undefined;
}

/** The shown sample first, and then the others in order. */
export async function runComparison<Rule>(
  spec: ComparisonSpec<Rule>,
  { signal, show, update }: RunContext<{ comparison: Comparison<Rule> }>,
): Promise<void> {
  const { simulation, rules } = spec;
  const onSample = (index: number, queries: Query[], priority: number): Promise<Compared[]> => {
    const options = { signal, priority };
    const sample = sampleOf(simulation, index);
    return Promise.all(
      rules.map(async ({ settings }) => {
        const [results, margins] = await Promise.all([
          simulations.evaluate({ sample, settings }, queries, options),
          spec.margins ? simulations.margins({ sample, settings }, simulation.map, options) : undefined,
        ]);
        return { ...(results as Scored), margins };
      }),
    );
  };
  const [truth, shown] = await Promise.all([
    simulations.truth(simulation.sample, [simulation.map, { kind: "people" }], signal),
    onSample(simulation.shown, queriesOf(simulation), FIRST_PICTURE_PRIORITY),
  ]);
  show({ comparison: { spec, truth, shown, samples: [shown] } });
  const samples: Compared[][] = [];
  while (samples.length < simulation.repeats) {
    samples.push(await onSample(samples.length, repeatedQueriesOf(simulation), COMPARISON_PRIORITY));
    update({
      comparison: { spec, truth, shown, samples: [...samples] },
      progress: samples.length / simulation.repeats,
    });
  }
}
