/** Cuts time into periods within which the arms' shares hold still. */

import { largestAt, sum } from "../../arrays.ts";
import type { SampledAssignment } from "./balance.ts";
import type { ColumnProfile } from "./profile.ts";

/** So few dates or weeks are each a period. Labels are up to the larger number, as they may not sort by time. */
const MOST_UNCUT = { numbers: 12, labels: 60 };
/** Twice the gain in log likelihood that a step in the shares must bring, for each arm after the first. */
const LEAST_EVIDENCE = 14;
/** A stretch between steps is cut further while its rarest arm can expect this many rows in each piece. */
const ROWS_IN_A_PIECE = 40;

/** Each row's period, from a profile's codes. Rows with no date are a period of their own, and those of arm −1 tell nothing. */
export function periodsOf(
  { codes, distinct, levels }: Pick<ColumnProfile, "codes" | "distinct" | "levels">,
  { arm, armCount }: SampledAssignment,
): Int32Array {
  if (distinct <= (levels ? MOST_UNCUT.labels : MOST_UNCUT.numbers)) return codes;
  // At `time`·arms + `arm`, the arm's rows before that time.
  const before = new Float64Array((distinct + 1) * armCount);
  codes.forEach(
    (time, row) => time < distinct && arm[row] >= 0 && before[(time + 1) * armCount + arm[row]]++,
  );
  for (let at = armCount; at < before.length; at++) before[at] += before[at - armCount];
  const countsIn = (from: number, to: number): Float64Array =>
    before
      .slice(to * armCount, (to + 1) * armCount)
      .map((count, own) => count - before[from * armCount + own]);
  const likelihood = (from: number, to: number): number => {
    let [total, size] = [0, 0];
    for (let own = 0; own < armCount; own++) {
      const count = before[to * armCount + own] - before[from * armCount + own];
      size += count;
      if (count > 0) total += count * Math.log(count);
    }
    return size > 0 ? total - size * Math.log(size) : 0;
  };

  const periodOf = new Int32Array(distinct + 1);
  let period = 0;
  const pending = [[0, distinct]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [from, to] = next;
    const fits = Float64Array.from(
      { length: to - from - 1 },
      (_, at) => likelihood(from, from + at + 1) + likelihood(from + at + 1, to),
    );
    const step = largestAt(fits);
    if (2 * (fits[step] - likelihood(from, to)) > LEAST_EVIDENCE * (armCount - 1)) {
      pending.push([from + step + 1, to], [from, from + step + 1]);
      continue;
    }
    const counts = countsIn(from, to);
    const pieces = Math.max(1, Math.floor(Math.min(...counts) / ROWS_IN_A_PIECE));
    for (let time = from; time < to; time++)
      periodOf[time] = period + Math.floor((pieces * sum(countsIn(from, time))) / (sum(counts) + 1));
    period += pieces;
  }
  periodOf[distinct] = period;
  return codes.map((time) => periodOf[time]);
}
