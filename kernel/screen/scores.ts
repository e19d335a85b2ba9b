// Scores of cuts and bounds on them, four at a time. An arm's surplus is the sum of its rows' outcomes
// less its estimate in the node. Estimates are measured from the node's highest, so a score here is the
// gain times the node's size.

export let size: f32 = 0;
export let minSide: f32 = 0;
let minSplit: f32 = 0;
let nReg: f32 = 0;

export function setNode(rows: f32, side: f32, split: f32, prior: f32): void {
  size = rows;
  minSide = side;
  minSplit = split;
  nReg = prior;
}

/** Whether this many rows of an arm give a side its own estimate. */
function isOwn(count: v128): v128 {
  return f32x4.ge(count, f32x4.splat(minSplit));
}

/** Turns a side's surplus into the rise of its own estimate. */
export function shareOf(count: v128): v128 {
  return f32x4.div(f32x4.splat(1), f32x4.add(f32x4.pmax(count, f32x4.splat(minSplit)), f32x4.splat(nReg)));
}

export function rise(surplus: v128, count: v128, share: v128): v128 {
  return f32x4.mul(surplus, v128.and(share, inline.always(isOwn(count))));
}

/** For a side with at most this surplus, and from `fewest` to `most` rows of the arm. */
export function highestRise(
  surplus: v128,
  fewest: v128,
  fewestShare: v128,
  most: v128,
  mostShare: v128,
): v128 {
  const ifAbove = v128.and(fewestShare, inline.always(isOwn(most)));
  const ifBelow = v128.and(mostShare, inline.always(isOwn(fewest)));
  return f32x4.mul(surplus, v128.bitselect(ifAbove, ifBelow, f32x4.gt(surplus, f32x4.splat(0))));
}

export function scoreAt(leftSize: v128, left: v128, right: v128): v128 {
  return f32x4.add(f32x4.mul(leftSize, left), f32x4.mul(f32x4.sub(f32x4.splat(size), leftSize), right));
}

/** The score is linear in the size of the left side, so it is highest at one of the ends. */
export function highestScore(smallest: v128, largest: v128, left: v128, right: v128): v128 {
  return inline.always(scoreAt(v128.bitselect(largest, smallest, f32x4.gt(left, right)), left, right));
}

/**
 * Bounds a cut with the leading arm on both sides, which is most cuts. What one side gains of the surplus
 * the other loses, so this is far tighter than a bound for each. The score is
 * surplus on the left × (left weight − right weight) + whole surplus × right weight.
 */
export function highestLinkedScore(
  whole: v128,
  leastLeft: v128,
  mostLeft: v128,
  leftWeightLow: v128,
  leftWeightHigh: v128,
  rightWeightLow: v128,
  rightWeightHigh: v128,
): v128 {
  const low = f32x4.sub(leftWeightLow, rightWeightHigh);
  const high = f32x4.sub(leftWeightHigh, rightWeightLow);
  return f32x4.add(
    f32x4.pmax(
      inline.always(higherProduct(leastLeft, low, high)),
      inline.always(higherProduct(mostLeft, low, high)),
    ),
    inline.always(higherProduct(whole, rightWeightLow, rightWeightHigh)),
  );
}

/**
 * A side's weight is its size times the arm's share. Whether, from these rows on, the side has its own
 * estimate and a weight that falls with each further row of the arm.
 */
export function weightFalls(sideSize: v128, count: v128): v128 {
  return v128.and(inline.always(isOwn(count)), f32x4.ge(f32x4.sub(sideSize, count), f32x4.splat(nReg)));
}

function higherProduct(factor: v128, low: v128, high: v128): v128 {
  return f32x4.pmax(f32x4.mul(factor, low), f32x4.mul(factor, high));
}
