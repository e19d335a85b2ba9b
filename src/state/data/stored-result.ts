/** Reads the answer and the opened model that the browser has kept, whichever release wrote them. */
import type { Review } from "../../core/analysis/setup/review.ts";
import type { Warning } from "../../core/analysis/setup/setup.ts";
import type { Evidence } from "../../compute/data/file-analysis.ts";
import type { OpenedModel, Result } from "./work.ts";

/** Raise it when `Result` changes, and migrate the version before. */
export const RESULT_VERSION = 2;

type Versioned<T> = { version: number; value?: T } | undefined;

type ResultV1 = Omit<
  Result,
  "answer" | "review" | "design" | "setup" | "verdict" | "best" | "gain" | "effects" | "warnings"
> & {
  rowCount: number;
  answer: Omit<Evidence, "folds"> & {
    foundGain: boolean;
    folds: (Evidence["folds"][number] & { singleArm: number })[];
  };
  review: Omit<Review, "warnings" | "openColumns" | "times"> & {
    warnings: { kind: Warning["kind"]; text: string }[];
  };
};

export function readStoredResult(stored: unknown): Result | undefined {
  const { version, value } = (stored as Versioned<unknown>) ?? {};
  if (version === 1 && value) return fromVersion1(value as ResultV1);
  return version === RESULT_VERSION ? (value as Result | undefined) : undefined;
}

/** An opened model has the same form in every version. */
export function readStoredModel(stored: unknown): OpenedModel | undefined {
  const entry = stored as Versioned<OpenedModel>;
  return entry && entry.version <= RESULT_VERSION ? entry.value : undefined;
}

/** Keeps every number, and draws the conclusion that was drawn from them then. */
function fromVersion1({ rowCount, answer, review, key, ...rest }: ResultV1): Result {
  const { arms, goal, costs } = review.setup;
  const sign = goal === "max" ? 1 : -1;
  const votes = (arm: number): number => answer.folds.filter(({ singleArm }) => singleArm === arm).length;
  const [best] = answer.folds.map(({ singleArm }) => singleArm).toSorted((a, b) => votes(b) - votes(a));
  const lead = answer.arms[best].overControl;
  const beatsControl = sign > 0 ? lead.low > 0 : lead.high < 0;
  const costOf = (arm: string): number => (Object.hasOwn(costs, arm) ? costs[arm] : 0);
  const warnings = review.warnings.map(({ kind, text }) => ({ kind, message: text }));
  return {
    ...rest,
    isLegacy: true,
    // No method was chosen, and no column was open.
    key: JSON.stringify([...JSON.parse(key), null, []]),
    verdict: answer.foundGain ? "personalise" : beatsControl ? "one-for-all" : "nothing-found",
    best: arms[best],
    gain: answer.gain,
    effects: arms.slice(1).map((arm, at) => {
      const { value, low, high } = answer.arms[at + 1].overControl;
      const cost = sign * (costOf(arm) - costOf(arms[0]));
      return { arm, value: value + cost, low: low + cost, high: high + cost };
    }),
    warnings,
    answer,
    setup: review.setup,
    design: { people: rowCount },
    review: { ...review, warnings, openColumns: [], times: [] },
  };
}
