import type { Segment } from "../../src/compute/data/planning.ts";
import { Random } from "../../src/core/random.ts";
import type { Table } from "../../src/core/types.ts";

/** How the file shows who is in the segment: by a 0 or 1, as one of three labels, or by a number under a threshold. */
export const MARKERS = ["flag", "label", "threshold"] as const;
export type Marker = (typeof MARKERS)[number];

const OTHER_FEATURES: ((random: Random) => number | string)[] = [
  (random) => random.normal(),
  (random) => `l${random.below(4)}`,
  (random) => random.below(2),
  (random) => Math.round(Math.exp(3 + random.normal())),
];

/** A coin toss among `people`, as the planner imagines it. The other features are noise, of four kinds. */
export function drawExperiment(segment: Segment, marker: Marker, people: number, seed: number): Table {
  const random = new Random(seed, "rows");
  const column = <T>(draw: (row: number) => T): T[] => Array.from({ length: people }, (_, row) => draw(row));
  const place = column(() => random.uniform());
  const isInside = place.map((own) => own < segment.share);
  const isTreated = column(() => random.uniform() < 0.5);
  const others = Array.from({ length: segment.features - 1 }, (_, at) => [
    `f${at + 1}`,
    column(() => OTHER_FEATURES[at % OTHER_FEATURES.length](random)),
  ]);
  const markOf: Record<Marker, (row: number) => number | string> = {
    flag: (row) => +isInside[row],
    label: (row) => (isInside[row] ? "a" : random.below(2) ? "b" : "c"),
    threshold: (row) => Math.round(1000 * place[row]) / 10,
  };
  return {
    ...Object.fromEntries(others),
    marker: column(markOf[marker]),
    variant: isTreated.map((own) => (own ? "treatment" : "control")),
    response: column((row) => {
      const effect = !isTreated[row] ? 0 : isInside[row] ? segment.inside : segment.outside;
      return segment.rate === undefined
        ? effect + segment.sd! * random.normal()
        : +(random.uniform() < segment.rate + effect);
    }),
  };
}
