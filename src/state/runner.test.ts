import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Runner } from "./runner.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Shows a rough result after 50 ms and a sharp one after 500, and never looks at its signal. */
function sharpeningRunner() {
  return new Runner(async (request, { show }) => {
    await wait(50);
    show({ picture: `rough ${request}` });
    await wait(450);
    if (request === "bad") throw new Error("It broke.");
    show({ picture: `sharp ${request}` });
  });
}

test("a drag faster than the first result still shows pictures, and ends on the last request", async () => {
  const runner = sharpeningRunner();
  const seen = new Set();
  runner.use.subscribe(({ picture }) => picture && seen.add(picture));
  for (let move = 0; move < 30; move++) {
    runner.request(move);
    await vi.advanceTimersByTimeAsync(16);
  }
  expect(seen.size).toBeGreaterThan(5);
  await vi.runAllTimersAsync();
  expect([...seen].filter((picture) => picture.startsWith("sharp"))).toEqual(["sharp 29"]);
  expect(runner.use.getState()).toMatchObject({ status: "done", picture: "sharp 29" });
});

test("a stop keeps what is shown until the run is resumed", async () => {
  const runner = sharpeningRunner();
  runner.request("a");
  await vi.advanceTimersByTimeAsync(100);
  runner.stop();
  runner.request("a");
  await vi.runAllTimersAsync();
  expect(runner.use.getState()).toMatchObject({ status: "stopped", picture: "rough a" });
  runner.resume();
  await vi.runAllTimersAsync();
  expect(runner.use.getState()).toMatchObject({ status: "done", picture: "sharp a" });
});

test("a start replaces the run at once, and runs a finished request again", async () => {
  const signals = [];
  const runner = new Runner(async (_, { signal }) => {
    signals.push(signal);
    await wait(50);
  });
  runner.start("a");
  runner.start("b");
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
  await vi.runAllTimersAsync();
  expect(signals[1].aborted).toBe(true);
  runner.start("b");
  expect(signals).toHaveLength(3);
});

test("a failure is reported", async () => {
  const runner = sharpeningRunner();
  runner.request("bad");
  await vi.runAllTimersAsync();
  expect(runner.use.getState()).toMatchObject({ status: "failed", error: "It broke." });
});
