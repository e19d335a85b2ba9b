import { Workers } from "../../../state/playground/workers.ts";
import { SimulationClient } from "../../../workers/simulation-client.ts";
import { SimulationApi } from "../../../workers/simulation-api.ts";
import { TEACHING_API } from "../../../workers/teaching-api.ts";
import { settingsAt } from "../lesson.ts";

const inThisThread = (api) => ({ run: async (call) => call(api) });

/** The page's own calls, with the workers' code run in this thread. */
const workers = new Workers(
  new SimulationClient(inThisThread(new SimulationApi())),
  inThisThread(TEACHING_API),
  new AbortController().signal,
  () => {},
);

export async function measurementOf(step, value, seed) {
  const settings = settingsAt(step, value, seed);
  return { value, settings, result: await step.measure(workers, settings, value) };
}
