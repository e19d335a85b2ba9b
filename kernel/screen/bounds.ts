// Bounds the score of every cut in a bin, as score-bound.ts does for a block. Each lane of a vector is one
// sweep: a feature, and a side for its missing values.

import { highest, histograms, missingLeft, records, sweeps, VECTOR } from "./memory";
import {
  highestLinkedScore,
  highestRise,
  highestScore,
  minSide,
  rise,
  scoreAt,
  shareOf,
  size,
  weightFalls,
} from "./scores";

// A record has five vectors for one bin of four sweeps. Over the arms so far: each side's highest estimate
// at any cut in the bin, the same at the cut after it, and the rows left of that cut.
const WITHIN_LEFT = 0;
const WITHIN_RIGHT = 16;
const AFTER_LEFT = 32;
const AFTER_RIGHT = 48;
const LEFT_SIZE = 64;
const RECORD: usize = 80;
/** Where the bin's bound goes, once the last arm is in. */
const BOUND = WITHIN_LEFT;

/** The highest score of a cut between two bins. */
export let reached: f32 = 0;

export function clearRecords(recordCount: usize): void {
  reached = -Infinity;
  const none = f32x4.splat(-Infinity);
  for (let record = records, end = record + recordCount * RECORD; record < end; record += RECORD) {
    v128.store(record, none, WITHIN_LEFT);
    v128.store(record, none, WITHIN_RIGHT);
    v128.store(record, none, AFTER_LEFT);
    v128.store(record, none, AFTER_RIGHT);
    v128.store(record, f32x4.splat(0), LEFT_SIZE);
  }
}

function raise(at: usize, value: v128): void {
  v128.store(at, f32x4.pmax(v128.load(at), value));
}

function fromUnits(whole: v128, unit: v128): v128 {
  return f32x4.mul(unit, f32x4.convert_i32x4_s(whole));
}

/** Takes one arm's histograms into the records of four sweeps. The leading arm comes last, and leaves the bounds. */
export function sweepArm(group: usize, binCount: usize, total: v128, unit: f32, lag: f32, leads: bool): void {
  const bytes = binCount * VECTOR;
  const first = histograms + <usize>load<u32>(sweeps + 16 * group) * bytes;
  const second = histograms + <usize>load<u32>(sweeps + 16 * group, 4) * bytes;
  const third = histograms + <usize>load<u32>(sweeps + 16 * group, 8) * bytes;
  const fourth = histograms + <usize>load<u32>(sweeps + 16 * group, 12) * bytes;
  const allCount = f32x4.splat(<f32>i32x4.extract_lane(total, 0));
  const allSurplus = i32x4.splat(i32x4.extract_lane(total, 1));
  const units = f32x4.splat(unit);
  const parent = f32x4.splat(-lag);
  const none = f32x4.splat(-Infinity);

  let taken = v128.load(missingLeft + 16 * group);
  let count = f32x4.splat(0);
  let surplus = i32x4.splat(0);
  let leftSize = f32x4.splat(0);
  let leftShare = inline.always(shareOf(count));
  let rightShare = inline.always(shareOf(allCount));
  let highestBound = none;
  let highestCut = none;
  let record = records + group * binCount * RECORD;
  for (let at: usize = 0; at < bytes; at += VECTOR, record += RECORD, taken = i32x4.splat(-1)) {
    // Four cells become a vector for each of their three numbers.
    const a = v128.load(first + at);
    const b = v128.load(second + at);
    const c = v128.load(third + at);
    const d = v128.load(fourth + at);
    const ab = i32x4.shuffle(a, b, 0, 4, 1, 5);
    const cd = i32x4.shuffle(c, d, 0, 4, 1, 5);
    const binRows = f32x4.convert_i32x4_s(v128.and(taken, i64x2.shuffle(ab, cd, 0, 2)));
    const binSurplus = v128.and(taken, i64x2.shuffle(ab, cd, 1, 3));
    const positive = i64x2.shuffle(i32x4.shuffle(a, b, 2, 6, 3, 7), i32x4.shuffle(c, d, 2, 6, 3, 7), 0, 2);

    // At best, a side gets the bin's positive surpluses and none of the others.
    const countBefore = count;
    const leftShareBefore = leftShare;
    const rightShareBefore = rightShare;
    const mostLeft = inline.always(fromUnits(i32x4.add(surplus, positive), units));
    count = f32x4.add(count, binRows);
    surplus = i32x4.add(surplus, binSurplus);
    const rightCount = f32x4.sub(allCount, count);
    const rightSurplus = i32x4.sub(allSurplus, surplus);
    const mostRight = inline.always(fromUnits(i32x4.add(rightSurplus, positive), units));
    leftShare = inline.always(shareOf(count));
    rightShare = inline.always(shareOf(rightCount));
    const left = inline.always(highestRise(mostLeft, countBefore, leftShareBefore, count, leftShare));
    const right = inline.always(
      highestRise(mostRight, rightCount, rightShare, f32x4.sub(allCount, countBefore), rightShareBefore),
    );

    const leftAfter = inline.always(rise(fromUnits(surplus, units), count, leftShare));
    const rightAfter = inline.always(rise(fromUnits(rightSurplus, units), rightCount, rightShare));
    inline.always(raise(record + AFTER_LEFT, f32x4.add(parent, leftAfter)));
    inline.always(raise(record + AFTER_RIGHT, f32x4.add(parent, rightAfter)));
    v128.store(record, f32x4.add(v128.load(record, LEFT_SIZE), count), LEFT_SIZE);
    if (!leads) {
      inline.always(raise(record + WITHIN_LEFT, f32x4.add(parent, left)));
      inline.always(raise(record + WITHIN_RIGHT, f32x4.add(parent, right)));
      continue;
    }

    // Cuts with the leader on both sides. A weight is lowest with the leader's rows of the bin and no others.
    const sizeBefore = leftSize;
    leftSize = v128.load(record, LEFT_SIZE);
    const withOwnRows = f32x4.add(sizeBefore, binRows);
    const withOtherRows = f32x4.sub(leftSize, binRows);
    const whole = inline.always(fromUnits(allSurplus, units));
    const linked = inline.always(
      highestLinkedScore(
        whole,
        f32x4.sub(whole, mostRight),
        mostLeft,
        f32x4.mul(withOwnRows, leftShare),
        f32x4.mul(withOtherRows, leftShareBefore),
        f32x4.mul(f32x4.sub(f32x4.splat(size), withOtherRows), rightShareBefore),
        f32x4.mul(f32x4.sub(f32x4.splat(size), withOwnRows), rightShare),
      ),
    );
    const linkHolds = v128.and(
      inline.always(weightFalls(sizeBefore, countBefore)),
      inline.always(weightFalls(f32x4.sub(f32x4.splat(size), leftSize), rightCount)),
    );
    const smallest = f32x4.pmax(f32x4.add(sizeBefore, f32x4.splat(1)), f32x4.splat(minSide));
    const largest = f32x4.pmin(leftSize, f32x4.splat(size - minSide));
    const apart = inline.always(highestScore(smallest, largest, left, right));
    const byLeader = f32x4.pmin(apart, v128.bitselect(linked, apart, linkHolds));

    // Cuts with another arm on the left, or on the right alone.
    const otherRight = v128.load(record, WITHIN_RIGHT);
    const byOthers = f32x4.pmax(
      inline.always(
        highestScore(smallest, largest, v128.load(record, WITHIN_LEFT), f32x4.pmax(otherRight, right)),
      ),
      inline.always(highestScore(smallest, largest, left, otherRight)),
    );
    const bound = v128.bitselect(f32x4.pmax(byOthers, byLeader), none, f32x4.le(smallest, largest));
    v128.store(record, bound, BOUND);
    highestBound = f32x4.pmax(highestBound, bound);

    const allowed = v128.and(f32x4.ge(leftSize, f32x4.splat(minSide)), f32x4.eq(leftSize, largest));
    const cut = inline.always(
      scoreAt(leftSize, v128.load(record, AFTER_LEFT), v128.load(record, AFTER_RIGHT)),
    );
    highestCut = f32x4.pmax(highestCut, v128.bitselect(cut, none, allowed));
  }
  if (!leads) return;
  v128.store(highest + 16 * group, highestBound);
  reached = max(
    max(reached, max(f32x4.extract_lane(highestCut, 0), f32x4.extract_lane(highestCut, 1))),
    max(f32x4.extract_lane(highestCut, 2), f32x4.extract_lane(highestCut, 3)),
  );
}
