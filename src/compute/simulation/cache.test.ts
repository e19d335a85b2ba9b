import { expect, test } from "vitest";
import { Cache, memoised } from "./cache.ts";

const contents = (cache, keys) => [...keys].map((key) => cache.get(key));

test("the least recently used values go, as many as the new one needs", () => {
  const cache = new Cache(6);
  for (const key of "abc") cache.set(key, key, 2);
  cache.get("a");
  cache.set("d", "d", 3);
  expect(contents(cache, "abcd")).toEqual(["a", undefined, undefined, "d"]);
});

test("a value that is replaced gives its room back, and one that cannot fit displaces nothing", () => {
  const cache = new Cache(6);
  cache.set("a", 1, 2);
  cache.set("b", 2, 2);
  cache.set("b", 3, 4);
  cache.set("c", 4, 7);
  expect(contents(cache, "abc")).toEqual([1, 3, undefined]);
});

test("room is made before the new value is", () => {
  const cache = new Cache(1);
  cache.set("old", 1);
  expect(cache.getOrMake("new", () => cache.get("old") ?? "gone")).toBe("gone");
});

test("a memoised function runs only for arguments that it has not kept", () => {
  const made = [];
  const make = memoised(2, ({ id }) => made.push(id));
  for (const id of "abacab") make({ id });
  expect(made.join("")).toBe("abcb");
});
