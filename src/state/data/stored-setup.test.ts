import { expect, test } from "vitest";
import { readStoredSetup } from "./stored-setup.ts";
import sample from "./testing/setup-v1.json";

test("a version 1 set-up is read whole", () => {
  expect(readStoredSetup(sample)).toEqual(sample);
});

test("anything else is passed over", () => {
  for (const stored of [undefined, "text", { ...sample, version: 2 }, { ...sample, rivals: ["oracle"] }]) {
    expect(readStoredSetup(stored)).toBeUndefined();
  }
});
