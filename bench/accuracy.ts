// Holds the forests to figures from an independent implementation, and measures what "fast" and centring do.
import { withMargin } from "../src/charts/format.ts";
import { mean } from "../src/core/arrays.ts";
import {
  fit,
  type FitOptions,
  predict,
  type Prediction,
  type Scenario,
  simulate,
  type Table,
  truth,
} from "../src/core/index.ts";
import { SCENARIO_NAMES } from "../src/core/scenarios/catalogue.ts";
import { meanOfRepeats } from "../src/core/scoring/intervals.ts";
import { printTable, runSections } from "./report.ts";

const TEST_SEED = 1_000_000;
const STEPS = 200;
const LEVELS = ["A", "B", "C"];

type Figure = [value: number, margin: number];

/** True value, optimism, flips, and flips above x1 = 50, over 50 training sets with x2 coded as a number. */
const REFERENCE: [FitOptions, ...Figure[]][] = [
  [{ method: "ucts", minSplit: 40 }, [25.83, 0.05], [0.7, 0.11], [8.6, 0.6], [5.5, 0.5]],
  [{ method: "ucts", minSplit: 80 }, [25.92, 0.06], [0.28, 0.12], [5.0, 0.6], [2.4, 0.4]],
  [{ method: "ucts", minSplit: 160 }, [25.73, 0.08], [0.14, 0.12], [3.1, 0.4], [1.1, 0.3]],
  [{ method: "cts", minSplit: 40 }, [25.69, 0.04], [0.85, 0.11], [16.9, 1.1], [11.1, 0.8]],
  [{ method: "cts", minSplit: 80 }, [25.77, 0.06], [0.5, 0.12], [9.2, 0.9], [6.2, 0.7]],
  [{ method: "cts", minSplit: 160 }, [25.79, 0.07], [0.25, 0.12], [6.0, 0.7], [3.2, 0.6]],
  [{ method: "cts", minSplit: 80, leaves: "inherited" }, [25.39, 0.07], [7.28, 0.29], [5.3, 0.8], [1.1, 0.3]],
];

function verdict(holds: boolean): string {
  if (!holds) process.exitCode = 1;
  return holds ? "holds" : "FAILS";
}

function overSets<T>(count: number, measure: (seed: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => measure(index + 1));
}

function valueOf(best: ArrayLike<number>, { response }: Prediction): number {
  return mean(Array.from(best, (arm, row) => response[arm][row]));
}

function summary(values: number[]): string {
  return withMargin(meanOfRepeats(values));
}

/** The four figures of the reference, for each of 50 training sets. */
function figures2d(options: FitOptions, code: (table: Table) => Table): number[][] {
  const x1 = LEVELS.flatMap(() => Array.from({ length: STEPS }, (_, step) => (100 * (step + 0.5)) / STEPS));
  const grid = { x1, x2: x1.map((_, row) => LEVELS[Math.floor(row / STEPS)]) };
  const known = truth("2d", grid);
  const sets = overSets(50, (seed) => {
    const rule = predict(fit(code(simulate("2d", { perArm: 1000, seed })), { ...options, seed }), code(grid));
    const flips = x1.filter((_, row) => row % STEPS > 0 && rule.best[row] !== rule.best[row - 1]);
    const value = valueOf(rule.best, known);
    return [value, valueOf(rule.best, rule) - value, flips.length, flips.filter((x) => x > 50.5).length];
  });
  return sets[0].map((_, figure) => sets.map((set) => set[figure]));
}

function reference(): void {
  const asNumber = (table: Table): Table => ({
    ...table,
    x2: Array.from(table.x2, (level) => LEVELS.indexOf(level as string)),
  });
  const rows = REFERENCE.map(([options, ...expected]) => {
    const ours = figures2d(options, asNumber).map(meanOfRepeats);
    const agree = expected.every(
      ([value, margin], at) =>
        Math.abs(ours[at].value - value) <= 2 * Math.hypot(margin, ours[at].high - ours[at].value),
    );
    const cells = expected.map(([value, margin], at) => `${withMargin(ours[at])} (${value} ± ${margin})`);
    return [Object.values(options).join(" "), ...cells, verdict(agree)];
  });
  printTable(
    "2d: ours (and the reference)",
    ["Forest", "True value", "Optimism", "Flips", "Flips above 50", "Agreement"],
    rows,
  );

  const [values, optimisms] = figures2d({}, (table) => table);
  const row = [summary(values), summary(optimisms), verdict(mean(values) >= 25.8 && mean(optimisms) < 0.6)];
  printTable(
    "2d: UCTS at the defaults, x2 as a category",
    ["True value", "Optimism", "At least 25.8, under 0.6"],
    [row],
  );
}

/** Scores a training set and settings by true value, and by share of the gain, on fresh people. */
function judge(scenario: Scenario): {
  value: (table: Table, options: FitOptions) => number;
  share: (value: number) => number;
} {
  const people = simulate(scenario, { perArm: 2500, seed: TEST_SEED });
  const known = truth(scenario, people);
  const fixed = Math.max(...known.response.map(mean));
  return {
    value: (table, options) => valueOf(predict(fit(table, { ntree: 100, ...options }), people).best, known),
    share: (value) => (value - fixed) / (valueOf(known.best, known) - fixed),
  };
}

function fast(): void {
  const { value, share } = judge("50d");
  const rows = [
    [2000, 50],
    [4000, 100],
  ].map(([perArm, minSplit]) => {
    const [exact, binned] = (["exact", "fast"] as const).map((splits) =>
      overSets(5, (seed) => share(value(simulate("50d", { perArm, seed }), { minSplit, splits, seed }))),
    );
    const lost = exact.map((each, set) => each - binned[set]);
    return [
      `${perArm}`,
      `${minSplit}`,
      summary(exact),
      summary(binned),
      summary(lost),
      verdict(mean(exact) >= 0.8 && mean(lost) <= 0.02),
    ];
  });
  printTable(
    "50d: UCTS’s share of the gain, 5 training sets",
    ["Rows an arm", "minSplit", "Exact", "Fast", "Lost by fast", "At least 0.8, at most 0.02"],
    rows,
  );
}

function centring(): void {
  const { value, share } = judge("50d");
  const rows = [
    [500, 25],
    [2000, 50],
  ].map(([perArm, minSplit]) => {
    const [plain, centred, ceiling] = [
      [1, 0],
      [1, 1],
      [0, 0],
    ].map(([shared, centre]) =>
      overSets(20, (seed) =>
        share(value(simulate("50d", { perArm, seed, shared }), { minSplit, seed, centre: centre === 1 })),
      ),
    );
    const wonBack = (better: number[]): number => (mean(better) - mean(plain)) / (1 - mean(plain));
    const shares = [plain, centred, ceiling].map(summary);
    return [
      `${perArm}`,
      `${minSplit}`,
      ...shares,
      `${wonBack(centred).toFixed(2)} (${wonBack(ceiling).toFixed(2)})`,
      verdict(wonBack(centred) >= 0.2),
    ];
  });
  printTable(
    "50d: share of the gain, 20 training sets",
    ["Rows an arm", "minSplit", "UCTS", "Centred", "True f removed", "Won back (ceiling)", "At least 0.2"],
    rows,
  );

  const others = SCENARIO_NAMES.filter((scenario) => scenario !== "50d").map((scenario) => {
    const scorer = judge(scenario);
    const changes = overSets(20, (seed) => {
      const table = simulate(scenario, { perArm: 1000, seed });
      return scorer.value(table, { seed, centre: true }) - scorer.value(table, { seed });
    });
    return [scenario, summary(changes), verdict(meanOfRepeats(changes).high >= -1e-12)];
  });
  printTable(
    "True value added by centring, 20 training sets",
    ["Scenario", "Change", "No worse, within noise"],
    others,
  );
}

await runSections({ reference, fast, centring });
