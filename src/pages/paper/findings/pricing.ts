import { euros } from "../../../charts/format.ts";
import {
  PRICING,
  type PricingMethod,
  type PricingResult,
  SEVEN_METHODS,
} from "../../../compute/paper/pricing.ts";
import { largestAt } from "../../../core/arrays.ts";
import { listed, signed } from "../../../core/format.ts";
import type { OutcomeOf } from "../../../state/paper/stored.ts";
import { SEPARATE_MODELS, STYLES } from "../methods.ts";
import { awaited, type Finding } from "./finding.ts";

export type Results = Partial<Record<PricingMethod, PricingResult>>;

export function byMethod(outcomes: readonly OutcomeOf<"pricing">[]): Results {
  return Object.fromEntries(outcomes.map(({ cell, result }) => [cell.method, result]));
}

/** The rise in true revenue over the usual price. */
export function rise({ value, fixed: [usual] }: PricingResult): string {
  return `${signed(100 * (value / usual - 1), 1)}%`;
}

function highest(
  methods: readonly PricingMethod[],
  measure: (method: PricingMethod) => number,
): PricingMethod {
  return methods[largestAt(methods.map(measure))];
}

export function revenueFindings(results: Results): Finding[] {
  if (SEVEN_METHODS.some((method) => !results[method])) return awaited("UCTS earns the most.");
  const revenue = (method: PricingMethod): number => results[method]!.value;
  const told = (method: PricingMethod): string =>
    `${STYLES[method].label} earns ${euros(revenue(method), 3)} (${rise(results[method]!)})`;
  const other = highest(SEVEN_METHODS.slice(1), revenue);
  const separate = highest(SEPARATE_MODELS, revenue);
  const beaten = SEPARATE_MODELS.filter((method) => revenue("ucts") > revenue(method));
  return [
    {
      claim: "UCTS earns the most of the seven methods.",
      holds: revenue("ucts") > revenue(other),
      illustration: true,
      evidence: `${told("ucts")}. The best of the others, ${told(other).replace(" earns", ", earns")}.`,
    },
    {
      claim: "UCTS earns more than every separate model.",
      holds: beaten.length === SEPARATE_MODELS.length,
      illustration: true,
      evidence: `It is ahead of ${beaten.length} of the ${SEPARATE_MODELS.length}. The best of them, ${told(separate).replace(" earns", ", earns")}; the paper’s best gained 7%.`,
    },
  ];
}

export function curveFindings(results: Results): Finding[] {
  const claim = "The curve of UCTS is the highest at every share.";
  if (SEVEN_METHODS.some((method) => !results[method])) return awaited(claim);
  // Every curve starts at the same point, so share 0 is no contest.
  const leaders = Array.from({ length: 100 / PRICING.curveStep }, (_, step) =>
    highest(SEVEN_METHODS, (method) => results[method]!.curve.value[step + 1]),
  );
  const wins = (method: PricingMethod): number => leaders.filter((leader) => leader === method).length;
  const others = SEVEN_METHODS.slice(1)
    .filter(wins)
    .map((method) => `${STYLES[method].label} at ${wins(method)}`);
  return [
    {
      claim,
      holds: others.length === 0,
      illustration: true,
      evidence: `By the truth, of ${leaders.length} shares, ${listed([`UCTS is highest at ${wins("ucts")}`, ...others])}.`,
    },
  ];
}
