/** The names alone, so that a page can list the rivals without loading them. */
export const RIVAL_METHODS = ["sma-rf", "sma-knn", "sma-svr", "sma-ada", "uplift-rf"] as const;
export type RivalMethod = (typeof RIVAL_METHODS)[number];

export function isRival(method: unknown): method is RivalMethod {
  return RIVAL_METHODS.includes(method as RivalMethod);
}
