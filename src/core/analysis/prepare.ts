import { indices } from "../arrays.ts";
import { Random } from "../random.ts";
import { type Objective, objectiveOf } from "../scoring/objective.ts";
import { type Experiment, readExperiment } from "../table/experiment.ts";
import { rowsByArm } from "../table/outcomes.ts";
import type { Table } from "../types.ts";
import { type Plan, planFor } from "./plan.ts";
import type { Setup } from "./setup/review.ts";

/** An experiment ready for analysis. It is plain data, and each worker gets it once. */
export type PreparedExperiment = {
  setup: Setup;
  experiment: Experiment;
  objective: Objective;
  plan: Plan;
  seed: number;
  rowsLeftOut: number;
  /** Each row's part. Every arm is spread evenly over the parts. */
  partOf: Uint8Array;
};

export function prepareExperiment(table: Table, setup: Setup, seed: number = 1): PreparedExperiment {
  const { treatment, arms, goal, costs } = setup;
  const kept = Array.from(table[treatment], (arm) => (arms.includes(String(arm)) ? arm : null));
  const { experiment, rowsLeftOut } = readExperiment({ ...table, [treatment]: kept }, setup);
  const plan = planFor(experiment.arm.length, experiment.features.length);

  const random = new Random(seed, "folds", 1);
  const partOf = new Uint8Array(experiment.arm.length);
  let dealt = 0;
  for (const rows of rowsByArm(experiment))
    for (const row of random.shuffled(rows)) partOf[row] = dealt++ % plan.parts;
  return {
    setup,
    experiment,
    objective: objectiveOf(experiment.arms, goal, costs),
    plan,
    seed,
    rowsLeftOut,
    partOf,
  };
}

export function trainingRows({ partOf }: PreparedExperiment, fold: number): Int32Array {
  return indices(partOf.length).filter((row) => partOf[row] !== fold);
}

export function heldOutRows({ partOf }: PreparedExperiment, fold: number): Int32Array {
  return indices(partOf.length).filter((row) => partOf[row] === fold);
}
