import { extent, indices } from "../arrays.ts";
import { show } from "../checks.ts";
import { counted, showCount } from "../format.ts";
import { withForms } from "../methods/forms.ts";
import { expectedResponses } from "../methods/learners/nuisance.ts";
import { Random } from "../random.ts";
import { type Objective, objectiveOf } from "../scoring/objective.ts";
import { countRows } from "../table/columns.ts";
import { readAssignment, strataOf } from "../table/design.ts";
import { type Experiment, readExperiment } from "../table/experiment.ts";
import { codeFeatures, describeFeature } from "../table/features.ts";
import { dealFolds, unitCounts } from "../table/resampling.ts";
import type { Table } from "../types.ts";
import { comparablePeople, describePeople, type Overlap } from "./overlap.ts";
import { FEWEST_CLUSTERS_IN_AN_ARM, type Plan, planFor } from "./plan.ts";
import { periodsOf } from "./setup/periods.ts";
import { tally } from "./setup/profile.ts";
import type { Setup, Warning } from "./setup/setup.ts";
import { shareWarnings } from "./setup/warnings.ts";

/** One reading of an experiment, ready for analysis. It is plain data, and each worker gets it once. */
export type PreparedExperiment = {
  setup: Setup;
  experiment: Experiment;
  /** The table's row behind each of the experiment's. */
  rows: Int32Array;
  objective: Objective;
  plan: Plan;
  seed: number;
  rowsLeftOut: number;
  /** Each row's part. Every arm is spread evenly over the parts. */
  partOf: Uint8Array;
  /** The outcome model of the doubly robust estimator, `[arm][row]`. */
  expected: Float64Array[];
  design: DesignSummary;
  /** What the design gives reason to say. */
  warnings: Warning[];
};

/** How the treatments turned out to have been given. */
export type DesignSummary = {
  /** The people compared, and the clusters in each arm if there are any. */
  people: number;
  clusters?: number[];
  overlap?: Overlap;
  /** What is missing for any comparison: people of the same kind in each arm, enough clusters, or propensities that add up. */
  lacks?: "overlap" | "clusters" | "propensities";
};

/** Below this many in some arm, the user is told why the intervals are wide. */
const FEW_CLUSTERS = 10;

/** `people` is the table as `peopleOf` gives it, and `times` are the strata to cut into periods. */
export function prepareExperiment(
  people: Table,
  setup: Setup,
  times: string[],
  seed: number,
): PreparedExperiment {
  const { treatment, response, control, cap, goal, costs } = setup;
  // In the table's order, so that the order in which the user names them changes no number.
  const features = Object.keys(people).filter((name) => setup.features.includes(name));
  const read = readExperiment(people, { treatment, response, control, features }, true);
  const periods = Object.fromEntries(times.map((name) => [name, periodColumn(people, name, read)]));
  const all: Experiment = {
    ...read.experiment,
    features: withForms(read.experiment.features, people),
    ...readAssignment({ ...people, ...periods }, setup, read.rows),
  };
  const warnings: Warning[] = [];
  if (cap !== undefined) {
    const capped = counted(all.response.filter((value) => value > cap).length, "person", "people");
    warnings.push({
      kind: "reading",
      column: response,
      message: `A ${show(response)} above ${cap} counts as ${cap}, as asked. That changes it for ${capped}.`,
    });
    all.response = all.response.map((value) => Math.min(value, cap));
  }
  warnings.push(...shareWarnings(setup, unitCounts(all)));

  const compared = comparablePeople(all, setup, seed, (isLeftOut) =>
    describePeople(people, [...strataOf(setup), ...features], read.rows, isLeftOut),
  );
  warnings.push(...compared.warnings);
  let { experiment } = compared;
  const units = unitCounts(experiment);
  const fewest = Math.min(...units);
  const clusters = experiment.cluster && units;
  if (clusters) warnings.push(...clusterWarnings(setup.cluster!, experiment, clusters));
  const lacks = compared.lacks ?? (clusters && fewest < FEWEST_CLUSTERS_IN_AN_ARM ? "clusters" : undefined);
  // A model is still owed, and one cluster cannot be parted.
  if (fewest < 2) experiment = { ...experiment, cluster: undefined };

  const plan = planFor(experiment.arm.length, experiment.features.length, fewest);
  return {
    setup,
    experiment,
    rows: compared.rows.map((at) => read.rows[at]),
    objective: objectiveOf(experiment.arms, goal, costs),
    plan,
    seed,
    rowsLeftOut: countRows(people) - experiment.arm.length,
    partOf: dealFolds(experiment, plan.parts, new Random(seed, "folds", 1)),
    expected: expectedResponses(lacks ? { ...experiment, features: [] } : experiment, seed),
    design: { people: experiment.arm.length, clusters, overlap: compared.overlap, lacks },
    warnings,
  };
}

function periodColumn(
  people: Table,
  name: string,
  { experiment, rows }: { experiment: Experiment; rows: Int32Array },
): Int32Array {
  const feature = describeFeature(people, name);
  const arm = new Int32Array(people[name].length).fill(-1);
  rows.forEach((row, at) => (arm[row] = experiment.arm[at]));
  return periodsOf(
    { ...feature, ...tally(codeFeatures(people, [feature])[0]) },
    { arm, armCount: experiment.arms.length },
  );
}

function clusterWarnings(column: string, { arms, arm, cluster }: Experiment, counts: number[]): Warning[] {
  const total = showCount(extent(cluster!)[1] + 1);
  const fewest = Math.min(...counts);
  const rarest = `Treatment ${show(arms[counts.indexOf(fewest)])} has only ${counted(fewest, "group")} of ${show(column)}`;
  const warnings: Warning[] = [
    {
      kind: "reading",
      column,
      message: `The treatment was given to ${total} whole groups of ${show(column)}, so the intervals count ${total}, and not the ${showCount(arm.length)} rows.`,
    },
  ];
  if (fewest < FEWEST_CLUSTERS_IN_AN_ARM) {
    const message = `${rarest}. That is too few to tell the treatment from the groups' own differences: it takes ${FEWEST_CLUSTERS_IN_AN_ARM}, and better 20. Were whole groups really assigned? If so, run the test on more of them.`;
    warnings.push({ kind: "few-clusters", column, message });
  } else if (fewest < FEW_CLUSTERS) {
    warnings.push({
      kind: "few-clusters",
      column,
      message: `${rarest}. With so few, the intervals are wide and only approximate. More groups would help, and more people in each would not.`,
    });
  }
  return warnings;
}

export function trainingRows({ partOf }: PreparedExperiment, fold: number): Int32Array {
  return indices(partOf.length).filter((row) => partOf[row] !== fold);
}

export function heldOutRows({ partOf }: PreparedExperiment, fold: number): Int32Array {
  return indices(partOf.length).filter((row) => partOf[row] === fold);
}
