import { nodeScrub, pullRow, treeAnatomy } from "../core/inspect/inspector.ts";
import { groupUplift, someCustomers, targetings } from "../core/lessons/customers.ts";
import { treePromises } from "../core/lessons/promises.ts";
import { testScore, trueValue } from "../core/lessons/scores.ts";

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
