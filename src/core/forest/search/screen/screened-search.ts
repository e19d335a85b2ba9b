import { TIE_TOLERANCE } from "../../../scoring/objective.ts";
import type { BestSplit, GrowingNode, MissingSide } from "../../split-rule.ts";
import type { TrainingSet } from "../../training-set.ts";
import type { TreeSample } from "../../tree-sample.ts";
import { type Children, FEWEST_SCREENED_VALUES, type NumericSearch } from "../numeric-search.ts";
import { BinScan } from "./bin-scan.ts";
import { screenMemory, type ScreenMemory } from "./memory.ts";
import { mostBins, NodeBins } from "./node-bins.ts";
import { RankTable } from "./rank-table.ts";

/** A cut this many ties below the best cannot change which of the best wins. */
const TIES_APART = 100;
/** Scores this share of a tie apart differ only by rounding. */
const ROUNDING = 0.01;

/**
 * Finds the same cut as a scan of every threshold, but sorts only a few rows. Histograms bound the
 * score in each bin, and a bin is opened only if its bound reaches the best cut between two bins.
 */
export class ScreenedSearch implements NumericSearch {
  readonly router: RankTable;
  private readonly best: BestSplit;
  private readonly bins: NodeBins;
  private readonly scanner: BinScan;

  /** The node's unsplit score, which the bounds leave out, and the least bound that is worth a look. */
  private unsplit: number = 0;
  private floor: number = -Infinity;

  static suits(data: TrainingSet): boolean {
    return data.arm.length * numericCount(data) >= FEWEST_SCREENED_VALUES;
  }

  /** Nothing where WebAssembly SIMD cannot be had. */
  static start(data: TrainingSet, sample: TreeSample, best: BestSplit): ScreenedSearch | undefined {
    const rowCount = data.arm.length;
    const featureCount = numericCount(data);
    const memory = screenMemory({
      rowCount,
      armCount: data.arms.length,
      featureCount,
      mostBins: mostBins(featureCount),
    });
    return memory && new ScreenedSearch(data, sample, best, memory);
  }

  private constructor(data: TrainingSet, sample: TreeSample, best: BestSplit, memory: ScreenMemory) {
    this.best = best;
    this.router = new RankTable(data, sample, memory);
    this.bins = new NodeBins(
      memory,
      this.router.features.filter((ranked) => ranked !== undefined),
    );
    this.scanner = new BinScan(data, memory, this.router, this.bins, best);
  }

  startTree(): void {
    this.router.startTree();
  }

  prepare(node: GrowingNode, features: Int32Array, start: number, end: number): void {
    const { bins, router } = this;
    for (let at = start; at < end; at++) {
      const ranked = router.features[features[at]];
      if (ranked) bins.draw(ranked);
    }
    this.unsplit = node.unsplitScore();
    this.floor = bins.screen(node, router.addressOf(node.start)) - TIES_APART * TIE_TOLERANCE * node.size;
  }

  scan(node: GrowingNode, feature: number): void {
    const ranked = this.router.features[feature]!;
    const sweep = this.bins.firstSweep(ranked);
    if (ranked.hasMissing && this.bins.leftSize(sweep + 1, 0) > 0) {
      this.sweep(node, feature, sweep, "right");
      this.sweep(node, feature, sweep + 1, "left");
    } else {
      this.sweep(node, feature, sweep, "none");
    }
  }

  divide(_parent: GrowingNode, { smaller, larger }: Children): void {
    this.router.moveRanks(Math.min(smaller.start, larger.start), Math.max(smaller.end, larger.end));
  }

  private sweep(node: GrowingNode, feature: number, sweep: number, missing: MissingSide): void {
    const { bins, floor } = this;
    const half = node.size >> 1;
    if (!this.couldWin(bins.highestBound(sweep), half)) return;
    for (let bin = 1; bin < bins.binCount; bin++) {
      const bound = bins.bound(sweep, bin);
      if (bound < floor) continue;
      const [fewest, most] = [bins.leftSize(sweep, bin - 1) + 1, bins.leftSize(sweep, bin)];
      if (!this.couldWin(bound, Math.min(Math.max(fewest, half), most))) continue;
      if (!this.losesToNext(node, feature, sweep, bin, missing))
        this.scanner.scan(node, feature, sweep, bin, missing);
    }
  }

  private couldWin(bound: number, leftSize: number): boolean {
    return bound > -Infinity && bound >= this.floor && this.best.losesTo(this.unsplit + bound, leftSize);
  }

  /** Whether the cut after the next bin is as good and more balanced. Where all cuts gain nothing, it mostly is. */
  private losesToNext(
    node: GrowingNode,
    feature: number,
    sweep: number,
    bin: number,
    missing: MissingSide,
  ): boolean {
    const { bins } = this;
    const next = bins.nextFilled(sweep, bin);
    if (next === undefined || 2 * bins.leftSize(sweep, next) > node.size) return false;
    const score = this.scanner.scoreAfter(node, feature, sweep, next, missing) - this.unsplit;
    return bins.bound(sweep, bin) <= score + ROUNDING * TIE_TOLERANCE * node.size;
  }
}

function numericCount({ features }: TrainingSet): number {
  return features.filter(({ levels }) => !levels).length;
}
