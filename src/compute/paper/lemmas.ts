/** What the paper's lemmas promise, as numbers. `n` rows grow the tree, and k = alpha·minSplit. */
export type Regularity = { n: number; k: number; alpha: number; pi: number; d: number };

const STEPS = 400;

/** Lemma 2: the mass that a leaf has at least, with this confidence. Undefined where that is not above 0. */
export function massFloor({ n, k }: Regularity, confidence: number): number | undefined {
  const floor = k / n - Math.sqrt(-Math.log(1 - confidence) / (2 * n));
  return floor > 0 ? floor : undefined;
}

/** Lemma 3, at its best η and δ: the longest that a side can be, with this confidence. Undefined where that is not below 1. */
export function sideCeiling({ n, k, alpha, pi, d }: Regularity, confidence: number): number | undefined {
  const depth = Math.log(n / k) / Math.log(1 / alpha);
  let best = 1;
  for (let step = 1; step < STEPS; step++) {
    const eta = ((pi / d) * step) / STEPS;
    // What the first term leaves of the allowed risk goes to the second, which fixes the smallest δ.
    const spare = 1 - confidence - Math.exp(-2 * eta ** 2 * (depth - 1));
    if (spare <= 0) continue;
    const delta = Math.sqrt(Math.max(0, Math.log(((pi / d) * depth) / spare)) / (2 * k));
    best = Math.min(best, (1 - alpha + delta) ** ((depth - 1) * (pi / d - eta)));
  }
  return best < 1 ? best : undefined;
}

/** The power of ten that n / k must pass before Lemma 3 can reach this confidence at all. */
export function digitsForLemma3({ alpha, pi, d }: Omit<Regularity, "n" | "k">, confidence: number): number {
  return (1 - Math.log(1 - confidence) / (2 * (pi / d) ** 2)) * Math.log10(1 / alpha);
}
