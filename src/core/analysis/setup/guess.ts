import { largestAt } from "../../arrays.ts";
import { LIMITS } from "../../table/read/limits.ts";
import { assignmentOf, BalanceTest } from "./balance.ts";
import { givesArmAway, isId } from "./concerns.ts";
import { armRowsOf } from "./dependence.ts";
import { armLikeness, responseLikeness, soundsLikeControl } from "./names.ts";
import { BLANK_ARM, hasBlankGroup } from "./people.ts";
import type { ColumnProfile } from "./profile.ts";

/** A column that differs between arms by this normal deviate was surely touched by the treatment. */
const SURELY_MOVED = 4;

function bestOf(
  columns: ColumnProfile[],
  score: (column: ColumnProfile, place: number) => number,
): ColumnProfile | undefined {
  return columns[largestAt(columns.map(score))];
}

/** Arms have a telling name, one label that sounds like a control, and about equal sizes. */
export function guessArmColumn(columns: ColumnProfile[]): ColumnProfile | undefined {
  const named = ({ name, distinct, present }: ColumnProfile): boolean =>
    armLikeness(name) >= 4 && distinct < present / 2;
  // A column that is plainly the arm is taken even with too many arms, so that the limit is named.
  const candidates = columns.filter(
    (column) =>
      column.distinct + +(hasBlankGroup(column) && armLikeness(column.name) > 0) >= 2 &&
      (column.distinct <= LIMITS.arms || named(column)),
  );
  return bestOf(candidates, ({ name, levels, counts, distinct }) => {
    const sizes = counts.slice(0, Math.min(distinct, LIMITS.arms));
    const evenness = (Math.min(...sizes) / Math.max(...sizes)) ** 2;
    return (
      armLikeness(name) +
      (levels?.some(soundsLikeControl) ? 2 : 0) +
      evenness -
      3 * +(responseLikeness(name) > 0)
    );
  });
}

/** A response has a telling name, or was moved by the treatment, or else comes last. */
export function guessResponseColumn(
  columns: ColumnProfile[],
  arm: ColumnProfile | undefined,
): ColumnProfile | undefined {
  const armRows = arm ? armRowsOf(arm) : [];
  const candidates = columns.filter(
    (column) => column !== arm && !column.levels && !column.isDate && column.present > 0,
  );
  const balance = arm && new BalanceTest(assignmentOf(arm));
  const moved = candidates.map((column) => balance?.imbalance(column) ?? 0);
  const unfit = candidates.map(
    (column, place) => column.distinct < 2 || isId(column) || givesArmAway(column, armRows, moved[place]),
  );
  const mostMoved = Math.max(...moved.filter((_, place) => !unfit[place]));
  return bestOf(candidates, (column, place) => {
    const movement = moved[place] > SURELY_MOVED ? (3 * moved[place]) / mostMoved : 0;
    return responseLikeness(column.name) + (unfit[place] ? -2 : movement) + place / candidates.length;
  });
}

export function guessControl(arms: readonly string[]): string {
  return (
    arms.find((arm) => arm === BLANK_ARM) ??
    arms.find((arm) => /control/i.test(arm)) ??
    arms.find(soundsLikeControl) ??
    arms[0]
  );
}
