import { mean } from "../arrays.ts";
import type { MethodName } from "../methods/catalogue.ts";
import type { Kept, Model } from "../methods/model.ts";
import { CURVE_SHARES, type CurvePoint } from "../scoring/curve.ts";
import { around } from "../scoring/intervals.ts";
import { rankByUplift, type Ranking, type Rule } from "../scoring/ranking.ts";
import type { Estimate } from "../types.ts";
import type { ArmComparison } from "./effects.ts";
import {
  type Advice,
  FoldScorer,
  joined,
  scoreDifference,
  onBoth,
  type OnRows,
  type Scores,
} from "./fold-scorer.ts";
import type { PreparedExperiment } from "./prepare.ts";
import { type Decile, measureRanking, type RankingMeasures, upliftByDecile } from "./ranking.ts";
import type { SimpleRule } from "../methods/simple-rule.ts";
import type { Recipe } from "./train.ts";
import { isClearGain } from "./verdict.ts";

/** What a model trained outside a fold advises, and what its simple rule and its small model do. */
export type Assessment = OnRows<Rule> & {
  recipe: Recipe;
  simple?: Advice & { rule: SimpleRule };
  small?: Advice;
};

/** A way of advising, as the held-out rows judge it. `gain` is over the best single arm, in the response's direction. */
export type Performance = { value: Estimate; gain: Estimate };

/** The evidence behind a verdict. Values are net of costs. */
export type Answer = Performance & {
  heldOutCount: number;
  /** What each fold trained. */
  folds: Recipe[];
  /** The value of giving the best single arm to all. */
  single: Estimate;
  /** For each arm: the value of giving it to all, that minus the control's, and the share of rows advised to get it. */
  arms: { value: Estimate; overControl: Estimate; advised: number }[];
  /** The advising method first, then those that it is compared with. */
  methods: (Performance & { method: MethodName; curve: CurvePoint[] })[];
  /** At each share of rows that get their advice: the value, that minus the control's, and the added cost. */
  budget: { value: CurvePoint[]; overControl: CurvePoint[]; cost: number[] };
  deciles: Decile[];
  ranking: RankingMeasures;
  simple: Performance;
  /** The small model, made in each fold as it is for the final model. */
  small: Performance;
  kept: NonNullable<Model["kept"]>;
};

/** The held-out gain of the folds' advice over one arm for all. */
export function gainOf(prepared: PreparedExperiment, advice: Advice[], best: number): Estimate {
  const scorer = new FoldScorer(prepared);
  return scorer.estimate(scoreDifference(scorer.ofAdvice(advice), scorer.ofArm(best)));
}

/** Scores the folds' advice, `[method][fold]`, on their held-out rows. */
export function answerFrom(
  prepared: PreparedExperiment,
  byMethod: Assessment[][],
  comparison: ArmComparison,
): Answer {
  const { objective } = prepared;
  const scorer = new FoldScorer(prepared);
  const [control, single] = [0, comparison.best].map((arm) => scorer.ofArm(arm));
  const nothing = scoreDifference(control, control);
  const performanceOf = (scores: Scores): Performance => ({
    value: scorer.estimate(scores),
    gain: scorer.estimate(scoreDifference(scores, single)),
  });
  const rankingsOf = (rules: Assessment[]): OnRows<Ranking>[] =>
    onBoth(rules, (rule) => rankByUplift(rule, objective, 0));

  const methods = byMethod.map((rules) => {
    const scores = scorer.ofAdvice(rules);
    return {
      method: rules[0].recipe.method,
      ...performanceOf(scores),
      curve: scorer.curve(rankingsOf(rules), scores, control),
    };
  });
  const [advice] = byMethod;
  const rankings = rankingsOf(advice);
  const best = joined(advice.map(({ own }) => own.best));
  const costs = onBoth(advice, (rule) =>
    Float64Array.from(rule.best, (arm) => objective.costs[arm] - objective.costs[0]),
  );
  const uplift = scorer.uplift(advice);
  const [simple, small] = (["simple", "small"] as const).map((way) => advice.map((fold) => fold[way]!));
  const gains = scoreDifference(scorer.ofAdvice(advice), single);
  const keptBy = (simpler: Advice[]): Kept => {
    const agreement = mean(
      joined(simpler.map(({ own }) => own.best)).map((arm, row) => +(arm === best[row])),
    );
    if (!isClearGain(methods[0].gain, prepared.setup.goal, comparison)) return { agreement };
    return { agreement, share: ratioOf(scorer, scoreDifference(scorer.ofAdvice(simpler), single), gains) };
  };
  return {
    value: methods[0].value,
    gain: methods[0].gain,
    heldOutCount: best.length,
    folds: advice.map(({ recipe }) => recipe),
    single: scorer.estimate(single),
    arms: comparison.arms.map((own, arm) => ({
      ...own,
      advised: mean(best.map((advised) => +(advised === arm))),
    })),
    methods,
    budget: {
      value: methods[0].curve,
      overControl: scorer.curve(rankings, scoreDifference(scorer.ofAdvice(advice), control), nothing),
      cost: objective.costs.some((cost) => cost !== 0)
        ? scorer.curve(rankings, costs, nothing).map(({ value }) => value)
        : CURVE_SHARES.map(() => 0),
    },
    deciles: upliftByDecile(scorer, uplift, objective.sign),
    ranking: measureRanking(scorer, uplift),
    simple: performanceOf(scorer.ofAdvice(simple)),
    small: performanceOf(scorer.ofAdvice(small)),
    kept: { small: keptBy(small), rule: keptBy(simple) },
  };
}

/** The ratio of two mean scores, with the delta method's interval. Paired by row, they share most of their noise. */
function ratioOf(scorer: FoldScorer, above: Scores, below: Scores): Estimate {
  const { value: whole } = scorer.estimate(below);
  const ratio = scorer.estimate(above).value / whole;
  const scaled = onBoth(below, (scores) => scores.map((score) => ratio * score));
  const { low, high } = scorer.estimate(scoreDifference(above, scaled));
  return around(ratio, (high - low) / 2 / Math.abs(whole));
}
