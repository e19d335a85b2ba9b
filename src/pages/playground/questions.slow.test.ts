import { expect, test } from "vitest";
import { mean } from "../../core/arrays.ts";
import { localWorkers } from "../../state/playground/testing/workers.ts";
import { DEFAULTS } from "../../state/settings/setting-table.ts";
import { QUESTIONS, settingsFor } from "./questions.ts";

const SEEDS = Array.from({ length: 20 }, (_, at) => at + 1);
/** The page pools twenty samples. Its first three are quicker, and a harder test. */
const SAMPLES = [1, 2, 3];

async function measure(question, seed, method) {
  const settings = { ...DEFAULTS, ...settingsFor(question), seed };
  const results = await Promise.all(
    SAMPLES.map((sample) => localWorkers.evaluate({ ...settings, sample }, method)),
  );
  const over = (figure) => mean(results.map(figure));
  return {
    value: over(({ people }) => people.value),
    optimism: over(({ people }) => people.promised - people.value),
    armsAdvised: new Set(results[0].map.best).size,
  };
}

const CLAIMS = {
  noEffect: (asked) => asked.armsAdvised === 2 && asked.optimism > 0,
  outliers: (asked, usual) => asked.value < usual.value,
  small: (asked, usual) => asked.value < usual.value,
};

test.each(Object.keys(QUESTIONS))(
  "the answer to %s holds for both forests on 18 of 20 seeds",
  async (name) => {
    const failures = new Set();
    for (const seed of SEEDS) {
      for (const method of ["cts", "ucts"]) {
        const [asked, usual] = [
          await measure(QUESTIONS[name], seed, method),
          await measure({}, seed, method),
        ];
        if (!CLAIMS[name](asked, usual)) failures.add(seed);
      }
    }

    expect(failures.size, `fails on ${[...failures]}`).toBeLessThanOrEqual(2);
  },
);
