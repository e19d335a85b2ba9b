/** Runs the protocol of the paper's figures 5 and 6 on a real experiment, as the paper's page does. */
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { printTable } from "../bench/report.ts";
import { Units } from "../src/compute/data/words/units.ts";
import { obstacleToProtocol, SplitExperiment, suitedMethods } from "../src/compute/paper/own-experiment.ts";
import { startAnalysis } from "../src/core/analysis/analyse.ts";
import { checkValue, wholeBetween } from "../src/core/checks.ts";
import { readTable } from "../src/core/index.ts";
import { METHOD_DESCRIPTIONS } from "../src/core/methods/descriptions.ts";
import type { Goal } from "../src/core/types.ts";

const USAGE = `Usage: npm run reproduce:file -- FILE [options]

  --treatment, --response COLUMN   default: guessed, as on the data page
  --control LABEL, --goal max|min  the same
  --before, --after COLUMN         known before the treatment, or not; may be repeated
  --seed N                         the split; default 1; may be repeated`;

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      treatment: { type: "string" },
      response: { type: "string" },
      control: { type: "string" },
      goal: { type: "string" },
      before: { type: "string", multiple: true },
      after: { type: "string", multiple: true },
      seed: { type: "string", multiple: true, default: ["1"] },
    },
  });
  if (positionals.length !== 1) throw new Error(USAGE);
  const { seed: seeds, goal, ...roles } = values;
  for (const seed of seeds) checkValue("--seed", Number(seed), wholeBetween(1, Number.MAX_SAFE_INTEGER));

  // npm runs a script in the project's folder, and tells it where the user was.
  const { table } = readTable(readFileSync(resolve(process.env.INIT_CWD ?? "", positionals[0])));
  const { readings, outline } = startAnalysis(table, { ...roles, goal: goal as Goal | undefined });
  const { review } = outline;
  const obstacle = obstacleToProtocol(review);
  if (obstacle) throw new Error(obstacle);
  const { treatment, response, control, arms, features } = review.setup;
  console.log(
    `Treatment: ${treatment}, with the control ${control}. Response: ${response}, goal ${review.setup.goal}.`,
  );
  console.log(`Features: ${features.join(", ")}.`);

  const units = new Units(review);
  for (const seed of seeds) {
    const split = new SplitExperiment(readings.main, Number(seed));
    const baselines = split.baselines();
    const results = suitedMethods(review).map((method) => split.run(method));
    const advice = results.map((result) => result.advice);
    const leads = split.leads(advice[0], advice);
    printTable(
      `Split ${seed}: ${baselines.trainingPeople} training and ${baselines.testPeople} test people`,
      ["Advice", units.levelAxis, "Over the best single treatment", "UCTS minus it"],
      [
        [`Control, ${control}`, units.level(baselines.control), "", ""],
        [`Best single, ${arms[baselines.single.arm]}`, units.level(baselines.single.value), "", ""],
        ...results.map(({ method, value, overSingle }, at) => [
          METHOD_DESCRIPTIONS[method].label,
          units.level(value),
          units.change(overSingle),
          units.change(leads[at]),
        ]),
      ],
    );
  }
}

await main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
