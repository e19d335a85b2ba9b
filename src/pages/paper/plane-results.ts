import { PLANE_METHODS } from "../../compute/paper/plane.ts";
import type { OutcomeOf } from "../../state/paper/stored.ts";

type Outcomes = OutcomeOf<"plane">[];

/**
 * The stored training sets, each replaced by its latest successor once all methods have run on that.
 * So the figures always rest on the same number of sets, and compare the methods on the same ones.
 */
export function latestSets(
  stored: Outcomes,
  fresh: Outcomes,
  stride: number,
): { outcomes: Outcomes; liveSets: number } {
  const complete = (outcomes: Outcomes): [number, Outcomes][] =>
    [...new Set(outcomes.map(({ cell }) => cell.set))]
      .map((set): [number, Outcomes] => [set % stride, outcomes.filter(({ cell }) => cell.set === set)])
      .filter(([, ofSet]) => ofSet.length === PLANE_METHODS.length);
  const live = new Map(complete(fresh));
  return { outcomes: [...new Map([...complete(stored), ...live]).values()].flat(), liveSets: live.size };
}
