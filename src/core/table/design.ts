import { extent, groupCodes, pick } from "../arrays.ts";
import { type Check, COLUMN_NAME, COLUMN_NAMES, show } from "../checks.ts";
import type { Design, Table } from "../types.ts";
import { columnNamed, readLabels, readNumbers } from "./columns.ts";

export const DESIGN_CHECKS: Record<keyof Design, Check> = {
  cluster: COLUMN_NAME,
  strata: {
    allowed: "a column's name, or a list of them",
    accepts: (names) => COLUMN_NAMES.accepts([names].flat()),
  },
  propensity: COLUMN_NAME,
};

/** How each row came by its arm. With none of these, by the same coin toss as every other row. */
export type Assignment = {
  cluster?: Int32Array;
  stratum?: Int32Array;
  /** The chance of the arm that the row got. */
  propensity?: Float64Array;
};

/** The options of the design that were given. */
export function designOf({ cluster, strata, propensity }: Design): Design {
  const given = { cluster, strata: strata?.length === 0 ? undefined : structuredClone(strata), propensity };
  return Object.fromEntries(Object.entries(given).filter(([, name]) => name !== undefined));
}

export function strataOf({ strata = [] }: Design): string[] {
  return [strata].flat();
}

/** The assignment of some rows of a table, as the design's columns give it. */
export function readAssignment(table: Table, design: Design, rows: Int32Array): Assignment {
  const labelsOf = (name: string, role: string): (string | null)[] => {
    const labels = readLabels(columnNamed(table, name, role), name);
    return Array.from(rows, (row) => labels[row]);
  };
  const assignment: Assignment = {};
  if (design.cluster !== undefined) {
    // A row with no cluster is one of its own.
    assignment.cluster = groupCodes(labelsOf(design.cluster, "cluster").map((label, at) => label ?? at));
  }
  for (const name of strataOf(design)) {
    const { stratum } = assignment;
    const codes = groupCodes(labelsOf(name, "strata"));
    assignment.stratum = stratum
      ? groupCodes(Array.from(codes, (code, at) => code * rows.length + stratum[at]))
      : codes;
  }
  const name = design.propensity;
  if (name !== undefined) {
    const column = columnNamed(table, name, "propensity");
    assignment.propensity = pick(readNumbers(column, name), rows);
    const row = rows[assignment.propensity.findIndex((chance) => !(chance > 0 && chance <= 1))];
    if (row !== undefined) {
      throw new Error(
        `Column ${show(name)} must hold each row's chance of the treatment that it got, above 0 and up to 1, ` +
          `but row ${row + 1} is ${show(column[row])}. Correct it, or remove the row.`,
      );
    }
  }
  return assignment;
}

/** Each arm's share of the rows in each stratum, at `stratum`·arms + `arm`. */
export function sharesInStrata(arm: ArrayLike<number>, armCount: number, stratum: Int32Array): Float64Array {
  const counts = new Float64Array((extent(stratum)[1] + 1) * armCount);
  const sizes = new Float64Array(counts.length / armCount);
  stratum.forEach((own, row) => {
    counts[own * armCount + arm[row]]++;
    sizes[own]++;
  });
  return counts.map((count, cell) => count / sizes[Math.floor(cell / armCount)]);
}
