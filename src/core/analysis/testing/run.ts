import { Random } from "../../random.ts";
import { readTable } from "../../table/read/read-table.ts";
import { analyse } from "../analyse.ts";
import { doJob } from "../jobs.ts";
import { profileTable } from "../setup/profile.ts";
import { reviewSetup } from "../setup/review.ts";
import { prepareExperiment } from "../prepare.ts";

/** Writes a file with a row from `draw` for each person, and reads it as the page does. */
export function fileOf(count, draw, seed = 1) {
  const random = new Random(seed, "rows");
  const rows = Array.from({ length: count }, (_, row) => draw(random, row));
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join(","));
  return readTable(new TextEncoder().encode(lines.join("\n"))).table;
}

export const review = (table, choices) => reviewSetup(table, profileTable(table), choices);

/** The page's analysis, with small forests. */
export async function analysed(
  table,
  choices,
  { methods = ["ucts", "cts"], plan = {}, delay = () => {} } = {},
) {
  const prepared = prepareExperiment(table, review(table, choices).setup);
  Object.assign(prepared.plan, { trees: 30, trialTrees: 8 }, plan);
  let folds;
  const analysis = await analyse(prepared.plan, methods, async (kind, input, progress) => {
    await delay();
    folds = input.folds;
    return doJob(prepared, kind, input, progress);
  });
  return { ...analysis, prepared, folds };
}
