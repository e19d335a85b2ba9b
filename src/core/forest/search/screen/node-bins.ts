import { largestAt } from "../../../arrays.ts";
import type { GrowingNode } from "../../split-rule.ts";
import { LANES, MOST_SORTED_ROWS, RECORD_LENGTH, type ScreenMemory } from "./memory.ts";
import type { RankedFeature } from "./ranks.ts";

/** Where a record of kernel/screen/bounds.ts has its left sizes. */
const LEFT_SIZE = 4 * LANES;
const FEWEST_BINS = 8;
const MOST_BINS = 1024;
const MOST_BINS_OF_ALL_FEATURES = 2 ** 18;
/** Times the root of a node's rows. More bins take longer to bound, and fewer leave more rows to sort. */
const BINS_FACTOR = 2.5;

export function mostBins(featureCount: number): number {
  return Math.max(FEWEST_BINS, Math.min(MOST_BINS, Math.floor(MOST_BINS_OF_ALL_FEATURES / featureCount)));
}

/**
 * One node's rows in bins, with a bound on the score of the cuts in each. Bin 0 holds the missing values.
 * A sweep is a feature with those on the right; where it has any, the next sweep has them on the left.
 * Scores here leave out the node's unsplit score.
 */
export class NodeBins {
  binCount: number = 0;
  private readonly memory: ScreenMemory;
  private readonly firstSweeps: Int32Array;
  private readonly isDrawn: Uint8Array;
  private readonly features: RankedFeature[];
  private address: number = 0;
  /** The feature whose bins are listed, or −1. */
  private listedPlace: number = -1;

  constructor(memory: ScreenMemory, features: RankedFeature[]) {
    this.memory = memory;
    this.features = features;
    this.firstSweeps = new Int32Array(features.length);
    this.isDrawn = new Uint8Array(features.length);
  }

  /** Adds a feature to the next screening. */
  draw({ place }: RankedFeature): void {
    this.isDrawn[place] = 1;
  }

  /** Bounds every bin of the drawn features, and returns a score that one of their cuts is sure to reach. */
  screen(node: GrowingNode, address: number): number {
    const { memory } = this;
    let drawnCount = 0;
    let sweepCount = 0;
    for (const { place, hasMissing } of this.features) {
      if (!this.isDrawn[place]) continue;
      this.isDrawn[place] = 0;
      this.firstSweeps[place] = sweepCount;
      this.setSweep(sweepCount++, drawnCount, false);
      if (hasMissing) this.setSweep(sweepCount++, drawnCount, true);
      memory.drawn[drawnCount++] = place;
    }
    if (drawnCount === 0) return -Infinity;
    while (sweepCount % LANES > 0) this.setSweep(sweepCount++, 0, false);

    const rowCount = node.end - node.start;
    const wanted = Math.round(BINS_FACTOR * Math.sqrt(rowCount));
    this.binCount = Math.max(FEWEST_BINS, Math.min(memory.firstInBin.length, wanted));
    this.address = address;
    this.listedPlace = -1;
    memory.estimates.set(node.estimates);
    return memory.run.screen(
      address,
      node.start,
      rowCount,
      drawnCount,
      sweepCount / LANES,
      this.binCount,
      largestAt(node.estimates),
      node.size,
      node.minSide,
      node.minSplit,
      node.nReg,
    );
  }

  firstSweep({ place }: RankedFeature): number {
    return this.firstSweeps[place];
  }

  highestBound(sweep: number): number {
    return this.memory.highest[sweep];
  }

  /** No allowed cut after a row of the bin scores more. */
  bound(sweep: number, bin: number): number {
    return this.memory.records[this.recordAt(sweep, bin)];
  }

  /** The rows left of the cut after the bin. */
  leftSize(sweep: number, bin: number): number {
    return this.memory.records[this.recordAt(sweep, bin) + LEFT_SIZE];
  }

  /** Writes the totals left of the cut after the bin, in full precision. */
  leftTotals(feature: RankedFeature, bin: number, missingLeft: boolean, totals: Float64Array): void {
    const { binTotals } = this.memory;
    this.list(feature);
    for (let at = 0; at < totals.length; at++)
      totals[at] = (missingLeft ? binTotals[at] : 0) + (bin > 0 ? binTotals[bin * totals.length + at] : 0);
  }

  /** Writes the places of the bin's rows to the kernel's `listed`, and returns their number. */
  listBin(feature: RankedFeature, bin: number): number {
    this.list(feature);
    return this.memory.run.listBin(this.address, feature.place, bin, MOST_SORTED_ROWS);
  }

  /** The value that all the rows of a filled bin have, where their ranks show it. */
  onlyValue(feature: RankedFeature, bin: number): number | undefined {
    const { rankRanges } = this.memory;
    this.list(feature);
    return feature.onlyValue(rankRanges[2 * bin], ~rankRanges[2 * bin + 1]);
  }

  /** The next bin that has any rows. */
  nextFilled(sweep: number, bin: number): number | undefined {
    const size = this.leftSize(sweep, bin);
    for (let next = bin + 1; next < this.binCount; next++) if (this.leftSize(sweep, next) > size) return next;
    return undefined;
  }

  private list({ place }: RankedFeature): void {
    if (this.listedPlace !== place) this.memory.run.sortIntoBins(this.address, place, this.binCount);
    this.listedPlace = place;
  }

  private setSweep(sweep: number, drawnIndex: number, missingLeft: boolean): void {
    this.memory.sweeps[sweep] = drawnIndex;
    this.memory.missingLeft[sweep] = missingLeft ? -1 : 0;
  }

  private recordAt(sweep: number, bin: number): number {
    return (Math.floor(sweep / LANES) * this.binCount + bin) * RECORD_LENGTH + (sweep % LANES);
  }
}
