export type ForestMethod = "ucts" | "cts";

export type ForestSettings = {
  method: ForestMethod;
  /** Tree b draws from a stream keyed by (seed, b). */
  seed: number;
  /** Trees in the forest. */
  ntree: number;
  /** Features that a node tries. */
  mtry: number;
  /** The chance that a node tries one random feature instead of `mtry`. */
  pi: number;
  /** The share of each arm that grows a UCTS tree; the rest fill its leaves. CTS does not use it. */
  rho: number;
  /** The fewest rows of an arm that give a node its own estimate for that arm. */
  minSplit: number;
  /** How many rows the parent's estimate counts as. */
  nReg: number;
  /** The smallest share of a node's rows on either side of a split. */
  alpha: number;
  /** What a CTS leaf predicts: its rows' means, or the estimates from growing. */
  leaves: "mean" | "inherited";
  /** Try every threshold, or the edges of quantile bins. */
  splits: "exact" | "fast";
  /** First remove what the features predict whatever the arm. */
  centre: boolean;
};
