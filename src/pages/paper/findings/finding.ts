import type { Cell, Outcome } from "../../../compute/paper/simulation.ts";
import { meanOfRepeats } from "../../../core/scoring/intervals.ts";
import type { Estimate } from "../../../core/types.ts";

/** One testable part of a claim. Without `holds`, its results are not all computed. */
export type Finding = {
  claim: string;
  holds?: boolean;
  evidence: string;
  /** The claim is about private data. The evidence is from a stand-in, which can neither confirm nor refute it. */
  illustration?: boolean;
};

export type ClaimVerdict =
  "Holds" | "Holds in part" | "Does not hold here" | "Cannot be checked" | "Not computed yet";

export function verdictOf(findings: readonly Finding[]): ClaimVerdict {
  if (findings.some(({ illustration }) => illustration)) return "Cannot be checked";
  if (findings.some(({ holds }) => holds === undefined)) return "Not computed yet";
  if (findings.every(({ holds }) => holds)) return "Holds";
  return findings.some(({ holds }) => holds) ? "Holds in part" : "Does not hold here";
}

export function awaited(claim: string): Finding[] {
  return [{ claim, evidence: "Too few results are stored to judge it." }];
}

/** The outcomes whose cells have these values, in the order of their training sets. */
export function where<O extends Outcome>(outcomes: readonly O[], wanted: Partial<O["cell"]>): O[] {
  const entries = Object.entries(wanted);
  return outcomes
    .filter(({ cell }) => entries.every(([name, value]) => cell[name] === value))
    .toSorted((a, b) => a.cell.set - b.cell.set);
}

/** One number for each training set. */
export type BySet = Map<number, number>;

export function bySet<C extends Cell, R>(
  outcomes: readonly Outcome<C, R>[],
  measure: (result: R) => number,
): BySet {
  return new Map(outcomes.map(({ cell, result }) => [cell.set, measure(result)]));
}

export function meanOfSets(values: BySet): Estimate {
  return meanOfRepeats([...values.values()]);
}

/** The first minus the second, on the training sets that both have. */
export function differences(first: BySet, second: BySet): BySet {
  return new Map(
    [...first].filter(([set]) => second.has(set)).map(([set, value]) => [set, value - second.get(set)!]),
  );
}

export function lead(first: BySet, second: BySet): Estimate {
  return meanOfSets(differences(first, second));
}
