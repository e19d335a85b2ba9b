import { nodeGains, outlierInfluence, treeOutline } from "../compute/teaching/inspector.ts";
import { groupUplift, someCustomers, targetings } from "../compute/teaching/customers.ts";
import { treePromises } from "../compute/teaching/promises.ts";
import { testScore, forestValue } from "../compute/teaching/scores.ts";

/** What a teaching worker does for the lessons and for the look inside a tree. */
export const TEACHING_API = {
  treeOutline,
  nodeGains,
  outlierInfluence,
  someCustomers,
  groupUplift,
  targetings,
  treePromises,
  forestValue,
  testScore,
};

export type TeachingApi = typeof TEACHING_API;
