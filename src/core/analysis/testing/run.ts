import { Random } from "../../random.ts";
import { readTable } from "../../table/read/read-table.ts";
import { startAnalysis } from "../analyse.ts";
import { doJob } from "../jobs.ts";
import { profileTable } from "../setup/profile.ts";
import { reviewSetup } from "../setup/review.ts";
import { runAnalysis } from "../steps.ts";

/** Writes a file with a row from `draw` for each person, and reads it as the page does. */
export function fileOf(count, draw, seed = 1) {
  const random = new Random(seed, "rows");
  const rows = Array.from({ length: count }, (_, row) => draw(random, row));
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join(","));
  return readTable(new TextEncoder().encode(lines.join("\n"))).table;
}

export const review = (table, choices) => reviewSetup(table, profileTable(table), choices);

/** `analyse` as the page runs it, but with small forests. `folds` has what each fold's UCTS advised. */
export async function analysed(table, options = {}, { plan = {}, delay = () => {} } = {}) {
  const { readings, outline, methods } = startAnalysis(table, { method: "ucts", ...options });
  for (const [name, reading] of Object.entries(readings)) {
    Object.assign(reading.plan, { trees: 30, trialTrees: 8 }, plan);
    outline.readings[name].folds &&= reading.plan.folds;
  }
  let folds;
  const analysis = await runAnalysis(outline, methods, async (job, progress) => {
    await delay();
    folds ??= job.input.byMethod?.[0];
    return doJob(readings, job, progress);
  });
  return { ...analysis, prepared: readings.main, folds };
}
