import { extent, pick } from "../arrays.ts";
import { ARM_NAME, type Check, COLUMN_NAME, isRecord, oneOf, show, showList } from "../checks.ts";
import type { Roles, Table } from "../types.ts";
import { columnNamed, countRows, distinctLabels, readLabels, readNumbers } from "./columns.ts";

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
export type Outcomes = {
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

/**
 * The outcomes of the rows that have both an arm and a response, and which rows those are.
 * `leadingArms` come first in the order of arms, whether or not the table has them.
 */
export function readOutcomes(
  table: Table,
  roles: Roles,
  leadingArms: readonly string[] = [],
): { outcomes: Outcomes; rows: Int32Array; rowsLeftOut: number } {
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
  return {
    outcomes: { arms, arm, response: pick(responses, complete) },
    rows: Int32Array.from(complete),
    rowsLeftOut: rowCount - complete.length,
  };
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
