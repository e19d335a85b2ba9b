import type { OtherMethod } from "../../core/methods/catalogue.ts";
import { queryPoints, type RuleMap, scoreRule } from "../simulation/results.ts";
import { experimentOf } from "../simulation/sample.ts";
import type { SampleSpec } from "../simulation/specs.ts";

const MAP = { kind: "map", x: 0, y: 1, side: 64 } as const;

export type Learner = OtherMethod | "s-learner" | "truth";

/**
 * What a method expects over the first two features. The S-learner is one model of everyone, with the treatment
 * as one more feature. It is the random forest of `sma-rf`, so that it differs from that T-learner in nothing else.
 */
export async function learnerMap(sample: SampleSpec, learner: Learner): Promise<RuleMap> {
  const points = queryPoints(MAP, sample);
  const mapOf = (response: readonly Float64Array[]): RuleMap => scoreRule("map", points, response, 0).map!;
  if (learner === "truth") return mapOf(points.truth());

  // Only this lesson needs the methods' code.
  const { predictColumns, trainModel } = await import("../../core/methods/model.ts");
  const experiment = experimentOf(sample);
  if (learner !== "s-learner")
    return mapOf(predictColumns(trainModel(experiment, { method: learner }), points.columns).response);

  const { arms, arm, features, columns, response } = experiment;
  const pooled = {
    arms: ["everyone"],
    arm: arm.map(() => 0),
    response,
    features: [...features, { name: "treatment" }],
    columns: [...columns, Float64Array.from(arm)],
  };
  const model = trainModel(pooled, { method: "sma-rf" });
  return mapOf(
    arms.map(
      (_, given) =>
        predictColumns(model, [...points.columns, points.columns[0].map(() => given)]).response[0],
    ),
  );
}
