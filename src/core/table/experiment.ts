import { pick } from "../arrays.ts";
import { show } from "../checks.ts";
import { Random } from "../random.ts";
import type { Roles, Table } from "../types.ts";
import {
  type CodedColumns,
  codeFeatures,
  decodeFeatures,
  describeFeature,
  type Feature,
} from "./features.ts";
import { type Outcomes, readOutcomes, roleColumns, rowsByArm } from "./outcomes.ts";

/** A randomised experiment, coded as numbers, with an arm and a response in every row. */
export type Experiment = Outcomes & { features: Feature[]; columns: CodedColumns };

export function readExperiment(
  table: Table,
  options: Roles & { features?: string[] },
): { experiment: Experiment; rowsLeftOut: number } {
  const { outcomes, rows, rowsLeftOut } = readOutcomes(table, options);
  const features = featureNames(table, options).map((name) => describeFeature(table, name));
  const coded = codeFeatures(table, features);
  const columns = rowsLeftOut === 0 ? coded : coded.map((column) => pick(column, rows));
  return { experiment: { ...outcomes, features, columns }, rowsLeftOut };
}

function featureNames(table: Table, options: Roles & { features?: string[] }): string[] {
  const taken = Object.values(roleColumns(options));
  const names = options.features ?? Object.keys(table).filter((name) => !taken.includes(name));
  if (names.length === 0)
    throw new Error("There are no features. Give at least one column that describes the rows.");
  for (const [index, name] of names.entries()) {
    if (taken.includes(name)) {
      throw new Error(`features lists ${show(name)}, which is the treatment or the response. Take it out.`);
    }
    if (names.indexOf(name) < index) throw new Error(`features lists ${show(name)} twice. List it once.`);
  }
  return names;
}

export function experimentTable({ arms, arm, response, features, columns }: Experiment): Table {
  return { ...decodeFeatures(columns, features), treatment: Array.from(arm, (code) => arms[code]), response };
}

export function takeRows(experiment: Experiment, rows: ArrayLike<number>): Experiment {
  return {
    ...experiment,
    arm: new Uint8Array(pick(experiment.arm, rows)),
    response: pick(experiment.response, rows),
    columns: experiment.columns.map((column) => pick(column, rows)),
  };
}

/** Holds out a share of each arm, so that every arm with two rows or more is on both sides. */
export function holdOut(
  experiment: Experiment,
  share: number,
  seed: number,
): { training: Experiment; heldOut: Experiment } {
  const random = new Random(seed, "holdout");
  const training: number[] = [];
  const heldOut: number[] = [];
  for (const rows of rowsByArm(experiment)) {
    const count = shareOfRows(rows.length, share);
    random.shuffled(rows).forEach((row, position) => (position < count ? heldOut : training).push(row));
  }
  return { training: takeRows(experiment, training), heldOut: takeRows(experiment, heldOut) };
}

/** A share of the rows, rounded, that leaves at least one row on each side. */
export function shareOfRows(rowCount: number, share: number): number {
  return Math.min(rowCount - 1, Math.max(1, Math.round(rowCount * share)));
}
