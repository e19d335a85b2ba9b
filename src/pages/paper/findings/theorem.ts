import {
  CONSISTENCY,
  type ConsistencyResult,
  grownMinSplit,
  LEAVES,
  type LeavesCell,
} from "../../../compute/paper/consistency.ts";
import { massFloor, type Regularity, sideCeiling } from "../../../compute/paper/lemmas.ts";
import { fixed, percent, showCount } from "../../../core/format.ts";
import type { Estimate } from "../../../core/types.ts";
import type { OutcomeOf } from "../../../state/paper/stored.ts";
import { meanOfSets, awaited, bySet, type Finding, where } from "./finding.ts";

export const MODELS = ["tree", "forest"] as const;
/** Places in a result's list of errors. */
export const MEASURES = [0, 1, 2];

type Outcomes = readonly OutcomeOf<"consistency">[];

/** k/n → 0 needs a power below 1, and ln n / k → 0 a power above 0. */
export function meetsAssumption(power: number): boolean {
  return power > 0 && power < 1;
}

export function errorCurve(
  outcomes: Outcomes,
  power: number,
  model: keyof ConsistencyResult,
  measure: number,
): (Estimate & { at: number })[] {
  return CONSISTENCY.sizes.flatMap((perArm) => {
    const errors = bySet(where(outcomes, { power, perArm }), (result) => result[model][measure]);
    return errors.size > 0 ? [{ at: perArm, ...meanOfSets(errors) }] : [];
  });
}

/** How many times smaller the last value is than the first. */
export function fall(curve: readonly Estimate[]): number {
  return curve[0].value / curve.at(-1)!.value;
}

export function fold(factor: number): string {
  return `${fixed(factor, factor < 10 ? 1 : 0)}-fold`;
}

export function theoremFindings(outcomes: Outcomes): Finding[] {
  const { sizes, powers } = CONSISTENCY;
  if (powers.some((power) => errorCurve(outcomes, power, "tree", 0).length < sizes.length))
    return awaited("The errors fall as n grows.");
  return MODELS.map((model) => {
    const curves = powers
      .filter(meetsAssumption)
      .flatMap((power) => MEASURES.map((measure) => errorCurve(outcomes, power, model, measure)));
    const falling = curves.filter((curve) =>
      curve.slice(1).every(({ value }, before) => value < curve[before].value),
    );
    const falls = curves.map(fall);
    return {
      claim: `Where the assumptions are met, the errors of ${model === "tree" ? "a single tree" : "the forest"} keep falling.`,
      holds: falling.length === curves.length,
      evidence: `${falling.length} of ${curves.length} curves fall at every step. From ${showCount(sizes[0])} to ${showCount(sizes.at(-1)!)} people they fall between ${fold(Math.min(...falls))} and ${fold(Math.max(...falls))}.`,
    };
  });
}

export function regularityOf({ perArm, power, alpha, pi }: Omit<LeavesCell, "set">): Regularity {
  // Two treatments, and two features.
  return { n: 2 * perArm * LEAVES.rho, k: alpha * grownMinSplit(perArm, power), alpha, pi, d: 2 };
}

export function lemmaFindings(errors: Outcomes, leaves: readonly OutcomeOf<"leaves">[]): Finding[] {
  if (errors.length === 0 || leaves.length === 0) return awaited("The lemmas’ bounds are never broken.");
  const ratios = errors.flatMap(({ result }) =>
    MODELS.map((model) => {
      const [regret, ...arms] = result[model];
      return regret / (2 * arms.reduce((sum, error) => sum + error));
    }),
  );
  const bounded = (
    claim: string,
    bound: typeof massFloor,
    kept: (leaf: OutcomeOf<"leaves">["result"], limit: number) => boolean,
  ): Finding => {
    const tests = leaves.flatMap(({ cell, result }) => {
      const limit = bound(regularityOf(cell), LEAVES.confidence);
      return limit === undefined ? [] : [kept(result, limit)];
    });
    const broken = tests.filter((passed) => !passed).length;
    const spoken = `says something in ${tests.length} of the ${leaves.length} settings run, and is broken in ${broken || "none"}`;
    return {
      claim,
      holds: broken === 0,
      evidence: `At ${percent(LEAVES.confidence)} confidence it ${tests.length > 0 ? spoken : `says nothing in any of the ${leaves.length} settings run`}.`,
    };
  };
  return [
    {
      claim: "Lemma 1: small errors force a small regret.",
      holds: Math.max(...ratios) <= 1,
      evidence: `In ${showCount(ratios.length)} measurements the squared regret is at most ${percent(Math.max(...ratios))} of a bound that arithmetic guarantees.`,
    },
    bounded("Lemma 2: a leaf is not too light.", massFloor, ({ lowMass }, floor) => lowMass >= floor),
    bounded("Lemma 3: a leaf is not too wide.", sideCeiling, ({ highSide }, ceiling) => highSide <= ceiling),
  ];
}
