import type { ForestSpec, RuleSpec } from "../../compute/simulation/specs.ts";
import { indices, mean } from "../../core/arrays.ts";
import type { ForestMethod } from "../../core/forest/settings.ts";
import { type RunContext, Runner } from "../runner.ts";
import { changeSettings } from "../settings/playground-settings.ts";
import type { Settings } from "../settings/settings.ts";
import { ruleSpec, simulationOf } from "./simulation-spec.ts";
import { simulations } from "./simulation.ts";
import { GROUP_SIZES } from "./sweep.ts";

/** Past any sample that the page can show, so that the choice does not flatter the comparison. */
const FIRST_SAMPLE = 100;
const MOST_TREES = 100;
/** Every size is tried on a few samples, and the best of them on more. */
const ROUNDS = [
  { sizes: GROUP_SIZES.length, samples: 5 },
  { sizes: 3, samples: 20 },
];
const TRIALS = 2 * ROUNDS.reduce((sum, { sizes, samples }) => sum + sizes * samples, 0);

/** The `minSplit` at which a forest has the highest true value. Of equals, the largest. */
async function bestGroupSize(
  settings: Settings,
  method: ForestMethod,
  valueOf: (forest: RuleSpec) => Promise<number>,
): Promise<number> {
  const trial = (minSplit: number, sample: number): Promise<number> => {
    const forest = ruleSpec(simulationOf(settings), method, FIRST_SAMPLE + sample) as ForestSpec;
    const ntree = Math.min(MOST_TREES, forest.settings.ntree);
    return valueOf({ ...forest, settings: { ...forest.settings, minSplit, ntree } });
  };
  let ranked = GROUP_SIZES;
  for (const { sizes, samples } of ROUNDS) {
    const entrants = ranked.slice(0, sizes);
    const values: number[][] = [];
    // Sample by sample, as a worker keeps only a few.
    for (const sample of indices(samples))
      values.push(await Promise.all(entrants.map((size) => trial(size, sample))));
    const worth = (size: number): number => mean(values.map((row) => row[entrants.indexOf(size)]));
    ranked = entrants.toSorted((a, b) => worth(b) - worth(a) || b - a);
  }
  return ranked[0];
}

async function runTuning(settings: Settings, { signal, update }: RunContext<object>): Promise<void> {
  let done = 0;
  const valueOf = async (forest: RuleSpec): Promise<number> => {
    const { people } = await simulations.evaluate(forest, [{ kind: "people" }], { signal, priority: 1 });
    update({ progress: ++done / TRIALS });
    return people!.value;
  };
  const [ctsMinSplit, minSplit] = await Promise.all([
    bestGroupSize(settings, "cts", valueOf),
    bestGroupSize(settings, "ucts", valueOf),
  ]);
  signal.throwIfAborted();
  changeSettings({ linked: false, minSplit, ctsMinSplit });
}

/** Finds each forest's own best `minSplit`, and moves the sliders there. */
export const playgroundTuning: Runner<Settings, object> = new Runner(runTuning);
