import type { Truth } from "../../compute/simulation/simulator.ts";
import type { Query, RuleSpec } from "../../compute/simulation/specs.ts";
import type { RunContext } from "../runner.ts";
import { sampleOf, type SimulationSpec } from "./simulation-spec.ts";
import { type Scored, simulations } from "./simulation.ts";

/** After the first screen, and before the sweep. */
export const COMPARISON_PRIORITY = 500;

/** Some rules, to be trained on each of a simulation's samples in place of its own methods. */
export type ComparisonSpec<Rule> = {
  simulation: SimulationSpec;
  rules: (Rule & Pick<RuleSpec, "settings">)[];
};

/** `shown` and each of `samples` have a result for every rule. */
export type Comparison<Rule> = {
  spec: ComparisonSpec<Rule>;
  truth: Truth;
  shown: Scored[];
  samples: Scored[][];
};

/** The shown sample first, and then the others in order. */
export async function runComparison<Rule>(
  spec: ComparisonSpec<Rule>,
  { signal, show, update }: RunContext<{ comparison: Comparison<Rule> }>,
): Promise<void> {
  const { simulation, rules } = spec;
  const queries: Query[] = [simulation.map, { kind: "people" }];
  const onSample = (index: number): Promise<Scored[]> => {
    const options = { signal, priority: COMPARISON_PRIORITY };
    const sample = sampleOf(simulation, index);
    return Promise.all(
      rules.map(
        ({ settings }) => simulations.evaluate({ sample, settings }, queries, options) as Promise<Scored>,
      ),
    );
  };
  const [truth, shown] = await Promise.all([
    simulations.truth(simulation.sample, queries, signal),
    onSample(simulation.shown),
  ]);
  show({ comparison: { spec, truth, shown, samples: [shown] } });
  const samples: Scored[][] = [];
  while (samples.length < simulation.repeats) {
    samples.push(await onSample(samples.length));
    update({
      comparison: { spec, truth, shown, samples: [...samples] },
      progress: samples.length / simulation.repeats,
    });
  }
}
