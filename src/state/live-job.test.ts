import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { LiveJob } from "./live-job.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Shows a rough result after 50 ms and a sharp one after 500, and never looks at its signal. */
function sharpeningJob() {
  return new LiveJob(async (request, { show }) => {
    await wait(50);
    show({ picture: `rough ${request}` });
    await wait(450);
    if (request === "bad") throw new Error("It broke.");
    show({ picture: `sharp ${request}` });
  });
}

test("a drag faster than the first result still shows pictures, and ends on the last request", async () => {
  const job = sharpeningJob();
  const seen = new Set();
  job.use.subscribe(({ picture }) => picture && seen.add(picture));
  for (let move = 0; move < 30; move++) {
    job.request(move);
    await vi.advanceTimersByTimeAsync(16);
  }
  expect(seen.size).toBeGreaterThan(5);
  await vi.runAllTimersAsync();
  expect([...seen].filter((picture) => picture.startsWith("sharp"))).toEqual(["sharp 29"]);
  expect(job.use.getState()).toMatchObject({ status: "done", picture: "sharp 29" });
});

test("a stop keeps what is shown until the job is resumed", async () => {
  const job = sharpeningJob();
  job.request("a");
  await vi.advanceTimersByTimeAsync(100);
  job.stop();
  job.request("a");
  await vi.runAllTimersAsync();
  expect(job.use.getState()).toMatchObject({ status: "stopped", picture: "rough a" });
  job.resume();
  await vi.runAllTimersAsync();
  expect(job.use.getState()).toMatchObject({ status: "done", picture: "sharp a" });
});

test("a failure is reported", async () => {
  const job = sharpeningJob();
  job.request("bad");
  await vi.runAllTimersAsync();
  expect(job.use.getState()).toMatchObject({ status: "failed", error: "It broke." });
});
