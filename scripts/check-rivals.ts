/** Compares each separate-model learner's test error with scikit-learn's, on the same rows and settings. */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { mean } from "../src/core/arrays.ts";
import {
  fit,
  predict,
  type Prediction,
  type Scenario,
  simulate,
  type Table,
  truth,
} from "../src/core/index.ts";
import type { LearnerSettings, OtherMethod } from "../src/core/methods/catalogue.ts";

const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
const TOLERANCE = 0.1;
const TEST_ROWS_AN_ARM = 1500;

const CASES: [Scenario, number, OtherMethod, LearnerSettings][] = [
  ["2d", 1000, "sma-rf", { ntree: 100, mtry: 1, minLeaf: 20 }],
  ["50d", 1000, "sma-rf", { ntree: 50, mtry: 17, minLeaf: 5 }],
  ["boarding", 5000, "sma-rf", { ntree: 100, mtry: 3, minLeaf: 80 }],
  ["2d", 1000, "sma-knn", { k: 30 }],
  ["50d", 1000, "sma-knn", { k: 30 }],
  ["boarding", 100_000, "sma-knn", { k: 1024 }],
  ["2d", 1000, "sma-svr", { C: 20, gamma: 0.5, epsilon: 2 }],
  ["50d", 1000, "sma-svr", { C: 2, gamma: 0.02, epsilon: 0.2 }],
  ["diagonal", 4000, "sma-svr", { C: 2, gamma: 0.5, epsilon: 0.2 }],
  ["50d", 4000, "sma-svr", { C: 2, gamma: 0.005, epsilon: 0.2 }],
  ["2d", 1000, "sma-ada", { ntree: 50, depth: 3, learningRate: 1 }],
  ["50d", 1000, "sma-ada", { ntree: 50, depth: 4, learningRate: 1 }],
  ["boarding", 5000, "sma-ada", { ntree: 50, depth: 2, learningRate: 0.2 }],
];

function asLists(table: Table): Record<string, unknown[]> {
  return Object.fromEntries(Object.entries(table).map(([name, column]) => [name, Array.from(column)]));
}

function sklearn(job: object): { version: string; predicted: number[] } {
  const script = fileURLToPath(new URL("check-rivals.py", import.meta.url));
  try {
    return JSON.parse(execFileSync(PYTHON, [script], { input: JSON.stringify(job), encoding: "utf8" }));
  } catch {
    console.error(
      `${PYTHON} could not run scikit-learn. Install python3-sklearn, or set PYTHON to a Python that has it.`,
    );
    process.exit(2);
  }
}

function forReceivedArm({ arms, response }: Prediction, table: Table): number[] {
  return Array.from(table.treatment, (arm, row) => response[arms.indexOf(String(arm))][row]);
}

function squaredError(predicted: number[], actual: Table[string]): number {
  return mean(predicted.map((value, row) => (value - Number(actual[row])) ** 2));
}

console.log(
  "| Learner | Data | Rows an arm | Settings | Test error | scikit-learn's | Ratio | Ratio without noise |",
);
console.log("|---|---|---|---|---|---|---|---|");
let version = "";
let failures = 0;
for (const [scenario, perArm, method, learner] of CASES) {
  const training = simulate(scenario, { perArm, seed: 1 });
  const test = simulate(scenario, { perArm: TEST_ROWS_AN_ARM, seed: 2 });
  const model = fit(training, { method, learner });
  const theirs = sklearn({
    method,
    learner,
    features: model.settings.features,
    training: asLists(training),
    test: asLists(test),
  });
  version = theirs.version;

  const both = [forReceivedArm(predict(model, test), test), theirs.predicted];
  const expected = forReceivedArm(truth(scenario, test), test);
  const [error, reference] = both.map((predicted) => squaredError(predicted, test.response));
  // Noise is most of the test error and would hide a poor learner, so the error against the truth is shown too.
  const [pure, pureReference] = both.map((predicted) => squaredError(predicted, expected));
  failures += +!(Math.abs(error / reference - 1) <= TOLERANCE);
  const settings = Object.entries(learner).map((entry) => entry.join(" "));
  const cells = [
    `\`${method}\`${model.warnings.length > 0 ? ", approximate" : ""}`,
    `\`${scenario}\``,
    perArm.toLocaleString("en"),
    settings.join(", "),
    error.toPrecision(4),
    reference.toPrecision(4),
    (error / reference).toFixed(3),
    (pure / pureReference).toFixed(2),
  ];
  console.log(`| ${cells.join(" | ")} |`);
}
console.log(
  `\n${CASES.length - failures} of ${CASES.length} test errors are within 10% of scikit-learn ${version}.`,
);
process.exitCode = failures > 0 ? 1 : 0;
