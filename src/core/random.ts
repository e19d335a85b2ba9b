import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import type { RandomGenerator } from "pure-rand/types/RandomGenerator";

/** Each use of randomness has its own streams, so equal data and training seeds share no draws. */
const PURPOSES = { rows: 1, tree: 2, holdout: 3, folds: 4, coefficients: 5, population: 6, testRows: 7 };
export type Purpose = keyof typeof PURPOSES;

const TWO_TO_32 = 2 ** 32;

function scramble(word: number): number {
  let mixed = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

/** A stream of random numbers keyed by (seed, purpose, index). */
export class Random {
  private readonly generator: RandomGenerator;

  constructor(seed: number, purpose: Purpose, index: number = 0) {
    const key = [seed | 0, Math.floor(seed / TWO_TO_32) | 0, PURPOSES[purpose], index];
    const state = [1, 2, 3, 4].map((lane) =>
      key.reduce((hash, word) => scramble((hash + 0x9e3779b9) ^ word), scramble(lane)),
    );
    this.generator = xoroshiro128plusFromState(state);
  }

  /** Uniform on (0, 1), never either end. */
  uniform(): number {
    return ((this.generator.next() >>> 0) + 0.5) / TWO_TO_32;
  }

  /** A whole number from 0 to `limit` − 1. */
  below(limit: number): number {
    return (this.uniform() * limit) | 0;
  }

  /** Standard normal. It always takes two draws, which keeps later draws aligned. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** Moves a random item from `position` or later to `position`, and returns it. */
  drawInto(items: Int32Array, position: number): number {
    const from = position + this.below(items.length - position);
    const drawn = items[from];
    items[from] = items[position];
    items[position] = drawn;
    return drawn;
  }

  shuffled(items: Int32Array): Int32Array {
    const copy = items.slice();
    for (let position = 0; position < copy.length; position++) this.drawInto(copy, position);
    return copy;
  }
}
