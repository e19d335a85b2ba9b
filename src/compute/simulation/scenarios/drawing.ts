import { extent } from "../../../core/arrays.ts";
import { armNames, type Scenario, numericFeatures } from "../../../core/scenarios/scenario.ts";

/** A drawing has this many cells along each side. Cell (i, j) is j·side + i, and j counts upwards. */
export const DRAWING_SIDE = 20;
export const DRAWING_ARMS = 4;
/** By how much a cell's best arm beats the others, for each strength of paint. */
export const LEADS: readonly number[] = [0.5, 1.5, 3];

const CELLS = DRAWING_SIDE ** 2;
const FORMAT = "1";
const LETTERS = "abcdefghijkl";
const BASE_RESPONSE = 10;
const NOISE_SD = 2;
const FEATURE_RANGE = 100;

/** Each cell holds a paint: its best arm and a strength. */
export type Drawing = Uint8Array;

export function paintOf(arm: number, strength: number): number {
  return arm * LEADS.length + strength;
}

export function armOfPaint(paint: number): number {
  return Math.floor(paint / LEADS.length);
}

export function leadOfPaint(paint: number): number {
  return LEADS[paint % LEADS.length];
}

/** The format's version and a dash, then for each run of equal cells its paint's letter and, above 1, its length. */
export function drawingText(drawing: Drawing): string {
  const letters = Array.from(drawing, (paint) => LETTERS[paint]).join("");
  return `${FORMAT}-${letters.replace(/(.)\1+/g, (run, letter) => `${letter}${run.length}`)}`;
}

/** Nothing, unless the text is a whole drawing. */
export function readDrawing(text: string): Drawing | undefined {
  if (text.length > 2 * CELLS || !new RegExp(`^${FORMAT}-([${LETTERS}]([1-9]\\d{0,2})?)+$`).test(text))
    return;
  const letters = text.slice(2).replace(/(\D)(\d+)/g, (_, letter, length) => letter.repeat(length));
  return letters.length === CELLS ? Uint8Array.from(letters, (letter) => LETTERS.indexOf(letter)) : undefined;
}

/** Paints the cells within `radius` cells of a place, whose sides run from 0 to 1. */
export function dab(drawing: Drawing, u: number, v: number, radius: number, paint: number): Drawing {
  const [column, row] = [u, v].map(cellAlong);
  return drawing.map((old, cell) =>
    Math.hypot((cell % DRAWING_SIDE) - column, Math.floor(cell / DRAWING_SIDE) - row) <= radius ? paint : old,
  );
}

type Place = { u: number; v: number };

/** Dabs all along a line, so that a quick pointer leaves no gaps. */
export function stroke(drawing: Drawing, from: Place, to: Place, radius: number, paint: number): Drawing {
  const count = Math.max(1, Math.ceil(2 * DRAWING_SIDE * Math.hypot(to.u - from.u, to.v - from.v)));
  let painted = drawing;
  for (let at = 0; at <= count; at++) {
    const along = at / count;
    painted = dab(painted, from.u + along * (to.u - from.u), from.v + along * (to.v - from.v), radius, paint);
  }
  return painted;
}

export function plainDrawing(paint: number): Drawing {
  return new Uint8Array(CELLS).fill(paint);
}

/** What a visitor finds before painting: a disc of T2 on T1. */
export const FIRST_DRAWING: string = drawingText(
  dab(plainDrawing(paintOf(0, 1)), 0.5, 0.5, 6.5, paintOf(1, 2)),
);

function cellAlong(position: number): number {
  return Math.min(DRAWING_SIDE - 1, Math.max(0, Math.floor(position * DRAWING_SIDE)));
}

/** The experiment has every arm up to the last that is painted, and at least two. */
export function drawnScenario(drawing: Drawing): Scenario {
  return {
    title: "Draw your own truth",
    about: "Paint on the first map, and watch the forests try to find it.",
    features: numericFeatures(2, FEATURE_RANGE),
    arms: armNames(Math.max(2, armOfPaint(extent(drawing)[1]) + 1)),
    knobs: ["effect", "noise", "outliers"],
    noiseScale: NOISE_SD,
    expect(x, { effect }, means) {
      const paint = drawing[cellAlong(x[1] / FEATURE_RANGE) * DRAWING_SIDE + cellAlong(x[0] / FEATURE_RANGE)];
      means.fill(BASE_RESPONSE);
      means[armOfPaint(paint)] += effect * leadOfPaint(paint);
    },
    respond: (_x, _arm, mean, { noise }, random) => mean + noise * NOISE_SD * random.normal(),
  };
}
