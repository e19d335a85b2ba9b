/** The key of some plain values. */
export function keyOf(...descriptions: unknown[]): string {
  return JSON.stringify(descriptions);
}

/**
 * Keeps the most recently used values whose sizes add up to at most `capacity`. The page and its workers
 * each download it, and a library's would add 12 kB to the first screen.
 */
export class Cache<T> {
  private readonly capacity: number;
  private used: number = 0;
  /** A Map keeps the order of insertion, so the first entry is the least recently used. */
  private readonly entries: Map<string, { value: T; size: number }> = new Map();

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  get(key: string): T | undefined {
    const entry = this.entries.get(key);
    if (entry && this.entries.delete(key)) this.entries.set(key, entry);
    return entry?.value;
  }

  set(key: string, value: T, size: number = 1): T {
    this.delete(key);
    if (size > this.capacity) return value;
    this.makeRoom(size);
    this.entries.set(key, { value, size });
    this.used += size;
    return value;
  }

  /** Old values go before the new one is made, since both may be large. */
  getOrMake(key: string, make: () => T, size: number = 1): T {
    if (this.entries.has(key)) return this.get(key)!;
    this.makeRoom(size);
    return this.set(key, make(), size);
  }

  private makeRoom(size: number): void {
    for (const key of this.entries.keys()) {
      if (this.used + size <= this.capacity) return;
      this.delete(key);
    }
  }

  private delete(key: string): void {
    this.used -= this.entries.get(key)?.size ?? 0;
    this.entries.delete(key);
  }
}

/** Remembers what `make` gave for the latest `count` arguments, or for whatever `key` makes of them. */
export function memoised<Args extends unknown[], T>(
  count: number,
  make: (...args: Args) => T,
  key: (...args: Args) => string = keyOf,
): (...args: Args) => T {
  const kept = new Cache<T>(count);
  return (...args) => kept.getOrMake(key(...args), () => make(...args));
}
