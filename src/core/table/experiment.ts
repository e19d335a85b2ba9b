import { pick } from "../arrays.ts";
import { show } from "../checks.ts";
import type { Design, Roles, Table } from "../types.ts";
import { strataOf } from "./design.ts";
import {
  type CodedColumns,
  codeFeatures,
  decodeFeatures,
  describeFeature,
  type Feature,
  NO_FEATURE,
} from "./features.ts";
import { type Outcomes, type OutcomesRead, readOutcomes, roleColumns } from "./outcomes.ts";

/** A randomised experiment, coded as numbers, with an arm and a response in every row. */
export type Experiment = Outcomes & { features: Feature[]; columns: CodedColumns };

export function readExperiment(
  table: Table,
  options: Roles & Design & { features?: string[] },
  mayLackFeatures: boolean = false,
): Omit<OutcomesRead, "outcomes"> & { experiment: Experiment } {
  const { outcomes, ...read } = readOutcomes(table, options);
  const names = featureNames(table, options.features, roleNames(options));
  if (names.length === 0 && !mayLackFeatures)
    throw new Error("There are no features. Give at least one column that describes the rows.");
  const features = names.length > 0 ? names.map((name) => describeFeature(table, name)) : [NO_FEATURE];
  const coded = codeFeatures(table, features);
  const columns = read.rowsLeftOut === 0 ? coded : coded.map((column) => pick(column, read.rows));
  return { experiment: { ...outcomes, features, columns }, ...read };
}

/** The columns that can never be features. */
export function roleNames(options: Roles & Design): string[] {
  const { cluster, propensity } = options;
  const roles = Object.values(roleColumns(options));
  for (const name of [cluster, propensity, ...strataOf(options)]) {
    if (roles.includes(name!))
      throw new Error(
        `${show(name)} is the treatment or the response, so it cannot also be the cluster, the strata or the propensity. Name another column.`,
      );
  }
  return [...roles, ...[cluster, propensity].filter((name) => name !== undefined)];
}

/** The features given, or else every column that is not `taken`. */
export function featureNames(table: Table, given: string[] | undefined, taken: string[]): string[] {
  const names = given ?? Object.keys(table).filter((name) => !taken.includes(name));
  for (const [index, name] of names.entries()) {
    if (taken.includes(name)) {
      throw new Error(
        `features lists ${show(name)}, which is the treatment, the response, the cluster or the propensity. Take it out.`,
      );
    }
    if (names.indexOf(name) < index) throw new Error(`features lists ${show(name)} twice. List it once.`);
  }
  return names;
}

export function experimentTable({ arms, arm, response, features, columns }: Experiment): Table {
  return { ...decodeFeatures(columns, features), treatment: Array.from(arm, (code) => arms[code]), response };
}
