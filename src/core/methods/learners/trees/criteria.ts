/** For each of up to two groups of rows: their weight, then the weighted sum of their targets. */
export type Tally = Float64Array;

/** The length of a tally. Each bin's starts at its number times this. */
export const SLOT = 4;

/** A node's rows along one feature: the first `count` of `bins` are in use, in scanning order. */
export type Histogram = { tallies: Float64Array; bins: Uint8Array; count: number };

/** What a tree tries to separate. */
export type Criterion = {
  groupCount: 1 | 2;
  /** The least weight of each group on either side of a cut. */
  minLeaf: number;
  /** If an allowed cut gains more than `best.gain`, raises that and returns how many bins go left; else 0. */
  improve(histogram: Histogram, total: Tally, best: { gain: number }): number;
  /** Whether a node has enough rows for two leaves. */
  canSplit(total: Tally): boolean;
  /** The number by which the level whose tally starts at `at` is ordered among the others. */
  rank(tallies: Float64Array, at: number, total: Tally): number;
};

/** The usual regression tree: the fall in squared error, divided by the node's weight. */
export function squaredError(minLeaf: number): Criterion {
  return {
    groupCount: 1,
    minLeaf,
    improve({ tallies, bins, count }, total, best) {
      const size = total[0];
      const average = total[1] / size;
      let highest = best.gain;
      let leftCount = 0;
      let left = 0;
      let sum = 0;
      for (let at = 0; at < count - 1; at++) {
        left += tallies[SLOT * bins[at]];
        sum += tallies[SLOT * bins[at] + 1];
        const surplus = sum - average * left;
        const balance = left * (size - left);
        // Most cuts fail this test, which needs no division.
        if (surplus * surplus <= highest * balance || left < minLeaf || size - left < minLeaf) continue;
        const gain = (surplus * surplus) / balance;
        if (gain <= highest) continue;
        highest = gain;
        leftCount = at + 1;
      }
      best.gain = highest;
      return leftCount;
    },
    canSplit: (total) => total[0] >= 2 * minLeaf,
    rank: (tallies, at) => tallies[at + 1] / tallies[at],
  };
}

type Measures = { divergence: (p: number, q: number) => number; impurity: (p: number) => number };

const MEASURES: Record<"euclidean" | "kl", Measures> = {
  euclidean: { divergence: (p, q) => 2 * (p - q) * (p - q), impurity: (p) => 2 * p * (1 - p) },
  kl: {
    divergence: (p, q) => p * Math.log2(p / q) + (1 - p) * Math.log2((1 - p) / (1 - q)),
    impurity: (p) => -p * Math.log2(p) - (1 - p) * Math.log2(1 - p),
  },
};

/** Laplace's correction keeps a rate away from 0 and 1, where the Kullback–Leibler divergence is infinite. */
function rate(rows: number, buyers: number): number {
  return (buyers + 1) / (rows + 2);
}

/**
 * The rise in divergence between the two arms' chances of buying. Rzepakowski and Jaroszewicz's
 * normaliser penalises a split that sends the two arms different ways.
 */
export function divergenceGain(name: keyof typeof MEASURES, minLeaf: number): Criterion {
  const { divergence, impurity } = MEASURES[name];
  const gainOf = (left: Tally, total: Tally): number => {
    const controlRight = total[0] - left[0];
    const treatedRight = total[2] - left[2];
    if (Math.min(left[0], left[2], controlRight, treatedRight) < minLeaf) return 0;
    const size = total[0] + total[2];
    const share = (left[0] + left[2]) / size;
    const rise =
      share * divergence(rate(left[2], left[3]), rate(left[0], left[1])) +
      (1 - share) *
        divergence(rate(treatedRight, total[3] - left[3]), rate(controlRight, total[1] - left[1])) -
      divergence(rate(total[2], total[3]), rate(total[0], total[1]));
    if (rise <= 0) return 0;
    const treated = total[2] / size;
    const treatedLeft = left[2] / total[2];
    const controlLeft = left[0] / total[0];
    const penalty =
      impurity(treated) * divergence(treatedLeft, controlLeft) +
      treated * impurity(treatedLeft) +
      (1 - treated) * impurity(controlLeft);
    return rise / (penalty + 0.5);
  };
  const running = new Float64Array(SLOT);
  return {
    groupCount: 2,
    minLeaf,
    improve({ tallies, bins, count }, total, best) {
      let leftCount = 0;
      running.fill(0);
      for (let at = 0; at < count - 1; at++) {
        for (let part = 0; part < SLOT; part++) running[part] += tallies[SLOT * bins[at] + part];
        const gain = gainOf(running, total);
        if (gain <= best.gain) continue;
        best.gain = gain;
        leftCount = at + 1;
      }
      return leftCount;
    },
    canSplit: (total) => Math.min(total[0], total[2]) >= 2 * minLeaf,
    rank: (tallies, at, total) =>
      (tallies[at + 3] + total[3] / total[2]) / (tallies[at + 2] + 1) -
      (tallies[at + 1] + total[1] / total[0]) / (tallies[at] + 1),
  };
}
