import { extent, pick, sumsByGroup } from "../../arrays.ts";
import { showCount } from "../../format.ts";
import { type BalanceTest, tailChance } from "./balance.ts";
import { armRecognition, armRowsOf } from "./dependence.ts";
import { soundsLikeId, soundsLikeOutcome, soundsLikeTime } from "./names.ts";
import { findOutcomes } from "./outcome-columns.ts";
import type { ColumnProfile } from "./profile.ts";

const GIVES_ARM_AWAY = 0.9;
const NEARLY_ALL = 0.995;
/** The chance, over all columns together, that a sound experiment has one found to differ. */
const SUSPECT_CHANCE = 0.005;
const MOST_USEFUL_LEVELS = 1000;

/** Why a column may be a poor feature. A clear case is left out unless the user insists.
 * An `imbalance` came either before the treatment or after it, and only the user knows which.
 */
export type Concern = {
  column: string;
  kind: "id" | "gives-arm-away" | "outcome" | "imbalance" | "constant" | "many-labels" | "design" | "order";
  text: string;
  isClear: boolean;
};

export function isId({ name, levels, isDate, values, present, distinct }: ColumnProfile): boolean {
  if (
    isDate ||
    soundsLikeTime(name) ||
    present < 10 ||
    (!levels && values.some((value) => Math.abs(value % 1) > 0))
  )
    return false;
  if (soundsLikeId(name)) return distinct > present / 2;
  if (distinct < 0.98 * present) return false;
  if (levels) return true;
  const [low, high] = extent(values);
  const rises = values.every((value, row) => row === 0 || value > values[row - 1]);
  return rises || high - low < 1.1 * present;
}

/** A column that tells the arm, and is the same all through one of them, only records the treatment. */
export function givesArmAway(column: ColumnProfile, armRows: Int32Array[], imbalance: number): boolean {
  if (tailChance(imbalance) >= SUSPECT_CHANCE || armRecognition(column, armRows) < GIVES_ARM_AWAY)
    return false;
  const isFixed = (rows: Int32Array): boolean =>
    extent(
      sumsByGroup(
        rows.map(() => 1),
        pick(column.codes, rows),
      ),
    )[1] >=
    NEARLY_ALL * rows.length;
  return isId(column) || armRows.some(isFixed);
}

/** The concerns about `candidates`. `columns` has every column, in the file's order. */
export function findConcerns(
  columns: ColumnProfile[],
  candidates: ColumnProfile[],
  arm: ColumnProfile,
  response: ColumnProfile,
  balance: BalanceTest,
): Concern[] {
  const armRows = armRowsOf(arm);
  const deviates = new Map(candidates.map((column) => [column, balance.imbalance(column)]));
  const differs = (column: ColumnProfile): boolean =>
    tailChance(deviates.get(column) ?? 0) * candidates.length < SUSPECT_CHANCE;
  const unfit = candidates.flatMap((column) => unfitness(column, armRows, deviates.get(column)!));
  const rest = candidates.filter(({ name }) => !unfit.some(({ column }) => column === name));
  const outcomes = findOutcomes(columns, rest, response, differs);

  const doubts = rest
    .toSorted((a, b) => deviates.get(b)! - deviates.get(a)!)
    .flatMap((profile): Concern[] => {
      const column = profile.name;
      if (outcomes.has(profile))
        return [
          {
            column,
            kind: "outcome",
            text: `It looks like an outcome: ${outcomes.get(profile)}.`,
            isClear: true,
          },
        ];
      if (differs(profile)) {
        const text =
          "It differs between treatments by more than chance. Either it decided who got which, or the treatment changed it.";
        return [{ column, kind: "imbalance", text, isClear: true }];
      }
      if (profile.isDate || !soundsLikeOutcome(column)) return [];
      // Files tend to list what was known, then the treatment, then what came of it.
      return [
        {
          column,
          kind: "outcome",
          text: "Its name sounds like an outcome.",
          isClear: columns.indexOf(profile) > columns.indexOf(arm),
        },
      ];
    });
  return [...unfit, ...doubts];
}

function unfitness(column: ColumnProfile, armRows: Int32Array[], imbalance: number): Concern[] {
  const concern = (kind: Concern["kind"], text: string): Concern => ({
    column: column.name,
    kind,
    text,
    isClear: true,
  });
  if (column.counts.length < 2)
    return [concern("constant", column.present === 0 ? "It is empty." : "It is the same for everyone.")];
  const concerns: Concern[] = [];
  if (isId(column)) {
    concerns.push(concern("id", "It looks like an ID, which says nothing about a person."));
  } else if (
    column.levels &&
    column.distinct > Math.min(MOST_USEFUL_LEVELS, Math.max(20, column.present / 5))
  ) {
    concerns.push(
      concern(
        "many-labels",
        `It has too many different labels to learn from: ${showCount(column.distinct)} or more.`,
      ),
    );
  }
  if (givesArmAway(column, armRows, imbalance))
    concerns.push(
      concern("gives-arm-away", "It gives the treatment away, so like could not be compared with like."),
    );
  else if (isId(column) && !column.levels && tailChance(imbalance) < SUSPECT_CHANCE / 10) {
    concerns.push(
      concern(
        "order",
        "The treatments' shares change along it. If it follows time, the test was ramped, and a fair comparison needs a column of dates or weeks.",
      ),
    );
  }
  return concerns;
}
