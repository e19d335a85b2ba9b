/** Finds the column whose groups were assigned whole: people with many rows, or shops. */

import { innerProduct, largestAt, sum } from "../../arrays.ts";
import type { SampledAssignment } from "./balance.ts";
import { soundsLikeTime, soundsLikeUnit } from "./names.ts";
import { type ColumnProfile, tally } from "./profile.ts";

/** Independent rows would have disagreed with their group at least this often, so that none doing so is no luck. */
const LEAST_EXPECTED = 12;
/** A few people do see both treatments, through a second device or a fault. */
const MOST_CROSSOVER = 0.05;
/** A cluster's own features group the rows almost as its ID does, but may chance to merge a few. */
const ALIKE = 1.25;
/** Prices and doses follow the arm too, so amounts with decimals count only where there are this many. */
const FEWEST_AMOUNTS = 20;
const MOST_PAIRED = 4;
const ENOUGH_UNITS = 10;

/** The columns whose groups each got one arm, the likeliest cluster first. Of nested ones, that is the widest. */
export function wholeGroupColumns(columns: ColumnProfile[], assignment: SampledAssignment): ColumnProfile[] {
  const found = columns.filter((column) => isAssignedWhole(column, assignment));
  const fewest = Math.min(...found.map(({ distinct }) => distinct));
  const rank = ({ name, levels, distinct }: ColumnProfile): number =>
    4 * +(distinct <= ALIKE * fewest) + 2 * +soundsLikeUnit(name) + +!!levels;
  return found.toSorted((a, b) => rank(b) - rank(a) || b.distinct - a.distinct);
}

/**
 * Where each shop got one arm at a time, as in a switchback or a stepped wedge, neither the shops nor the
 * times are whole groups, but either holds whole ones. The shops serve if there are enough, as they also carry over.
 */
export function switchingColumn(
  columns: ColumnProfile[],
  assignment: SampledAssignment,
): ColumnProfile | undefined {
  const times = columns.filter(({ name, isDate }) => soundsLikeTime(name, isDate)).slice(0, MOST_PAIRED);
  const units = columns
    .filter((column) => soundsLikeUnit(column.name) && !times.includes(column))
    .slice(0, MOST_PAIRED);
  for (const unit of units) {
    for (const time of times) {
      const cells = tally(
        Float64Array.from(unit.codes, (code, row) => code * time.counts.length + time.codes[row]),
      );
      if (isAssignedWhole({ name: unit.name, ...cells }, assignment))
        return unit.distinct >= Math.min(ENOUGH_UNITS, time.distinct) ? unit : time;
    }
  }
  return undefined;
}

function isAssignedWhole(
  { name, levels, values, codes, distinct }: ColumnProfile,
  { arm, armCount }: SampledAssignment,
): boolean {
  if (armCount < 2 || distinct < 2 || distinct === values.length) return false;
  const counts = new Float64Array(distinct * armCount);
  const armSizes = new Float64Array(armCount);
  for (let row = 0; row < arm.length; row++) {
    if (arm[row] < 0 || codes[row] >= distinct) continue;
    counts[codes[row] * armCount + arm[row]]++;
    armSizes[arm[row]]++;
  }
  // How often two rows of one group differ in arm, against how often any two rows do.
  const byChance = 1 - innerProduct(armSizes, armSizes) / sum(armSizes) ** 2;
  const groupArms: number[] = [];
  let [expected, observed] = [0, 0];
  for (let group = 0; group < distinct; group++) {
    const own = counts.subarray(group * armCount, (group + 1) * armCount);
    const size = sum(own);
    if (size === 0) continue;
    expected += (size - 1) * byChance;
    observed += size - innerProduct(own, own) / size;
    groupArms.push(largestAt(own));
  }
  if (!(expected >= LEAST_EXPECTED && observed <= MOST_CROSSOVER * expected)) return false;
  if (soundsLikeUnit(name)) return true;

  // One group for an arm is that arm by another name. Arms in runs along a number are a rule, such as "the young get it".
  const hasOwnGroup = armSizes.some((_, own) => groupArms.filter((other) => other === own).length < 2);
  if (levels || hasOwnGroup) return !hasOwnGroup;
  const runs = groupArms.filter((own, at) => own !== groupArms[at - 1]).length;
  return (
    runs > armCount + +(distinct > 8) &&
    (distinct >= FEWEST_AMOUNTS || !values.some((value) => value % 1 > 0))
  );
}
