import { extent, groupCodes, indices, pick, sumsByGroup } from "../arrays.ts";
import { ARM_NAME, type Check, COLUMN_NAME, isRecord, oneOf, show, showList } from "../checks.ts";
import type { Design, Roles, Table } from "../types.ts";
import { columnNamed, countRows, distinctLabels, readLabels, readNumbers } from "./columns.ts";
import { type Assignment, readAssignment, sharesInStrata } from "./design.ts";

const MOST_ARMS = 255;

export const ROLE_CHECKS: Record<keyof Roles, Check> = {
  treatment: COLUMN_NAME,
  response: COLUMN_NAME,
  control: ARM_NAME,
  goal: oneOf("max", "min"),
  costs: {
    allowed: "an object with a finite number for each arm that has a cost",
    accepts: (costs) => isRecord(costs) && Object.values(costs).every(Number.isFinite),
  },
};

/** What each row received and what came of it. */
export type Outcomes = Assignment & {
  /** The control first. */
  arms: string[];
  arm: Uint8Array;
  response: Float64Array;
};

export function roleColumns(roles: Roles): { treatment: string; response: string } {
  const { treatment = "treatment", response = "response" } = roles;
  if (treatment === response) {
    throw new Error(`treatment and response both name ${show(response)}. Give each its own column.`);
  }
  return { treatment, response };
}

export type OutcomesRead = {
  outcomes: Outcomes;
  rows: Int32Array;
  rowsLeftOut: number;
  /** Those of the rows left out that could not have got every arm. */
  incomparable: number;
};

/**
 * The outcomes of the rows that have both an arm and a response and can be compared, and which rows those are.
 * `leadingArms` come first in the order of arms, whether or not the table has them.
 */
export function readOutcomes(
  table: Table,
  roles: Roles & Design,
  leadingArms: readonly string[] = [],
): OutcomesRead {
  const rowCount = countRows(table);
  const { treatment, response } = roleColumns(roles);
  const labels = readLabels(columnNamed(table, treatment, "treatment"), treatment);
  const responses = readNumbers(columnNamed(table, response, "response"), response);

  const complete: number[] = [];
  for (let row = 0; row < rowCount; row++) {
    if (labels[row] !== null && !Number.isNaN(responses[row])) complete.push(row);
  }
  if (complete.length === 0) {
    throw new Error(`No row has both an arm in ${show(treatment)} and a response in ${show(response)}.`);
  }

  const arms = [...new Set([...leadingArms, ...distinctLabels(labels)])];
  if (arms.length > MOST_ARMS) {
    throw new Error(
      `Column ${show(treatment)} has ${arms.length} different arms, and the limit is ${MOST_ARMS}. ` +
        "Check that the treatment option names the column of arms.",
    );
  }
  if (leadingArms.length === 0 && roles.control !== undefined) {
    arms.unshift(...arms.splice(armIndex(arms, roles.control, "control"), 1));
  }
  const codes = new Map<string | null, number>(arms.map((name, code) => [name, code]));
  const arm = Uint8Array.from(complete, (row) => codes.get(labels[row])!);
  const rows = Int32Array.from(complete);
  const all = { arms, arm, response: pick(responses, rows), ...readAssignment(table, roles, rows) };
  const kept = comparableRows(all);
  if (kept.length === 0) {
    throw new Error(
      "No rows can be compared: every stratum lacks some arm, or every propensity is 1. Use coarser strata, or check the propensity column.",
    );
  }
  const outcomes = kept.length < rows.length ? takeOutcomes(all, kept) : all;
  if (outcomes.stratum && !outcomes.propensity) {
    const shares = sharesInStrata(outcomes.arm, arms.length, outcomes.stratum);
    outcomes.propensity = Float64Array.from(
      outcomes.stratum,
      (own, row) => shares[own * arms.length + outcomes.arm[row]],
    );
  }
  return {
    outcomes,
    rows: kept.map((at) => rows[at]),
    rowsLeftOut: rowCount - kept.length,
    incomparable: rows.length - kept.length,
  };
}

/** Rows that could have got any arm. Others would add to some arms alone, which no weight can put right. */
function comparableRows(outcomes: Outcomes): Int32Array {
  const { arms, arm, stratum, propensity } = outcomes;
  const rows = indices(arm.length);
  if (propensity) return rows.filter((row) => propensity[row] < 1);
  if (!stratum) return rows;
  const shares = sharesInStrata(arm, arms.length, stratum);
  const given = [...new Set(arm)];
  return rows.filter((row) => given.every((each) => shares[stratum[row] * arms.length + each] > 0));
}

export function takeOutcomes(
  { arms, arm, response, cluster, stratum, propensity }: Outcomes,
  rows: ArrayLike<number>,
): Outcomes {
  return {
    arms,
    arm: new Uint8Array(pick(arm, rows)),
    response: pick(response, rows),
    ...(cluster && { cluster: groupCodes(pick(cluster, rows)) }),
    ...(stratum && { stratum: groupCodes(pick(stratum, rows)) }),
    ...(propensity && { propensity: pick(propensity, rows) }),
  };
}

/** Inverse propensities, scaled to a mean of 1 in each arm. They make every arm's rows stand for all the people. */
export function rowWeights(outcomes: Outcomes): Float64Array | undefined {
  const { arm, arms, propensity } = outcomes;
  const inverse = propensity?.map((chance) => 1 / chance);
  if (!inverse) return undefined;
  const totals = sumsByGroup(inverse, arm, arms.length);
  const sizes = rowsByArm(outcomes).map(({ length }) => length);
  return inverse.map((weight, row) => (weight * sizes[arm[row]]) / totals[arm[row]]);
}

export function armIndex(arms: readonly string[], name: string, option: string): number {
  const index = arms.indexOf(String(name));
  if (index < 0) throw new Error(`${option} names ${show(name)}, but the arms are ${showList(arms)}.`);
  return index;
}

export function rowsByArm({ arms, arm }: Outcomes): Int32Array[] {
  const rows = arms.map((): number[] => []);
  for (let row = 0; row < arm.length; row++) rows[arm[row]].push(row);
  return rows.map((list) => Int32Array.from(list));
}

export function smallestArm(outcomes: Outcomes): number {
  return Math.min(...rowsByArm(outcomes).map((rows) => rows.length));
}

export function largestArm(outcomes: Outcomes): number {
  return Math.max(...rowsByArm(outcomes).map((rows) => rows.length));
}

/** Each arm's lower and higher response, if no arm has a third. */
export function valuesOfArms(outcomes: Outcomes): [number, number][] | undefined {
  const { arm, response } = outcomes;
  const ends = rowsByArm(outcomes).map((rows) => extent(pick(response, rows)));
  return response.every((value, row) => ends[arm[row]].includes(value)) ? ends : undefined;
}
