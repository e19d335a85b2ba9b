import { nodeGains, outlierInfluence, treeOutline } from "./inspector.ts";
import { groupUplift, someCustomers, targetings } from "./customers.ts";
import { flawedExperiments } from "./flaws.ts";
import { learnerMap } from "./learners.ts";
import { forestValue, testScore, treePromises } from "./scores.ts";

/** What a teaching worker does for the lessons and for the look inside a tree. */
export const TEACHING_JOBS = {
  treeOutline,
  nodeGains,
  outlierInfluence,
  someCustomers,
  groupUplift,
  targetings,
  treePromises,
  forestValue,
  testScore,
  learnerMap,
  flawedExperiments,
};

export type TeachingJobs = typeof TEACHING_JOBS;
