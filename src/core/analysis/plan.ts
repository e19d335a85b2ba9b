import type { MethodName } from "../methods/catalogue.ts";

/** With fewer, some part of the data would lack the arm for growing, tuning or scoring. */
export const FEWEST_ROWS_IN_AN_ARM = 10;

/** Each fold needs a cluster of every arm to score, and the others need three to grow, fill and tune a forest. */
export const FEWEST_CLUSTERS_IN_AN_ARM = 4;

/** How an experiment of some size is analysed. */
export type Plan = {
  /** The rows are dealt into this many equal parts… */
  parts: number;
  /** …and so many of them are held out, one after another. Where all are, that is cross-fitting. */
  folds: number;
  trees: number;
  /** Trees in each forest that tries out a `minSplit`. */
  trialTrees: number;
};

const SMALL_ROWS = 20_000;
export const MEDIUM_ROWS = 80_000;
const FEW_CLUSTERS = 10;
const SMALL_CELLS = 200_000;

export function planFor(rowCount: number, featureCount: number, fewestUnits: number): Plan {
  const isLight = rowCount <= SMALL_ROWS && rowCount * featureCount <= SMALL_CELLS;
  const forests = isLight ? { trees: 200, trialTrees: 30 } : { trees: 100, trialTrees: 20 };
  // With few clusters, none can be spared from scoring.
  const parts = Math.min(5, fewestUnits);
  if (rowCount <= SMALL_ROWS || fewestUnits < FEW_CLUSTERS) return { parts, folds: parts, ...forests };
  if (rowCount <= MEDIUM_ROWS) return { parts: 3, folds: 3, ...forests };
  return { parts: 3, folds: 1, ...forests, trees: 50 };
}

/** The method that advises, unless the user names another. */
export const DEFAULT_METHOD: MethodName = "blend";
