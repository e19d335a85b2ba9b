import { mean, pick } from "../arrays.ts";
import { show } from "../checks.ts";
import { type Outcomes, rowsByArm } from "../table/outcomes.ts";
import { type CurvePoint, upliftCurve } from "./curve.ts";
import { type Objective, utility } from "./objective.ts";
import { rankByUplift, type Rule } from "./ranking.ts";

export type Estimator = "adjusted" | "plain";

/** Scores rules on an experiment's rows: the mean of a rule's row scores estimates its net value. */
export class HeldOutScorer {
  private readonly outcomes: Outcomes;
  private readonly objective: Objective;
  private readonly net: Float64Array;
  private readonly shares: number[];
  private readonly baselines: number[];

  constructor(outcomes: Outcomes, objective: Objective, estimator: Estimator) {
    this.outcomes = outcomes;
    this.objective = objective;
    this.net = outcomes.response.map(
      (value, row) => objective.sign * utility(objective, outcomes.arm[row], value),
    );
    const rows = rowsByArm(outcomes);
    this.shares = rows.map((list) => list.length / this.net.length);
    this.baselines = rows.map((list) => (estimator === "plain" ? 0 : mean(pick(this.net, list))));
    const absent = this.shares.indexOf(0);
    if (absent >= 0) {
      throw new Error(
        `No row with a response received arm ${show(outcomes.arms[absent])}, so its value cannot be estimated. ` +
          "Hold out rows of every arm.",
      );
    }
  }

  ofRule(best: ArrayLike<number>): Float64Array {
    return this.net.map((value, row) => {
      const arm = best[row];
      const baseline = this.baselines[arm];
      return this.outcomes.arm[row] === arm ? baseline + (value - baseline) / this.shares[arm] : baseline;
    });
  }

  ofArm(arm: number): Float64Array {
    return this.ofRule(new Uint8Array(this.net.length).fill(arm));
  }

  curve(rule: Rule, control: number): CurvePoint[] {
    return upliftCurve(
      rankByUplift(rule, this.objective, control),
      this.ofRule(rule.best),
      this.ofArm(control),
    );
  }
}
