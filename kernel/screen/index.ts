// The exact search's inner loops, in AssemblyScript. src/core/forest/search/screen says how they are used.

import { chooseScales } from "./binning";
import { clearRecords, reached, sweepArm } from "./bounds";
import { fill, PADDING, unitOf, writeAddends } from "./fill";
import { armCount, estimates, VECTOR } from "./memory";
import { armStart, findArmStarts } from "./rows";
import { setNode } from "./scores";

export { descend, findSides } from "./cuts";
export { listBin, sortIntoBins } from "./lists";
export * from "./memory";
export { copyTreeRows, movePlanes, partition, tally } from "./rows";

/** An arm's lag behind the leader is understated by this share, which outweighs its rounding. */
const LAG_PADDING: f64 = 1e-6;

/** Bounds every bin of the drawn features, and returns a score that one of their cuts is sure to reach. */
export function screen(
  node: usize,
  start: usize,
  count: usize,
  drawnCount: usize,
  groupCount: usize,
  binCount: usize,
  leader: usize,
  size: f32,
  minSide: f32,
  minSplit: f32,
  nReg: f32,
): f64 {
  findArmStarts(start, count);
  chooseScales(node, count, <i32>binCount);
  setNode(size, minSide, minSplit, nReg);
  clearRecords(groupCount * binCount);
  let overstated: f64 = 0;
  for (let turn: usize = 1; turn <= armCount; turn++) {
    const arm = (leader + turn) % armCount;
    const first = node + armStart(arm) * VECTOR;
    const armRows = armStart(arm + 1) - armStart(arm);
    const estimate = load<f64>(estimates + 8 * arm);
    const lag = load<f64>(estimates + 8 * leader) - estimate;
    const unit = unitOf(first, armRows, estimate);
    const total = writeAddends(first, armRows, estimate, unit);
    fill(first, armRows, drawnCount, binCount * VECTOR);
    for (let group: usize = 0; group < groupCount; group++)
      sweepArm(group, binCount, total, <f32>unit, <f32>(lag * (1 - LAG_PADDING)), arm === leader);
    overstated = max(overstated, (PADDING + 3) * unit + 2 * LAG_PADDING * lag);
  }
  return <f64>reached - <f64>size * overstated;
}
