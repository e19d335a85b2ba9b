import { mean } from "../../core/arrays.ts";
import { CURVE_STEPS, type CurvePoint, upliftCurve } from "../../core/scoring/curve.ts";
import { HeldOutScorer } from "../../core/scoring/held-out.ts";
import { advise, objectiveOf } from "../../core/scoring/objective.ts";
import { rankByUplift, type Rule } from "../../core/scoring/ranking.ts";
import type { QueryPoints } from "./query-points.ts";
import type { Query } from "./specs.ts";

/** A rule on a map: each cell's advised arm, and each arm's expected response. */
export type RuleMap = { width: number; height: number; best: Uint8Array; response: Float32Array[] };

/** A rule over the population, scored by the truth. */
export type TrueScore = {
  value: number;
  /** What the rule itself expects of its advice. */
  promised: number;
  /** The true value when the top 0%, 1%, …, 100% get their advised arm. */
  curve: Float64Array;
  /** The least predicted uplift among those top shares. */
  cutoffs: Float64Array;
};

export type TestScore = { curve: CurvePoint[] };

export type RuleResults = { map?: RuleMap; people?: TrueScore; test?: TestScore };

/** What a query shows of the rule that expects `response` on its rows. */
export function evaluate(
  kind: Query["kind"],
  points: QueryPoints,
  response: Float64Array[],
  tieGap: number,
): RuleResults {
  const objective = objectiveOf(response.map((_, arm) => String(arm)));
  const best = advise(response, objective, tieGap);
  if (kind === "map") {
    const { x, y } = points.grid!;
    const compact = response.map((arm) => new Float32Array(arm));
    return { map: { width: x.values.length, height: y.values.length, best, response: compact } };
  }
  const rule = { response, best };
  if (kind === "test")
    return { test: { curve: new HeldOutScorer(points.outcomes!, objective, "adjusted").curve(rule, 0) } };

  const truth = points.truth();
  const delivered = ofAdvice({ response: truth, best });
  const promised = ofAdvice(rule);
  const ranking = rankByUplift(rule, objective, 0);
  const cutoffs = Float64Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
    const row = ranking.order[Math.ceil((step * best.length) / CURVE_STEPS) - 1];
    return step === 0 ? Infinity : promised[row] - response[0][row];
  });
  const curve = Float64Array.from(upliftCurve(ranking, delivered, truth[0]), ({ value }) => value);
  return { people: { value: mean(delivered), promised: mean(promised), curve, cutoffs } };
}

function ofAdvice({ response, best }: Rule): Float64Array {
  return response[0].map((_, row) => response[best[row]][row]);
}

export function resultBytes({ map }: RuleResults): number {
  const curveBytes = 10_000;
  return map ? map.best.length * (1 + 4 * map.response.length) : curveBytes;
}
