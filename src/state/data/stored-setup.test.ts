import { expect, test } from "vitest";
import { readStoredSetup } from "./stored-setup.ts";
import first from "./testing/setup-v1.json";
import sample from "./testing/setup-v2.json";

test("a version 1 set-up keeps all its choices", () => {
  expect(readStoredSetup(first)).toEqual({ ...first, version: 2 });
});

test("a version 2 set-up is read whole", () => {
  expect(readStoredSetup(sample)).toEqual(sample);
});

test("anything else is passed over", () => {
  for (const stored of [undefined, "text", { ...sample, version: 3 }, { ...sample, rivals: ["oracle"] }]) {
    expect(readStoredSetup(stored)).toBeUndefined();
  }
});
