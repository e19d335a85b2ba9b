import { symbol, symbolCircle, symbolDiamond2, symbolStar, symbolTriangle } from "d3-shape";

const SHAPES = [symbolCircle, symbolDiamond2, symbolTriangle, symbolStar];

/** The outline of a mark for an arm, so that colour is not its only cue. */
export function armSymbol(arm: number, radius: number): string {
  return symbol(SHAPES[arm % SHAPES.length], Math.PI * radius ** 2)()!;
}
