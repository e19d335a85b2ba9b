import { localWorkers } from "../../../state/playground/testing/workers.ts";
import { settingsAt } from "../lesson.ts";

export async function measurementOf(step, value, seed) {
  const settings = settingsAt(step, value, seed);
  return { value, settings, result: await step.measure(localWorkers, settings, value) };
}
