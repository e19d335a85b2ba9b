/** Finds the columns that were plainly measured after the treatment. */

import { show } from "../../checks.ts";
import { correlation, vanishesWith } from "./dependence.ts";
import { soundsEarlier, soundsLikeEvent, soundsLikeOutcome } from "./names.ts";
import type { ColumnProfile } from "./profile.ts";

/** A column that differs between arms may be what decided them, so it takes more to call it a copy. */
const COPIES_RESPONSE = { balanced: 0.95, differing: 0.995 };
/** Numbered features come in longer series than repeated measurements do. */
const MOST_MEASUREMENTS = 5;

type Differs = (column: ColumnProfile) => boolean;

/** The outcomes among `candidates`, each with its reason. `columns` has every column, in the file's order. */
export function findOutcomes(
  columns: ColumnProfile[],
  candidates: ColumnProfile[],
  response: ColumnProfile,
  differs: Differs,
): Map<ColumnProfile, string> {
  const reasons = new Map<ColumnProfile, string>();
  const { baselines, later } = repeatedMeasurements(
    columns,
    (column) => column === response || differs(column),
  );
  const mark = (reasonOf: (column: ColumnProfile) => string | false | undefined): void => {
    const found = candidates
      .filter((column) => !reasons.has(column) && !baselines.has(column))
      .map((column) => [column, reasonOf(column)] as const);
    for (const [column, reason] of found) if (reason) reasons.set(column, reason);
  };
  mark((column) => tieToResponse(column, response, differs(column) && !soundsLikeOutcome(column.name)));
  mark(({ name }) => soundsLikeEvent(name) && "its name says so");
  mark((column) => later.has(column) && `it is a later measurement of ${show(later.get(column)!.name)}`);
  const gappy = [response, ...reasons.keys()].filter(({ present, values }) => present < values.length);
  mark((column) => {
    const other = gappy.find((outcome) => tellsGaps(column, outcome));
    return other && `it tells whether ${show(other.name)} is missing`;
  });

  // Files tend to keep their outcomes together.
  const isOutcome = (column: ColumnProfile): boolean => column === response || reasons.has(column);
  mark((column) => {
    const place = columns.indexOf(column);
    if (soundsEarlier(column.name) || !isOutcome(columns[place - 1])) return false;
    const endsRun = differs(column) && isOutcome(columns[place - 2]) && reasons.size > 2;
    return (
      (endsRun || (!differs(column) && isOutcome(columns[place + 1]) && reasons.size > 1)) &&
      "it stands among outcomes in the file"
    );
  });
  return reasons;
}

function tieToResponse(
  column: ColumnProfile,
  response: ColumnProfile,
  mayDecide: boolean,
): string | undefined {
  if (column.levels || response.levels || soundsEarlier(column.name)) return undefined;
  if (
    Math.abs(correlation(column.values, response.values)) >
    COPIES_RESPONSE[mayDecide ? "differing" : "balanced"]
  )
    return `it is almost a copy of ${show(response.name)}`;
  if (vanishesWith(column.values, response.values)) return `it is 0 wherever ${show(response.name)} is`;
  if (vanishesWith(response.values, column.values) && soundsLikeOutcome(column.name))
    return `${show(response.name)} is 0 wherever it is`;
  return undefined;
}

function tellsGaps({ distinct, codes }: ColumnProfile, { values }: ColumnProfile): boolean {
  return (
    distinct === 2 &&
    codes.every(
      (code, row) => (code === codes[0]) === (Number.isNaN(values[row]) === Number.isNaN(values[0])),
    )
  );
}

/**
 * Trials name a measurement by its time: `pain_0`, `pain_12`. A series counts as such if the treatment
 * moved a later member of it, or of a series with the same times.
 */
function repeatedMeasurements(
  columns: ColumnProfile[],
  isMoved: Differs,
): { baselines: Set<ColumnProfile>; later: Map<ColumnProfile, ColumnProfile> } {
  const series = columns.flatMap((baseline) => {
    const stem = baseline.name.slice(0, -1);
    if (!baseline.name.endsWith("0") || stem.length < 2) return [];
    const members = columns.filter(
      ({ name }) => name.startsWith(stem) && /^[1-9]\d*$/.test(name.slice(stem.length)),
    );
    const times = members.map(({ name }) => name.slice(stem.length));
    return members.length === 0 || members.length > MOST_MEASUREMENTS || times.includes("1")
      ? []
      : [{ baseline, members, times }];
  });
  const movedTimes = series.flatMap(({ members, times }) => times.filter((_, at) => isMoved(members[at])));
  const timed = series.filter(({ times }) => times.some((time) => movedTimes.includes(time)));
  return {
    baselines: new Set(timed.map(({ baseline }) => baseline)),
    later: new Map(
      timed.flatMap(({ baseline, members }) => members.map((member) => [member, baseline] as const)),
    ),
  };
}
