import { expose } from "comlink";
import { afterEach, expect, test, vi } from "vitest";
import { defaultSettings } from "../core/forest/variants.ts";
import { DEFAULT_STRENGTHS } from "../core/scenarios/scenario.ts";
import { Pool, workerCount } from "./pool.ts";
import { Simulator } from "../compute/simulation/simulator.ts";
import { SimulationClient } from "./simulation-client.ts";

const workers = [];
const { signal } = new AbortController();
afterEach(() => workers.splice(0).forEach((worker) => worker.terminate()));

/** Workers in this thread, behind real message ports. */
function spawnerOf(makeApi) {
  return () => {
    const { port1, port2 } = new MessageChannel();
    const worker = Object.assign(port1, { terminate: () => port1.close() });
    expose(
      makeApi(() => worker.dispatchEvent(Object.assign(new Event("error"), { message: "Out of memory" }))),
      port2,
    );
    workers.push(worker);
    return worker;
  };
}

test("the number of workers changes nothing", async () => {
  const sample = { population: { scenario: "diagonal", ...DEFAULT_STRENGTHS }, perArm: 1500, seed: 3 };
  const forest = { sample, settings: { ...defaultSettings("ucts", 2), ntree: 200, centre: true } };
  const queries = [{ kind: "map", x: 0, y: 1, side: 20 }, { kind: "people" }, { kind: "test", perArm: 100 }];
  const readOn = (size) => {
    let lastIsGrown;
    const last = new Promise((resolve) => (lastIsGrown = resolve));
    // In one thread, batches would end in order. Real workers overtake each other, so the first batch ends last.
    class Overtaken extends Simulator {
      async batch(spec, from, to, asked) {
        if (to === spec.settings.ntree) lastIsGrown();
        if (from === 0 && size > 1) await last;
        return super.batch(spec, from, to, asked);
      }
    }
    const pool = new Pool(
      spawnerOf(() => new Overtaken()),
      size,
    );
    return new SimulationClient(pool).evaluate(forest, queries, { signal });
  };
  const [one, two, four] = await Promise.all([1, 2, 4].map(readOn));
  expect(workers).toHaveLength(7);
  expect(two).toEqual(one);
  expect(four).toEqual(one);
});

test("jobs run by priority, and dropped ones never start", async () => {
  const started = [];
  const pool = new Pool(
    spawnerOf(() => ({ note: (name) => started.push(name) })),
    1,
  );
  const dropping = new AbortController();
  const results = Promise.allSettled([
    pool.run((api) => api.note("late"), { signal, priority: 2 }),
    pool.run((api) => api.note("dropped"), { signal: dropping.signal, priority: 1 }),
    pool.run((api) => api.note("early"), { signal, priority: 0 }),
  ]);
  dropping.abort();
  expect((await results).map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
  expect(started).toEqual(["early", "late"]);
});

test("a pool that is released as its jobs are dropped starts no worker, and leaves no job waiting", async () => {
  const pool = new Pool(
    spawnerOf(() => ({ forever: () => new Promise(() => {}) })),
    4,
  );
  const stopping = new AbortController();
  // Added first, this listener runs before the pool has heard of the abort.
  stopping.signal.addEventListener("abort", () => pool.release());
  const jobs = Array.from({ length: 6 }, () => pool.run((api) => api.forever(), { signal: stopping.signal }));
  await vi.waitFor(() => expect(workers.length).toBe(4));
  stopping.abort();
  expect(workers.length).toBe(4);
  expect((await Promise.allSettled(jobs)).map(({ status }) => status)).toEqual(Array(6).fill("rejected"));
  expect(workers.length).toBe(4);
});

test("a job whose worker dies runs again, but not for ever", async () => {
  let deaths = 0;
  const api = (die) => ({ work: (fatalUntil) => (deaths < fatalUntil ? new Promise(die) : "done") });
  const pool = new Pool(spawnerOf(api), 1, () => deaths++);
  await expect(pool.run(({ work }) => work(2), { signal })).resolves.toBe("done");
  await expect(pool.run(({ work }) => work(Infinity), { signal })).rejects.toThrow(/keeps stopping/);
  expect(deaths).toBe(2 + 3);
});

test("workers are capped by the cores and by the size of the data", () => {
  expect([1, 2, 4, 8, 64].map((cores) => workerCount(0, cores))).toEqual([1, 2, 4, 7, 8]);
  expect([200, 5000].map((megabytes) => workerCount(megabytes * 2 ** 20, 16))).toEqual([3, 1]);
});
