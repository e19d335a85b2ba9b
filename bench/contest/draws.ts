/** The contest's random numbers. They are not the library's, so that no method shares a draw with its data. */
export class Draws {
  private state: number;

  constructor(seed: number) {
    this.state = seed;
  }

  /** SplitMix32, on [0, 1). */
  uniform(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let word = this.state;
    word = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
    word = Math.imul(word ^ (word >>> 15), 0x735a2d97);
    word ^= word >>> 15;
    return (word >>> 0) / 2 ** 32;
  }

  normal(): number {
    const radius = Math.sqrt(-2 * Math.log(1 - this.uniform()));
    return radius * Math.cos(2 * Math.PI * this.uniform());
  }

  uniforms(length: number, top: number = 1): number[] {
    return Array.from({ length }, () => top * this.uniform());
  }

  normals(length: number): number[] {
    return Array.from({ length }, () => this.normal());
  }

  /** 0 to `length` − 1, shuffled. */
  order(length: number): number[] {
    const places = [...Array(length).keys()];
    for (let last = length - 1; last > 0; last--) {
      const other = Math.floor(this.uniform() * (last + 1));
      [places[last], places[other]] = [places[other], places[last]];
    }
    return places;
  }
}
