/** How often the page claims a gain, and how often its interval covers the truth, on simulated experiments. */
import { parseArgs } from "node:util";
import { analyse } from "../src/core/analysis/analyse.ts";
import { doJob } from "../src/core/analysis/jobs.ts";
import { type PreparedExperiment, prepareExperiment, trainingRows } from "../src/core/analysis/prepare.ts";
import { profileTable } from "../src/core/analysis/setup/profile.ts";
import { reviewSetup } from "../src/core/analysis/setup/review.ts";
import { train } from "../src/core/analysis/train.ts";
import { mean } from "../src/core/arrays.ts";
import { predictColumns } from "../src/core/methods/model.ts";
import type { ScenarioName } from "../src/core/scenarios/catalogue.ts";
import { simulate, truth } from "../src/core/simulate.ts";
import { codeFeatures } from "../src/core/table/features.ts";
import { takeRows } from "../src/core/table/resampling.ts";

const POPULATION_PER_ARM = 5000;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "200" }, "per-arm": { type: "string", default: "1000" } },
});
const runs = Number(values.runs);
const perArm = Number(values["per-arm"]);

/** The true gain of each fold's rule over that fold's single arm, on fresh people, averaged over the folds. */
function trueGain(scenario: ScenarioName, prepared: PreparedExperiment, folds: FoldResult[]): number {
  const population = simulate(scenario, { perArm: POPULATION_PER_ARM, seed: 0 });
  const { arms, response } = truth(scenario, population);
  const means = prepared.experiment.arms.map((arm) => response[arms.indexOf(arm)]);
  const columns = codeFeatures(population, prepared.experiment.features);
  const gains = folds.map(({ candidates, chosen, singleArm }, fold) => {
    const training = takeRows(prepared.experiment, trainingRows(prepared, fold));
    const { best } = predictColumns(
      train(prepared, training, candidates[chosen], () => {}),
      columns,
    );
    return mean(means[singleArm].map((single, row) => means[best[row]][row] - single));
  });
  return mean(gains);
}

for (const scenario of (positionals.length > 0
  ? positionals
  : ["no-effect", "checkerboard"]) as ScenarioName[]) {
  let claims = 0;
  let covered = 0;
  for (let seed = 1; seed <= runs; seed++) {
    const table = simulate(scenario, { perArm, seed });
    const prepared = prepareExperiment(table, reviewSetup(table, profileTable(table)).setup);
    let folds: FoldResult[] = [];
    const { answer } = await analyse(prepared.plan, ["ucts", "cts"], async (kind, input, progress) => {
      if ("folds" in input) folds = input.folds;
      return doJob(prepared, kind, input, progress);
    });
    const gain = scenario === "no-effect" ? 0 : trueGain(scenario, prepared, folds);
    claims += +answer.foundGain;
    covered += +(answer.gain.low <= gain && gain <= answer.gain.high);
  }
  console.log(
    `${scenario}, ${perArm} per arm: of ${runs} experiments, ${claims} claim a gain and ${covered} intervals cover the true gain.`,
  );
}
