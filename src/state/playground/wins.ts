import { keyOf } from "../../compute/simulation/cache.ts";
import type { RuleSpec } from "../../compute/simulation/specs.ts";
import { type RunContext, Runner } from "../runner.ts";
import { valueOf } from "../settings/setting-table.ts";
import type { SettingName, Settings } from "../settings/settings.ts";
import { COMPARISON_PRIORITY, FIRST_PICTURE_PRIORITY } from "./comparison.ts";
import { type MethodId, ruleSpec, type SimulationSpec } from "./simulation-spec.ts";
import { simulations } from "./simulation.ts";
import { plainSimulationOf, sweptValues } from "./sweep.ts";

const SIDE = 5;

/** A map costs the square of a sweep, so these keep to the middle of their sliders, and pass through the defaults. */
const CHOSEN_VALUES: Partial<Record<SettingName, number[]>> = {
  minSplit: [20, 40, 80, 160, 320],
  ctsMinSplit: [20, 40, 80, 160, 320],
  perArm: [200, 500, 1000, 2000, 4000],
  effect: [0.2, 0.5, 1, 2, 3],
  noise: [0.2, 0.5, 1, 2, 3],
  outliers: [0, 0.01, 0.02, 0.05, 0.1],
};

export type WinsSpec = {
  axes: { name: SettingName; values: number[] }[];
  sides: MethodId[];
  sampleCount: number;
  /** Row by row, from the lowest values. `change` takes the playground there. */
  cells: { column: number; row: number; change: Partial<Settings>; simulation: SimulationSpec }[];
};

/** For each cell, the first side's true value minus the second's, on each sample that is done. */
export type Wins = { spec: WinsSpec; leads: number[][] };

/** What switches these methods on. */
export function withMethods({ rivals, centre }: Settings, methods: MethodId[]): Partial<Settings> {
  const others = methods.filter((id) => id !== "cts" && id !== "ucts" && id !== "centred");
  return { centre: centre || methods.includes("centred"), rivals: [...new Set([...rivals, ...others])] };
}

export function winsSpecOf(settings: Settings): WinsSpec {
  const axes = ([settings.winsX, valueOf("winsY", settings)] as SettingName[]).map((name) => ({
    name,
    values: CHOSEN_VALUES[name] ?? sweptValues(name, settings, SIDE),
  }));
  const sides = [settings.first, settings.second] as MethodId[];
  const methods = withMethods({ ...settings, rivals: [], centre: false }, sides);
  const [x, y] = axes;
  const cells = y.values.flatMap((up, row) =>
    x.values.map((across, column) => {
      const change = { [x.name]: across, [y.name]: up };
      return { column, row, change, simulation: plainSimulationOf({ ...settings, ...methods, ...change }) };
    }),
  );
  return { axes, sides, sampleCount: settings.repeats, cells };
}

/** The corners, then every other cell, then the rest. After that, each further sample firms up every cell. */
async function runWins(spec: WinsSpec, { signal, show, update }: RunContext<{ wins: Wins }>): Promise<void> {
  const { cells, sides, sampleCount } = spec;
  const leads: number[][] = cells.map(() => []);
  const fineness = ({ column, row }: WinsSpec["cells"][number]): number =>
    [4, 2, 1].findIndex((step) => column % step === 0 && row % step === 0);
  let done = 0;
  for (let sample = 0; sample < sampleCount; sample++) {
    // A method that a setting leaves alone is trained once for all its cells.
    const asked = new Map<string, Promise<number>>();
    const trueValue = (rule: RuleSpec, priority: number): Promise<number> => {
      const key = keyOf(rule);
      if (!asked.has(key)) {
        const results = simulations.evaluate(rule, [{ kind: "people" }], { signal, priority });
        asked.set(
          key,
          results.then(({ people }) => people!.value),
        );
      }
      return asked.get(key)!;
    };
    const fill = async (cell: WinsSpec["cells"][number], at: number): Promise<void> => {
      const later = COMPARISON_PRIORITY + at + (sample === 0 ? fineness(cell) * cells.length : 0);
      const priority = sample === 0 && fineness(cell) === 0 ? FIRST_PICTURE_PRIORITY : later;
      const [first, second] = await Promise.all(
        sides.map((id) => trueValue(ruleSpec(cell.simulation, id, sample), priority)),
      );
      leads[at] = [...leads[at], first - second];
      const wins = { spec, leads: [...leads] };
      if (done++ === 0) show({ wins });
      else update({ wins, progress: done / (cells.length * sampleCount) });
    };
    await Promise.all(cells.map(fill));
  }
}

export const playgroundWins: Runner<WinsSpec, { wins: Wins }> = new Runner(runWins);
