import { largestAt, mean, pick, spread } from "../arrays.ts";
import type { MethodName } from "../methods/catalogue.ts";
import type { CurvePoint } from "../scoring/curve.ts";
import { type Objective, TIE_TOLERANCE, utility } from "../scoring/objective.ts";
import type { Rule } from "../scoring/ranking.ts";
import { type Outcomes, rowsByArm } from "../table/outcomes.ts";
import type { Estimate } from "../types.ts";
import { type Decile, upliftByDecile } from "./deciles.ts";
import { type Advice, FoldScorer, joined, minus, type OnRows, type Scores } from "./fold-scorer.ts";
import type { SimpleRule } from "./rule/simple-rule.ts";
import type { PreparedExperiment } from "./prepare.ts";
import type { Candidate } from "./train.ts";

/** What a model trained outside a fold advises, and what its simple rule does. */
export type Assessment = OnRows<Rule> & { simple?: Advice & { rule: SimpleRule } };

/** One fold's work. All that is chosen here was chosen on its training rows. */
export type FoldResult = {
  candidates: Candidate[];
  assessments: Assessment[];
  chosen: number;
  singleArm: number;
};

/** A way of advising, as the held-out rows scorer it. `gain` is over the best single arm, in the response's direction. */
export type Performance = { value: Estimate; gain: Estimate };

export type Answer = Performance & {
  /** Whether the whole interval of the gain lies on the good side of zero. */
  foundGain: boolean;
  heldOutCount: number;
  /** What each fold chose. */
  folds: { method: MethodName; minSplit?: number; singleArm: number }[];
  /** The value of giving the best single arm to all. */
  single: Estimate;
  /** For each arm: the value of giving it to all, that minus the control's, and the share of rows advised to get it. */
  arms: { value: Estimate; overControl: Estimate; advised: number }[];
  methods: (Performance & { method: MethodName; curve: CurvePoint[] })[];
  /** At each share of rows that get their advice: the value, that minus the control's, and the added cost. */
  budget: { value: CurvePoint[]; overControl: CurvePoint[]; cost: number[] };
  deciles: Decile[];
  simple: Performance;
};

/** The arm with the best mean, net of costs. */
export function bestSingleArm(outcomes: Outcomes, objective: Objective): number {
  return largestAt(
    rowsByArm(outcomes).map((rows, arm) => utility(objective, arm, mean(pick(outcomes.response, rows)))),
  );
}

/** Scores the folds' advice on their held-out rows. */
export function answerFrom(prepared: PreparedExperiment, folds: FoldResult[]): Answer {
  const { experiment, objective } = prepared;
  const scorer = new FoldScorer(prepared);
  const { heldOut } = scorer;
  const single = scorer.scores(scorer.fixed(folds.map(({ singleArm }) => singleArm)));
  const fixed = experiment.arms.map((_, arm) => scorer.scores(scorer.fixed(folds.map(() => arm))));
  const [control] = fixed;
  const nothing = minus(control, control);
  const performanceOf = (scores: Scores): Performance => ({
    value: scorer.estimate(scores),
    gain: scorer.estimate(minus(scores, single)),
  });

  const winners = folds.map(({ assessments, chosen }) => assessments[chosen]);
  const best = joined(winners.map(({ own }) => own.best));
  const response = experiment.arms.map((_, arm) => joined(winners.map(({ own }) => own.response[arm])));
  const scores = scorer.scores(winners);
  const performance = performanceOf(scores);
  const worstGain = objective.sign > 0 ? performance.gain.low : -performance.gain.high;
  const addedCosts = (rule: Rule): Float64Array =>
    Float64Array.from(rule.best, (arm) => objective.costs[arm] - objective.costs[0]);
  const costs = winners.map(({ own, common }) => ({ own: addedCosts(own), common: addedCosts(common) }));
  return {
    ...performance,
    foundGain: worstGain > TIE_TOLERANCE * spread(heldOut.response),
    heldOutCount: best.length,
    folds: folds.map(({ candidates, chosen, singleArm }) => ({
      method: candidates[chosen].method,
      minSplit: candidates[chosen].minSplit,
      singleArm,
    })),
    single: scorer.estimate(single),
    arms: fixed.map((own, arm) => ({
      value: scorer.estimate(own),
      overControl: scorer.estimate(minus(own, control)),
      advised: mean(best.map((advised) => +(advised === arm))),
    })),
    methods: folds[0].candidates.map(({ method }, index) => {
      const rules = folds.map(({ assessments }) => assessments[index]);
      const own = scorer.scores(rules);
      return { method, ...performanceOf(own), curve: scorer.curve(rules, own, control) };
    }),
    budget: {
      value: scorer.curve(winners, scores, control),
      overControl: scorer.curve(winners, minus(scores, control), nothing),
      cost: scorer.curve(winners, costs, nothing).map(({ value }) => value),
    },
    deciles: upliftByDecile(response, scorer, objective),
    simple: performanceOf(scorer.scores(winners.map(({ simple }) => simple!))),
  };
}
