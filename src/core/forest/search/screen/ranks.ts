import { RANKS_IN_A_VECTOR } from "./memory.ts";

const TOP_RANK = 0x7fff;
const MISSING_RANK = -1;
/** A feature keeps the lowest and highest value of every 2⁴ ranks. */
const BAND_BITS = 4;
const BAND_COUNT = (TOP_RANK >> BAND_BITS) + 1;

/**
 * A numeric feature as ranks of 15 bits. Equal values share the rank of their middle, so that a common
 * value lies far from its neighbours and gets a bin of its own.
 */
export class RankedFeature {
  /** Its position among the numeric features. */
  readonly place: number;
  /** From a row's start in the table to its rank in this feature. */
  readonly offset: number;
  readonly hasMissing: boolean;
  private readonly lows: Float64Array = new Float64Array(BAND_COUNT).fill(Infinity);
  private readonly highs: Float64Array = new Float64Array(BAND_COUNT).fill(-Infinity);

  /** Writes the ranks to the table. `order` has the rows in ascending order, missing values last. */
  constructor(column: Float64Array, order: Int32Array, table: Int16Array, place: number, offset: number) {
    const { lows, highs } = this;
    let present = order.length;
    while (present > 0 && Number.isNaN(column[order[present - 1]]))
      table[offset + order[--present] * RANKS_IN_A_VECTOR] = MISSING_RANK;
    const scale = TOP_RANK / (2 * present);
    for (let start = 0; start < present;) {
      const value = column[order[start]];
      let end = start + 1;
      while (end < present && column[order[end]] === value) end++;
      const rank = Math.floor((start + end) * scale);
      if (value < lows[rank >> BAND_BITS]) lows[rank >> BAND_BITS] = value;
      highs[rank >> BAND_BITS] = value;
      for (; start < end; start++) table[offset + order[start] * RANKS_IN_A_VECTOR] = rank;
    }
    // An empty band takes its neighbours' values, which keeps both arrays in order.
    for (let band = 1; band < BAND_COUNT; band++) highs[band] = Math.max(highs[band], highs[band - 1]);
    for (let band = BAND_COUNT - 2; band >= 0; band--) lows[band] = Math.min(lows[band], lows[band + 1]);
    this.place = place;
    this.offset = offset;
    this.hasMissing = present < order.length;
  }

  /** The one value that these ranks stand for, or nothing if they may stand for more. */
  onlyValue(lowestRank: number, highestRank: number): number | undefined {
    const value = this.lows[lowestRank >> BAND_BITS];
    return value === this.highs[highestRank >> BAND_BITS] ? value : undefined;
  }

  /** Every value of a lower rank is at most the threshold. */
  leftBelow(threshold: number): number {
    return countUpTo(this.highs, threshold) << BAND_BITS;
  }

  /** Every value of this rank or a higher one is above the threshold. */
  rightFrom(threshold: number): number {
    return countUpTo(this.lows, threshold) << BAND_BITS;
  }
}

function countUpTo(ascending: Float64Array, value: number): number {
  let low = 0;
  for (let high = ascending.length; low < high;) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}
