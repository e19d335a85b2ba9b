import { rgb } from "d3-color";
import { largestAt } from "../core/arrays.ts";
import { armColour } from "./palette.ts";
import type { Place } from "./plot.tsx";

export const GREY = "#7d8596";
/** How strongly people who are left with the control, against the advice, show their advised arm. */
export const UNTREATED_STRENGTH = 0.22;

/**
 * What a map shows. A cell has one of the colours, at a strength from 0 to 1 over the page's own
 * background, so that one picture serves light and dark. Cell (i, j) is j·width + i, and j counts upwards.
 */
export type MapLayer = {
  width: number;
  height: number;
  colours: readonly string[];
  colourOf: Uint8Array;
  strength?: Float32Array;
  /** The colours stand for arms, and get their textures and outlines. */
  byArm: boolean;
};

/** The cells of a map, with the advised arm in each. */
export type AdviceGrid = { width: number; height: number; best: Uint8Array };

/** With each arm's expected response in each cell. */
type ResponseGrid = AdviceGrid & { response: readonly Float32Array[] };

export function cellAt({ width, height }: AdviceGrid, { u, v }: Place): number {
  return Math.min(height - 1, Math.floor(v * height)) * width + Math.min(width - 1, Math.floor(u * width));
}

function armColours(count: number): string[] {
  return Array.from({ length: count }, (_, arm) => armColour(arm));
}

export function adviceLayer({ width, height, best }: AdviceGrid, armCount: number): MapLayer {
  return { width, height, colours: armColours(armCount), colourOf: best, byArm: true };
}

function upliftAt({ response, best }: ResponseGrid, cell: number): number {
  return response[best[cell]][cell] - response[0][cell];
}

/** Fades the cells that are advised a treatment, but whose predicted uplift is under the cutoff. */
export function withCutoff(layer: MapLayer, map: ResponseGrid, cutoff: number): MapLayer {
  const strength = map.response[0].map((control, cell) => {
    // The map is held in single precision, and the cutoff is not.
    const treated = map.best[cell] === 0 || upliftAt(map, cell) >= cutoff - 4e-7 * Math.abs(control);
    return (layer.strength?.[cell] ?? 1) * (treated ? 1 : UNTREATED_STRENGTH);
  });
  return { ...layer, strength };
}

export function cellEffects({ response }: ResponseGrid, arm: number): Float32Array {
  return response[arm].map((value, cell) => value - response[0][cell]);
}

/** The arm's colour where it beats the control, and the control's where it does not; full at `limit`. */
export function effectLayer(map: ResponseGrid, arm: number, limit: number): MapLayer {
  const effects = cellEffects(map, arm);
  return {
    ...adviceLayer(map, map.response.length),
    colourOf: map.best.map((_, cell) => (effects[cell] > 0 ? arm : 0)),
    strength: effects.map((effect) => Math.min(1, Math.abs(effect) / limit)),
  };
}

/** How much less the advised arm truly gives than the best one. */
export function lossesOf({ best }: AdviceGrid, truth: ResponseGrid): Float32Array {
  return truth.response[0].map(
    (_, cell) => truth.response[truth.best[cell]][cell] - truth.response[best[cell]][cell],
  );
}

/** One grey, full at `limit`, for an amount that belongs to no arm. */
export function greyLayer({ width, height }: AdviceGrid, amounts: Float32Array, limit: number): MapLayer {
  const strength = amounts.map((amount) => Math.min(1, amount / limit));
  return { width, height, colours: [GREY], colourOf: new Uint8Array(amounts.length), strength, byArm: false };
}

/** For each cell, the arm that most samples advise, and the share of samples that do. */
export function agreementOf(
  maps: readonly AdviceGrid[],
  armCount: number,
): { best: Uint8Array; shares: Float32Array } {
  const votes = new Uint16Array(maps[0].best.length * armCount);
  for (const { best } of maps)
    for (let cell = 0; cell < best.length; cell++) votes[cell * armCount + best[cell]]++;
  const best = maps[0].best.map((_, cell) =>
    largestAt(votes.subarray(cell * armCount, (cell + 1) * armCount)),
  );
  return { best, shares: Float32Array.from(best, (arm, cell) => votes[cell * armCount + arm] / maps.length) };
}

/** Blank where the samples split evenly among the arms, and full where they all agree. */
export function agreementLayer(grid: AdviceGrid, shares: Float32Array, armCount: number): MapLayer {
  return {
    ...adviceLayer(grid, armCount),
    strength: shares.map((share) => (share * armCount - 1) / (armCount - 1)),
  };
}

/** One pixel for each cell, top row first. */
export function layerPixels({ width, height, colours, colourOf, strength }: MapLayer): ImageData {
  const channels = colours.map((colour) => rgb(colour));
  const image = new ImageData(width, height);
  const { data } = image;
  for (let j = 0, at = 0; j < height; j++) {
    for (let cell = (height - 1 - j) * width, end = cell + width; cell < end; cell++, at += 4) {
      const { r, g, b } = channels[colourOf[cell]];
      data[at] = r;
      data[at + 1] = g;
      data[at + 2] = b;
      data[at + 3] = strength ? 255 * strength[cell] : 255;
    }
  }
  return image;
}
