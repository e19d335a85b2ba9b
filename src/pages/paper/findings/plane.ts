import { withMargin } from "../../../charts/format.ts";
import {
  PLANE,
  PLANE_BENCHMARKS,
  PLANE_METHODS,
  type PlaneMethod,
  type PlaneResult,
  roughness,
  TRUE_STRIPS,
  TUNING,
} from "../../../compute/paper/plane.ts";
import { largestAt } from "../../../core/arrays.ts";
import { fixed } from "../../../core/format.ts";
import type { OutcomeOf } from "../../../state/paper/stored.ts";
import { STYLES } from "../methods.ts";
import { meanOfSets, awaited, type BySet, bySet, differences, type Finding, lead, where } from "./finding.ts";

export const SHOWN_SETS = 5;

type Outcomes = readonly OutcomeOf<"plane">[];

export function measured(
  outcomes: Outcomes,
  method: PlaneMethod,
  measure: (result: PlaneResult) => number,
): BySet {
  return bySet(where(outcomes, { method }), measure);
}

function flipCount({ strips }: PlaneResult): number {
  return strips.flatMap(({ flips }) => flips).length;
}

export function truthFindings(): Finding[] {
  const flips = TRUE_STRIPS.flatMap((strip) => strip.flips);
  const { fixed: single, optimal } = PLANE_BENCHMARKS;
  return [
    {
      claim: "The best treatment changes at x1 = 50, and nowhere else.",
      holds: TRUE_STRIPS.every((strip) => strip.flips.join() === "50"),
      evidence: `It changes ${flips.length} times, at x1 = ${[...new Set(flips)].join(", ")}. The rule is worth ${fixed(optimal, 2)}, and either treatment for all ${fixed(single, 2)}.`,
    },
  ];
}

export function smoothnessFindings(outcomes: Outcomes, cts: PlaneMethod): Finding[] {
  const [ours, theirs] = ["ucts" as const, cts].map((method) => measured(outcomes, method, flipCount));
  const extra = differences(theirs, ours);
  if (extra.size < SHOWN_SETS) return awaited("UCTS draws smoother boundaries than CTS.");
  const [left, right] = (["left", "right"] as const).map((side) => {
    const onSide = ({ strips }: PlaneResult): number => roughness(strips)[side];
    return differences(measured(outcomes, cts, onSide), measured(outcomes, "ucts", onSide));
  });
  const smoother = [...extra.values()].map((flips) => flips > 0);
  const shown = smoother.slice(0, SHOWN_SETS).filter(Boolean).length;
  return [
    {
      claim: "UCTS is smoother on average.",
      holds: meanOfSets(extra).low > 0,
      evidence: `Over ${extra.size} training sets its advice flips ${withMargin(meanOfSets(ours))} times, and that of CTS ${withMargin(meanOfSets(theirs))}.`,
    },
    {
      claim: "It is smoother on each of five training sets.",
      holds: shown === SHOWN_SETS,
      evidence: `It has fewer flips on ${shown} of the ${SHOWN_SETS} shown, and on ${smoother.filter(Boolean).length} of all ${extra.size}.`,
    },
    {
      claim: "The gap is widest on the noisy right.",
      holds: meanOfSets(right).low > 0 && lead(right, left).low > 0,
      evidence: `CTS minus UCTS is ${withMargin(meanOfSets(right))} flips on the right, and ${withMargin(meanOfSets(left))} on the left.`,
    },
  ];
}

export function valueFindings(outcomes: Outcomes, cts: PlaneMethod): Finding[] {
  const claim = "UCTS gives up no value for its smoothness.";
  const [ours, theirs] = ["ucts" as const, cts].map((method) =>
    measured(outcomes, method, ({ value }) => value),
  );
  if (differences(ours, theirs).size < 2) return awaited(claim);
  const ahead = lead(ours, theirs);
  return [
    {
      claim,
      holds: ahead.high >= 0,
      evidence: `UCTS is worth ${withMargin(meanOfSets(ours))} and CTS ${withMargin(meanOfSets(theirs))}. On the same training sets, UCTS minus CTS is ${withMargin(ahead)}.`,
    },
  ];
}

export type GridPoint = { method: "ucts" | "cts"; rho: number; minSplit: number; values: BySet };

export const GRID_ROWS = [
  ...TUNING.rhos.map((rho) => ({ method: "ucts" as const, rho })),
  { method: "cts" as const, rho: 1 },
];

export function tuningGrid(outcomes: readonly OutcomeOf<"tuning">[]): GridPoint[][] {
  return GRID_ROWS.map((row) =>
    TUNING.minSplits.map((minSplit, at) => ({
      ...row,
      minSplit,
      values: bySet(where(outcomes, row), ({ values }) => values[at]),
    })),
  );
}

export function isPapersChoice({ method, rho, minSplit }: GridPoint): boolean {
  return minSplit === PLANE.minSplit && (method === "cts" || rho === PLANE.rho);
}

export function bestPoint(grid: GridPoint[][], method: GridPoint["method"]): GridPoint {
  const points = grid.flat().filter((point) => point.method === method);
  return points[largestAt(points.map(({ values }) => meanOfSets(values).value))];
}

export function tuningFindings(grid: GridPoint[][]): Finding[] {
  if (grid.flat().some(({ values }) => values.size < 2)) return awaited("The paper’s settings are the best.");
  const named = ({ method, rho, minSplit }: GridPoint): string =>
    `${method === "ucts" ? `rho ${rho} with ` : ""}min_split ${minSplit}`;
  return grid
    .flat()
    .filter(isPapersChoice)
    .map((choice) => {
      const best = bestPoint(grid, choice.method);
      const gap = lead(best.values, choice.values);
      const worth = `It is worth ${withMargin(meanOfSets(choice.values))}`;
      return {
        claim: `For ${STYLES[choice.method].label}, nothing clearly beats ${named(choice)}.`,
        holds: gap.low <= 0,
        evidence:
          best === choice
            ? `${worth}, the most on the grid.`
            : `${worth}. The best, ${named(best)}, adds ${withMargin(gap)}.`,
      };
    });
}

/**
 * The stored training sets, each replaced by its latest successor once all methods have run on that.
 * So the figures always rest on the same number of sets, and compare the methods on the same ones.
 */
export function latestSets(
  stored: Outcomes,
  fresh: Outcomes,
  stride: number,
): { outcomes: Outcomes; liveSets: number } {
  const complete = (outcomes: Outcomes): [number, Outcomes][] =>
    [...new Set(outcomes.map(({ cell }) => cell.set))]
      .map((set): [number, Outcomes] => [set % stride, outcomes.filter(({ cell }) => cell.set === set)])
      .filter(([, ofSet]) => ofSet.length === PLANE_METHODS.length);
  const live = new Map(complete(fresh));
  return { outcomes: [...new Map([...complete(stored), ...live]).values()].flat(), liveSets: live.size };
}
