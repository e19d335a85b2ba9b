import { LRUCache } from "lru-cache";
import { keyOf } from "./specs.ts";

/** Remembers what `make` gave for the latest `count` arguments, or for whatever `key` makes of them. */
export function memoised<Args extends unknown[], T extends object>(
  count: number,
  make: (...args: Args) => T,
  key: (...args: Args) => string = keyOf,
): (...args: Args) => T {
  const kept = new LRUCache<string, T>({ max: count });
  return (...args) => {
    const name = key(...args);
    if (!kept.has(name)) {
      // The oldest goes before the new one is made, since both may be large.
      if (kept.size === count) kept.pop();
      kept.set(name, make(...args));
    }
    return kept.get(name)!;
  };
}
