import { largestAt } from "../../arrays.ts";
import { type BestSplit, type GrowingNode, type MissingSide, sizeOf } from "../split-rule.ts";
import type { TrainingSet } from "../training-set.ts";
import type { TreeSample } from "../tree-sample.ts";

const MOST_LEVELS_FOR_EVERY_SET = 5;
/** When levels are ranked, the node's estimate counts as at least this many rows of each. */
const RANKING_PRIOR_ROWS = 5;

/** Splits a categorical feature into two sets of levels. */
export class LevelSearch {
  private readonly data: TrainingSet;
  private readonly sample: TreeSample;
  private readonly best: BestSplit;
  /** The code under which missing values are tallied. */
  private readonly missingCode: number;
  /** Each level's totals, side by side. All zero between searches. */
  private readonly cells: Float64Array;
  private readonly seen: Uint8Array;
  private readonly left: Float64Array;

  constructor(data: TrainingSet, sample: TreeSample, best: BestSplit) {
    this.data = data;
    this.sample = sample;
    this.best = best;
    this.missingCode = Math.max(...data.features.map(({ levels }) => levels?.length ?? 0));
    this.left = new Float64Array(2 * data.arms.length);
    this.cells = new Float64Array((this.missingCode + 1) * this.left.length);
    this.seen = new Uint8Array(this.missingCode + 1);
  }

  scan(node: GrowingNode, feature: number): void {
    const column = this.data.columns[feature];
    if (this.hasOneLevel(node, column)) return;
    const codes = this.tallyLevels(node, column);
    const hasMissing = this.seen[this.missingCode] === 1;
    const levels = hasMissing ? codes.slice(0, -1) : codes;
    const sides: MissingSide[] = hasMissing ? ["right", "left"] : ["none"];
    if (levels.length <= MOST_LEVELS_FOR_EVERY_SET) {
      for (const side of sides) this.tryEverySet(node, feature, levels, side);
    } else {
      const ranked = this.rank(node, levels);
      for (const side of sides) this.tryInOrder(node, feature, ranked, side);
    }
    for (const code of codes) {
      this.seen[code] = 0;
      this.cells.fill(0, code * this.left.length, (code + 1) * this.left.length);
    }
  }

  /** True of most nodes under a split on the feature, and far cheaper than a tally. */
  private hasOneLevel({ start, end }: GrowingNode, column: Float64Array): boolean {
    const { rows } = this.sample;
    const first = column[rows[start]];
    for (let at = start + 1; at < end; at++) if (column[rows[at]] !== first) return false;
    return true;
  }

  /** Returns the codes that occur in the node, in ascending order. */
  private tallyLevels({ start, end }: GrowingNode, column: Float64Array): number[] {
    const { cells, seen, missingCode } = this;
    const { rows, pairs } = this.sample;
    const { arm } = this.data;
    const width = this.left.length;
    const codes: number[] = [];
    for (let at = start; at < end; at++) {
      const row = rows[at];
      const code = Number.isNaN(column[row]) ? missingCode : column[row] | 0;
      if (seen[code] === 0) {
        seen[code] = 1;
        codes.push(code);
      }
      const cell = code * width + 2 * arm[row];
      cells[cell] += pairs[2 * row];
      cells[cell + 1] += pairs[2 * row + 1];
    }
    return codes.toSorted((a, b) => a - b);
  }

  /** Bit i of a set says that level i goes left. The first level always does, as mirror images are equal. */
  private tryEverySet(node: GrowingNode, feature: number, levels: number[], missing: MissingSide): void {
    for (let set = 1; set < 1 << levels.length; set += 2) {
      this.startLeft(missing);
      for (let at = 0; at < levels.length; at++) if (set & (1 << at)) this.addLeft(levels[at]);
      const leftSize = sizeOf(this.left);
      const score = node.score(this.left, leftSize);
      if (!this.best.losesTo(score, leftSize)) continue;
      const left = levels.filter((_, at) => set & (1 << at));
      const right = levels.filter((level) => !left.includes(level));
      this.best.takeLevels(score, leftSize, feature, left, right, missing);
    }
  }

  private tryInOrder(node: GrowingNode, feature: number, ranked: number[], missing: MissingSide): void {
    let winner: [score: number, leftSize: number, cut: number] | undefined;
    this.startLeft(missing);
    for (let cut = 1; cut <= ranked.length; cut++) {
      this.addLeft(ranked[cut - 1]);
      const leftSize = sizeOf(this.left);
      const score = node.score(this.left, leftSize);
      if (!this.best.losesTo(score, leftSize)) continue;
      // The sets are listed once, after the loop: there may be thousands of levels.
      this.best.takeLevels(score, leftSize, feature, [], [], missing);
      winner = [score, leftSize, cut];
    }
    if (!winner) return;
    const [score, leftSize, cut] = winner;
    this.best.takeLevels(score, leftSize, feature, ranked.slice(0, cut), ranked.slice(cut), missing);
  }

  /** Orders levels by the shrunk difference between the node's two best arms. */
  private rank(node: GrowingNode, levels: number[]): number[] {
    const estimates = node.estimates.map(withoutRounding);
    const first = largestAt(estimates);
    const second = largestAt(estimates.with(first, -Infinity));
    const prior = Math.max(node.nReg, RANKING_PRIOR_ROWS);
    const shrunk = (level: number, arm: number): number => {
      const cell = level * this.left.length + 2 * arm;
      return (this.cells[cell + 1] + prior * node.estimates[arm]) / (this.cells[cell] + prior);
    };
    return levels
      .map((level) => ({ level, lead: withoutRounding(shrunk(level, first) - shrunk(level, second)) }))
      .toSorted((a, b) => a.lead - b.lead)
      .map(({ level }) => level);
  }

  private startLeft(missing: MissingSide): void {
    this.left.fill(0);
    if (missing === "left") this.addLeft(this.missingCode);
  }

  private addLeft(code: number): void {
    const { left, cells } = this;
    for (let at = 0; at < left.length; at++) left[at] += cells[code * left.length + at];
  }
}

/** Drops the last digits of a standardised utility, so that rounding cannot reorder equal values. */
function withoutRounding(value: number): number {
  return Math.round(value * 2 ** 26);
}
