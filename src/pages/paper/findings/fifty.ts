import { percentWithMargin } from "../../../charts/format.ts";
import { FIFTY, FIFTY_BENCHMARKS, type FiftyMethod } from "../../../compute/paper/fifty.ts";
import { shareOfGain } from "../../../compute/simulation/true-value.ts";
import { listed, percent, showCount } from "../../../core/format.ts";
import type { OutcomeOf } from "../../../state/paper/stored.ts";
import { SEPARATE_MODELS, STYLES } from "../methods.ts";
import { meanOfSets, awaited, type BySet, bySet, differences, type Finding, lead, where } from "./finding.ts";

const FORESTS = ["ucts", "cts"] as const;
/** The paper claims its lead above this size. */
const LEAD_ABOVE = 4000;
/** Our reading of “almost optimal”. */
const NEARLY_ALL = 0.95;

type Outcomes = readonly OutcomeOf<"fifty">[];

export function shares(outcomes: Outcomes, method: FiftyMethod, perArm: number): BySet {
  return bySet(where(outcomes, { method, perArm }), ({ value }) => shareOfGain(value, FIFTY_BENCHMARKS));
}

export function fiftyFindings(outcomes: Outcomes): Finding[] {
  const at = (method: FiftyMethod, perArm: number): BySet => shares(outcomes, method, perArm);
  const pairs = FIFTY.sizes.flatMap((size) =>
    [...FORESTS, ...SEPARATE_MODELS].map((method) => differences(at("ucts", size), at(method, size))),
  );
  if (pairs.some(({ size }) => size < 2)) return awaited("UCTS and CTS beat separate models.");

  const large = FIFTY.sizes.filter((size) => size > LEAD_ABOVE);
  const largest = large.at(-1)!;
  const top = (method: FiftyMethod): string =>
    `${STYLES[method].label} ${percentWithMargin(meanOfSets(at(method, largest)))}`;
  const comparisons = SEPARATE_MODELS.map((separate) => ({
    name: STYLES[separate].label,
    unbeatenAt: large.filter((size) =>
      FORESTS.some((forest) => lead(at(forest, size), at(separate, size)).low <= 0),
    ),
  }));
  const beaten = comparisons.filter(({ unbeatenAt }) => unbeatenAt.length === 0).map(({ name }) => name);
  const exceptions = comparisons
    .filter(({ unbeatenAt }) => unbeatenAt.length > 0)
    .map(
      ({ name, unbeatenAt }) =>
        `They do not both clearly beat ${name} at ${listed(unbeatenAt.map(showCount))}.`,
    );
  const apart = FIFTY.sizes.filter((size) => {
    const [ucts, cts] = FORESTS.map((forest) => meanOfSets(at(forest, size)));
    return ucts.low > cts.high || cts.low > ucts.high;
  });
  return [
    {
      claim: `Above ${showCount(LEAD_ABOVE)} people per treatment, UCTS and CTS beat all four separate models.`,
      holds: exceptions.length === 0,
      evidence: [
        ...(beaten.length > 0 ? [`Both are clearly ahead of ${listed(beaten)} at every such size.`] : []),
        ...exceptions,
      ].join(" "),
    },
    {
      claim: `At ${showCount(largest)} both are nearly optimal: ${percent(NEARLY_ALL)} of the gain, by our reading.`,
      holds: FORESTS.every((forest) => meanOfSets(at(forest, largest)).value >= NEARLY_ALL),
      evidence: `The shares are ${listed(FORESTS.map(top))}.`,
    },
    {
      claim: "The intervals of UCTS and CTS overlap at every size.",
      holds: apart.length === 0,
      evidence:
        apart.length === 0
          ? `They overlap at all ${FIFTY.sizes.length} sizes.`
          : `They lie apart at ${listed(apart.map(showCount))}.`,
    },
  ];
}

/** The most that the paper's number of trees changed a share of the gain, where both numbers were grown. */
export function largestTreeEffect(outcomes: Outcomes): number {
  const effects = outcomes.map(({ result: { value, valueWithAllTrees = value } }) =>
    Math.abs(shareOfGain(valueWithAllTrees, FIFTY_BENCHMARKS) - shareOfGain(value, FIFTY_BENCHMARKS)),
  );
  return Math.max(0, ...effects);
}
