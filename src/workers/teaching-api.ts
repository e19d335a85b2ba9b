import { nodeScrub, pullRow, treeAnatomy } from "../compute/teaching/inspector.ts";
import { groupUplift, someCustomers, targetings } from "../compute/teaching/customers.ts";
import { treePromises } from "../compute/teaching/promises.ts";
import { testScore, trueValue } from "../compute/teaching/scores.ts";

/** What a teaching worker does for the lessons and for the look inside a tree. */
export const TEACHING_API = {
  treeAnatomy,
  nodeScrub,
  pullRow,
  someCustomers,
  groupUplift,
  targetings,
  treePromises,
  trueValue,
  testScore,
};

export type TeachingApi = typeof TEACHING_API;
