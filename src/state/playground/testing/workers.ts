import { Simulator } from "../../../compute/simulation/simulator.ts";
import { TEACHING_JOBS } from "../../../compute/teaching/jobs.ts";
import { SimulationClient } from "../../../workers/simulation-client.ts";
import { Workers } from "../workers.ts";

const inThisThread = (api) => ({ run: async (call) => call(api) });

/** The page's own calls, with the workers' code run in this thread. */
export const localWorkers = new Workers(
  new SimulationClient(inThisThread(new Simulator())),
  inThisThread(TEACHING_JOBS),
  new AbortController().signal,
  () => {},
);
