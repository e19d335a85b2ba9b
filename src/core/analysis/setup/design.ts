/** Works out how the treatments were given, where the user has not said. */

import { groupCodes, indices, largestAt, mean, pick, spread } from "../../arrays.ts";
import { show, showList } from "../../checks.ts";
import type { Design } from "../../types.ts";
import { assignmentOf, BalanceTest, type SampledAssignment, tailChance } from "./balance.ts";
import { switchingColumn, wholeGroupColumns } from "./clusters.ts";
import type { Concern } from "./concerns.ts";
import { soundsLikeChance, soundsLikeId, soundsLikeTime } from "./names.ts";
import { periodsOf } from "./periods.ts";
import type { ColumnProfile } from "./profile.ts";
import type { Choices, Warning } from "./setup.ts";

/** Strata that are not needed cost little, so a date takes less evidence than a question does. */
const STEP_CHANCE = 0.002;
const LEAST_DATED_SHARE = 0.98;
/** Inverse propensities add up to the number of people, in every arm. A logged column passes within this many standard errors. */
const MOST_DEVIATION = 4;

export type DesignReview = {
  design: Design;
  assignment: SampledAssignment;
  /** Columns that the design has used up, or that only name its clusters. */
  concerns: Concern[];
  warnings: Warning[];
};

/** `columns` are all but the treatment and the response. */
export function reviewDesign(columns: ColumnProfile[], arm: ColumnProfile, choices: Choices): DesignReview {
  const named = (name: string | null): ColumnProfile | undefined =>
    columns.find((column) => column.name === name);
  const open = columns.filter(
    ({ name }) =>
      !choices.after?.includes(name) &&
      ![choices.cluster, choices.propensity, ...(choices.strata ?? [])].includes(name),
  );
  const assignment = assignmentOf(arm);
  const review: DesignReview = { design: {}, assignment, concerns: [], warnings: [] };
  const tell = (column: string, message: string): number =>
    review.warnings.push({ kind: "reading", column, message });
  const leaveOut = (column: string, text: string): number =>
    review.concerns.push({ column, kind: "design", text, isClear: true });

  const logged =
    choices.propensity === undefined
      ? open.find((column) => isLoggedPropensity(column, assignment))
      : named(choices.propensity);
  if (logged) {
    review.design.propensity = logged.name;
    if (holdsChances(logged, assignment)) assignment.propensity = logged.values;
    tell(
      logged.name,
      `${show(logged.name)} is taken as each person's chance of the treatment that they got, and people are weighted by its inverse.`,
    );
  }

  const groupings = wholeGroupColumns(
    open.filter((column) => column !== logged),
    assignment,
  );
  const cluster =
    choices.cluster === undefined
      ? (groupings[0] ?? switchingColumn(open, assignment))
      : named(choices.cluster);
  if (cluster) {
    review.design.cluster = cluster.name;
    assignment.cluster = cluster.codes.map((code, row) =>
      code < cluster.distinct ? code : cluster.distinct + row,
    );
    for (const { name, levels, distinct } of groupings) {
      const isSameGrouping = distinct >= cluster.distinct && (levels || soundsLikeId(name));
      if (name !== cluster.name && isSameGrouping)
        leaveOut(name, "It only names the groups that were assigned whole, or parts of them.");
    }
  }

  const strata =
    choices.strata?.flatMap((name) => named(name) ?? []) ??
    datedStrata(
      open.filter((column) => column !== cluster),
      assignment,
    );
  if (strata.length > 0) {
    const names = strata.map(({ name }) => name);
    review.design.strata = names.length === 1 ? names[0] : names;
    const codes = strata.map((column) => (isTime(column) ? periodsOf(column, assignment) : column.codes));
    assignment.stratum = groupCodes(
      Array.from(assignment.arm, (_, row) => codes.map((own) => own[row]).join()),
    );
    const why = choices.strata
      ? "The treatments' shares were fixed within each"
      : "The treatments' shares change with";
    tell(
      names[0],
      `${why} ${showList(names)}, so people are compared only with others of the same ${strata.every(isTime) ? "period" : "group"}.`,
    );
    for (const { name } of strata.filter(isTime))
      leaveOut(
        name,
        "It sets the periods within which people are compared. New people will have later dates.",
      );
  }
  return review;
}

export function isTime({ name, isDate }: Pick<ColumnProfile, "name" | "isDate">): boolean {
  return soundsLikeTime(name, isDate);
}

/** The date or week along which the shares step most surely. A date that many lack tells of something that they did. */
function datedStrata(columns: ColumnProfile[], assignment: SampledAssignment): ColumnProfile[] {
  const dates = columns.filter(
    (column) => isTime(column) && column.present >= LEAST_DATED_SHARE * column.values.length,
  );
  if (assignment.propensity || dates.length === 0) return [];
  const balance = new BalanceTest(assignment);
  const deviates = dates.map((column) => balance.imbalance(column));
  const best = largestAt(deviates);
  return tailChance(deviates[best]) < STEP_CHANCE ? [dates[best]] : [];
}

function holdsChances({ levels, values }: ColumnProfile, { arm }: SampledAssignment): boolean {
  return !levels && values.every((chance, row) => arm[row] < 0 || (chance > 0 && chance <= 1));
}

/** "propensity" may as well be the chance of buying, so the column must also add up. */
function isLoggedPropensity(column: ColumnProfile, assignment: SampledAssignment): boolean {
  if (!soundsLikeChance(column.name) || column.distinct < 2 || !holdsChances(column, assignment))
    return false;
  const rows = indices(column.values.length).filter(
    (row) => assignment.arm[row] >= 0 && column.values[row] < 1,
  );
  return weightTotals(pick(assignment.arm, rows), assignment.armCount, pick(column.values, rows)).every(
    ({ ratio, deviate }) => deviate < MOST_DEVIATION && Math.abs(Math.log(ratio)) < 0.25,
  );
}

/** For each arm, how many people its rows' inverse propensities stand for, as a ratio to all the people. */
export function weightTotals(
  arm: ArrayLike<number>,
  armCount: number,
  propensity: Float64Array,
): { ratio: number; deviate: number }[] {
  return Array.from({ length: armCount }, (_, own) => {
    const weights = propensity.map((chance, row) => +(arm[row] === own) / chance);
    const ratio = mean(weights);
    return { ratio, deviate: (Math.abs(ratio - 1) * Math.sqrt(weights.length)) / spread(weights) };
  });
}
