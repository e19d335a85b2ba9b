import { Bench } from "../../../state/playground/bench.ts";
import { Studies } from "../../../workers/studies.ts";
import { StudyApi } from "../../../workers/study-api.ts";
import { TEACHING_API } from "../../../workers/teaching-api.ts";
import { settingsAt } from "../lesson.ts";

const inThisThread = (api) => ({ run: async (call) => call(api) });

/** The page's own bench, with the workers' code run in this thread. */
export const bench = new Bench(
  new Studies(inThisThread(new StudyApi())),
  inThisThread(TEACHING_API),
  new AbortController().signal,
  () => {},
);

export async function momentOf(step, value, seed) {
  const settings = settingsAt(step, value, seed);
  return { value, settings, result: await step.measure(bench, settings, value) };
}
