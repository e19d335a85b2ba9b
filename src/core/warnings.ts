import { extent } from "./arrays.ts";
import { show } from "./checks.ts";
import type { Forest } from "./forest/forest.ts";
import type { ForestSettings } from "./forest/settings.ts";
import { type Experiment, shareOfRows } from "./table/experiment.ts";
import { rowsByArm } from "./table/outcomes.ts";

const SMALL_ARM_ROWS = 10;

/** How many of an arm's rows grow one tree. A tree can split only if this reaches `minSplit` for some arm. */
export function growingRows(armSize: number, { method, rho }: ForestSettings): number {
  return method === "ucts" ? shareOfRows(armSize, rho) : armSize;
}

/** What any method should say of its rows. */
export function dataWarnings(experiment: Experiment, rowsLeftOut: number): string[] {
  const warnings: string[] = [];
  if (rowsLeftOut > 0) {
    const rows = rowsLeftOut === 1 ? "1 row was" : `${rowsLeftOut} rows were`;
    warnings.push(`${rows} left out for lack of an arm or a response.`);
  }
  const sizes = rowsByArm(experiment).map((rows) => rows.length);
  for (const [arm, size] of sizes.entries()) {
    if (size >= SMALL_ARM_ROWS) continue;
    warnings.push(
      `Arm ${show(experiment.arms[arm])} has only ${size} rows, so its estimates are mostly noise.`,
    );
  }
  const [low, high] = extent(experiment.response);
  if (low === high) warnings.push(`Every response is ${low}, so there is nothing to learn.`);
  return warnings;
}

export function trainingWarnings(
  experiment: Experiment,
  rowsLeftOut: number,
  settings: ForestSettings,
  { trees, shared }: Forest,
): string[] {
  const warnings = dataWarnings(experiment, rowsLeftOut);
  const [low, high] = extent(experiment.response);
  if (low !== high && trees.every((tree) => tree.left[0] === 0)) {
    const sizes = rowsByArm(experiment).map((rows) => rows.length);
    warnings.push(noSplitWarning(sizes, settings));
  }
  if (settings.centre && !shared)
    warnings.push("centre changed nothing: the features explain too little of the response for it to help.");
  return warnings;
}

function noSplitWarning(armSizes: number[], settings: ForestSettings): string {
  const most = growingRows(Math.max(...armSizes), settings);
  return settings.minSplit > most
    ? `No tree could split: minSplit is ${settings.minSplit}, but a tree grows on at most ${most} rows of an arm. ` +
        `Lower minSplit to ${most} or less.`
    : "No tree could split: no feature offers an allowed split. Add features that vary, or lower alpha.";
}
