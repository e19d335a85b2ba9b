import { BIN_COUNT, type BinnedFeature, GAP_BIN } from "./binned.ts";
import { type Criterion, type Histogram, SLOT, type Tally } from "./criteria.ts";

/** The rows of one tree. A row's weight, and its weight times its target, are at 2·row and after it. */
export type WeightedRows = { rows: Int32Array; pairs: Float64Array; group: Uint8Array };

/** The bins that a node's rows occupy, in scanning order. The first `leftCount` go left. */
export type BestCut = {
  gain: number;
  feature: number;
  bins: Uint8Array;
  binCount: number;
  leftCount: number;
};

/** Finds a node's best cut, one feature after another. */
export class CutFinder implements Histogram {
  readonly best: BestCut = {
    gain: 0,
    feature: -1,
    bins: new Uint8Array(BIN_COUNT),
    binCount: 0,
    leftCount: 0,
  };
  readonly tallies: Float64Array = new Float64Array(SLOT * BIN_COUNT);
  readonly bins: Uint8Array = new Uint8Array(BIN_COUNT);
  count: number = 0;
  private readonly used: Int32Array = new Int32Array(BIN_COUNT / 32);
  private readonly ranks: Float64Array = new Float64Array(BIN_COUNT);
  private readonly criterion: Criterion;
  private readonly sample: WeightedRows;

  constructor(criterion: Criterion, sample: WeightedRows) {
    this.criterion = criterion;
    this.sample = sample;
  }

  /** Offers the feature's cuts of the rows from `start` to `end`, and returns whether it varies among them. */
  scan(
    feature: number,
    { codes, lows, categorical }: BinnedFeature,
    start: number,
    end: number,
    total: Tally,
  ): boolean {
    const { bins, tallies } = this;
    if (this.criterion.groupCount === 1) this.tallyOneGroup(codes, start, end);
    else this.tallyGroups(codes, start, end);
    // In a small node, marking the bins in use costs less than looking through them all.
    const count =
      end - start < lows.length / 3
        ? this.listMarkedBins(codes, start, end)
        : this.listFilledBins(lows.length);
    this.count = count;
    if (categorical) this.sortLevels(total);
    this.offerCuts(feature, total);
    if (!categorical && count > 2 && bins[count - 1] === GAP_BIN) {
      bins.copyWithin(1, 0, count - 1)[0] = GAP_BIN;
      this.offerCuts(feature, total);
    }
    for (let at = 0; at < count; at++) {
      const slot = SLOT * bins[at];
      tallies[slot] = tallies[slot + 1] = tallies[slot + 2] = tallies[slot + 3] = 0;
    }
    return count > 1;
  }

  private tallyOneGroup(codes: Uint8Array, start: number, end: number): void {
    const { tallies } = this;
    const { rows, pairs } = this.sample;
    for (let at = start; at < end; at++) {
      const row = rows[at];
      const slot = SLOT * codes[row];
      tallies[slot] += pairs[2 * row];
      tallies[slot + 1] += pairs[2 * row + 1];
    }
  }

  private tallyGroups(codes: Uint8Array, start: number, end: number): void {
    const { tallies } = this;
    const { rows, pairs, group } = this.sample;
    for (let at = start; at < end; at++) {
      const row = rows[at];
      const slot = SLOT * codes[row] + 2 * group[row];
      tallies[slot] += pairs[2 * row];
      tallies[slot + 1] += pairs[2 * row + 1];
    }
  }

  private listFilledBins(binCount: number): number {
    const { tallies, bins } = this;
    let count = 0;
    for (let at = 0; at <= binCount; at++) {
      const bin = at < binCount ? at : GAP_BIN;
      bins[count] = bin;
      count += +(tallies[SLOT * bin] + tallies[SLOT * bin + 2] > 0);
    }
    return count;
  }

  private listMarkedBins(codes: Uint8Array, start: number, end: number): number {
    const { used, bins } = this;
    const { rows } = this.sample;
    for (let at = start; at < end; at++) used[codes[rows[at]] >> 5] |= 1 << (codes[rows[at]] & 31);
    let count = 0;
    for (let word = 0; word < used.length; word++) {
      for (let bits = used[word]; bits !== 0; bits &= bits - 1)
        bins[count++] = 32 * word + 31 - Math.clz32(bits & -bits);
      used[word] = 0;
    }
    return count;
  }

  private sortLevels(total: Tally): void {
    const { bins, ranks } = this;
    for (let at = 0; at < this.count; at++) {
      const bin = bins[at];
      ranks[bin] = this.criterion.rank(this.tallies, SLOT * bin, total);
      let place = at;
      for (; place > 0 && ranks[bins[place - 1]] > ranks[bin]; place--) bins[place] = bins[place - 1];
      bins[place] = bin;
    }
  }

  private offerCuts(feature: number, total: Tally): void {
    const { best } = this;
    const leftCount = this.criterion.improve(this, total, best);
    if (leftCount === 0) return;
    best.feature = feature;
    best.binCount = this.count;
    best.leftCount = leftCount;
    best.bins.set(this.bins);
  }
}
