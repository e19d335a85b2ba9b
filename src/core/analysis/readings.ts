/** The ways in which one table may have to be read, where the data alone cannot choose. */

import type { Table } from "../types.ts";
import { type ArmComparison, compareArms, largestMove } from "./effects.ts";
import { type Influence, measureInfluence } from "./influence.ts";
import type { Plan } from "./plan.ts";
import { type DesignSummary, type PreparedExperiment, prepareExperiment } from "./prepare.ts";
import { peopleOf } from "./setup/people.ts";
import type { Review } from "./setup/review.ts";
import type { Setup, Warning } from "./setup/setup.ts";

/** Each open column is tried alone, up to this many, and then all of them together. */
const MOST_TRIED_ALONE = 4;
/** Two readings agree on an effect within this share of its margin. */
export const AGREEING_MOVE = 0.75;

export type Readings = {
  /** Open columns count as measured afterwards, which leaves them out, and nothing is capped unasked. */
  main: PreparedExperiment;
  /** The columns in question count as known before. */
  before?: PreparedExperiment;
  capped?: PreparedExperiment;
};

/** What is known before any model is trained. It is small, and is all that the page's own thread needs. */
export type Outline = {
  review: Review;
  plan: Plan;
  design: DesignSummary;
  /** For each reading: the folds to judge, none if nothing can be compared, and how the single treatments compare. */
  readings: {
    [Name in keyof Readings]: { folds: number; comparison: ArmComparison; lacks?: DesignSummary["lacks"] };
  };
  /** The columns that the `before` reading adds. */
  asked: string[];
  influence?: Influence;
  warnings: Warning[];
};

export function prepareReadings(
  table: Table,
  review: Review,
  seed: number = 1,
): { readings: Readings; outline: Outline } {
  const { setup, times, openColumns } = review;
  const people = peopleOf(table, setup);
  const read = (changes: Partial<Setup>): Compared => {
    const prepared = prepareExperiment(people, { ...setup, ...changes }, times, seed);
    return { prepared, comparison: compareArms(prepared) };
  };
  const main = read({});
  const { plan, design, warnings } = main.prepared;
  const found: { [Name in keyof Readings]: Compared } = { main };
  let asked: string[] = [];
  let influence: Influence | undefined;

  if (!design.lacks) {
    // The question is about the column that matters most. If none matters alone, it is about them all.
    let furthest = AGREEING_MOVE;
    for (const columns of [...openColumns.slice(0, MOST_TRIED_ALONE).map((name) => [name]), openColumns]) {
      const isAll = columns === openColumns;
      if (isAll && (furthest > AGREEING_MOVE || columns.length === asked.length)) break;
      const tried = read({ features: [...setup.features, ...columns] });
      const move = tried.prepared.design.lacks
        ? Infinity
        : largestMove(main.comparison.effects, tried.comparison.effects, Math.max);
      if (isAll || !found.before || move > furthest)
        [found.before, asked, furthest] = [tried, columns, Math.max(furthest, move)];
    }
    influence = measureInfluence(main.prepared, main.comparison.effects);
    if (influence.cap !== undefined) found.capped = read({ cap: influence.cap });
  }

  const each = <T>(part: (reading: Compared) => T): { [Name in keyof Readings]: T } =>
    Object.fromEntries(Object.entries(found).map(([name, reading]) => [name, part(reading)])) as { main: T };
  return {
    readings: each(({ prepared }) => prepared),
    outline: {
      review,
      plan,
      design,
      readings: each(
        ({
          prepared: {
            design: { lacks },
            plan: { folds },
          },
          comparison,
        }) => ({ folds: lacks ? 0 : folds, comparison, lacks }),
      ),
      asked,
      influence,
      warnings: [...review.warnings, ...warnings],
    },
  };
}

type Compared = { prepared: PreparedExperiment; comparison: ArmComparison };
