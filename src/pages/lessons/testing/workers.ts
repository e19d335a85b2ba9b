import { Workers } from "../../../state/playground/workers.ts";
import { SimulationClient } from "../../../workers/simulation-client.ts";
import { Simulator } from "../../../compute/simulation/simulator.ts";
import { TEACHING_JOBS } from "../../../compute/teaching/jobs.ts";
import { settingsAt } from "../lesson.ts";

const inThisThread = (api) => ({ run: async (call) => call(api) });

/** The page's own calls, with the workers' code run in this thread. */
const workers = new Workers(
  new SimulationClient(inThisThread(new Simulator())),
  inThisThread(TEACHING_JOBS),
  new AbortController().signal,
  () => {},
);

export async function measurementOf(step, value, seed) {
  const settings = settingsAt(step, value, seed);
  return { value, settings, result: await step.measure(workers, settings, value) };
}
