import { memo, type ReactElement, useLayoutEffect, useSyncExternalStore } from "react";
import { layerPixels, type MapLayer } from "./map-layers.ts";
import { armColour, armTexture } from "./palette.ts";
import { useSize } from "./use-size.ts";

const TEXTURE_TILE = 8;
/** Dots have the map's own colours, so the map steps back behind them. */
const STRENGTH_UNDER_DOTS = 0.4;
/** Up to this many cells, a side is taken to show levels, with gaps between them. */
const MOST_SEPARATE_LEVELS = 12;

/** People on a map, from 0 to 1 across and upwards, with the arm that each got. */
export type MapDots = { u: Float32Array; v: Float32Array; arm: Uint8Array };

type MapDrawing = { layer: MapLayer; dots?: MapDots; small?: boolean };

let scratch: CanvasRenderingContext2D | undefined;

function watchPixelRatio(onChange: () => void): () => void {
  // Zooming, and moving to another screen, both resize the window.
  addEventListener("resize", onChange);
  return () => removeEventListener("resize", onChange);
}

/** A map layer on a canvas that fills its parent, sharp at any pixel ratio. */
export const MapCanvas = memo(function MapCanvas({ layer, dots, small }: MapDrawing): ReactElement {
  const [ref, { width, height }] = useSize<HTMLCanvasElement>();
  const ratio = useSyncExternalStore(watchPixelRatio, () => devicePixelRatio);
  useLayoutEffect(() => {
    if (width === 0 || height === 0) return;
    const canvas = Object.assign(ref.current!, {
      width: Math.round(width * ratio),
      height: Math.round(height * ratio),
    });
    drawMap(canvas.getContext("2d", { willReadFrequently: true })!, { layer, dots, small }, ratio);
  }, [ref, layer, dots, small, width, height, ratio]);
  return <canvas ref={ref} className="map-canvas" />;
});

function scratchOfSize(width: number, height: number): CanvasRenderingContext2D {
  scratch ??= document.createElement("canvas").getContext("2d", { willReadFrequently: true })!;
  Object.assign(scratch.canvas, { width, height });
  return scratch;
}

/** Fills the canvas. `ratio` is its pixels per CSS pixel. */
function drawMap(context: CanvasRenderingContext2D, { layer, dots, small }: MapDrawing, ratio: number): void {
  const { width, height } = context.canvas;
  const cells = scratchOfSize(layer.width, layer.height);
  cells.putImageData(layerPixels(layer), 0, 0);
  context.clearRect(0, 0, width, height);
  context.imageSmoothingEnabled = false;
  context.globalAlpha = dots ? STRENGTH_UNDER_DOTS : 1;
  context.drawImage(cells.canvas, 0, 0, width, height);
  context.globalAlpha = 1;
  if (layer.byArm && !small) drawTextures(context, layer, ratio);
  if (!small) partLevels(context, layer, ratio);
  if (dots) drawDots(context, dots, ratio);
}

/** Lightens what is already there, so a texture fades with its cell. */
function drawTextures(context: CanvasRenderingContext2D, layer: MapLayer, ratio: number): void {
  const xOf = (i: number): number => Math.round((i * context.canvas.width) / layer.width);
  const yOf = (j: number): number => Math.round((1 - j / layer.height) * context.canvas.height);
  const regions = layer.colours.map(() => new Path2D());
  for (let j = 0; j < layer.height; j++) {
    const row = layer.colourOf.subarray(j * layer.width, (j + 1) * layer.width);
    for (let from = 0, to = 1; to <= row.length; to++) {
      if (row[to] === row[from]) continue;
      regions[row[from]].rect(xOf(from), yOf(j + 1), xOf(to) - xOf(from), yOf(j) - yOf(j + 1));
      from = to;
    }
  }
  context.globalCompositeOperation = "source-atop";
  for (const [arm, region] of regions.entries()) {
    if (armTexture(arm) === "plain") continue;
    context.fillStyle = context.createPattern(textureTile(arm, ratio), "repeat")!;
    context.fill(region);
  }
  context.globalCompositeOperation = "source-over";
}

function textureTile(arm: number, ratio: number): HTMLCanvasElement {
  const side = Math.round(TEXTURE_TILE * ratio);
  const tile = scratchOfSize(side, side);
  tile.strokeStyle = tile.fillStyle = "rgb(255 255 255 / 0.3)";
  tile.lineWidth = ratio;
  if (armTexture(arm) === "dotted") {
    tile.arc(side / 2, side / 2, 1.2 * ratio, 0, 2 * Math.PI);
    tile.fill();
  } else {
    const [from, to] = armTexture(arm) === "rising" ? [side, 0] : [0, side];
    tile.moveTo(0, from);
    tile.lineTo(side, to);
    tile.stroke();
  }
  return tile.canvas;
}

function partLevels(context: CanvasRenderingContext2D, layer: MapLayer, ratio: number): void {
  const { width, height } = context.canvas;
  const gap = Math.round(2 * ratio);
  const edges = (cells: number, length: number): number[] =>
    Array.from({ length: cells <= MOST_SEPARATE_LEVELS ? cells - 1 : 0 }, (_, at) =>
      Math.round(((at + 1) * length) / cells - gap / 2),
    );
  for (const x of edges(layer.width, width)) context.clearRect(x, 0, gap, height);
  for (const y of edges(layer.height, height)) context.clearRect(0, y, width, gap);
}

/** Each person has the colour of the treatment that they got, and a shape to go with it. */
function drawDots(context: CanvasRenderingContext2D, { u, v, arm }: MapDots, ratio: number): void {
  const { width, height } = context.canvas;
  const radius = Math.min(3 * ratio, Math.max(1.1 * ratio, 0.28 * Math.sqrt((width * height) / arm.length)));
  const sprites = new Map([...new Set(arm)].map((each) => [each, dotSprite(each, radius, ratio)]));
  for (let dot = 0; dot < arm.length; dot++) {
    const sprite = sprites.get(arm[dot])!;
    context.drawImage(
      sprite,
      Math.round(u[dot] * width - sprite.width / 2),
      Math.round((1 - v[dot]) * height - sprite.height / 2),
    );
  }
}

const DOT_CORNERS = [16, 4, 3, 5];

function dotSprite(arm: number, radius: number, ratio: number): HTMLCanvasElement {
  const side = 2 * Math.ceil(1.3 * radius + ratio);
  const sprite = Object.assign(document.createElement("canvas"), { width: side, height: side }).getContext(
    "2d",
    { willReadFrequently: true },
  )!;
  const corners = DOT_CORNERS[arm % DOT_CORNERS.length];
  const reach = corners < 5 ? 1.3 * radius : radius;
  for (let corner = 0; corner <= corners; corner++) {
    const angle = (2 * Math.PI * corner) / corners;
    sprite.lineTo(side / 2 + reach * Math.sin(angle), side / 2 - reach * Math.cos(angle));
  }
  sprite.fillStyle = armColour(arm);
  sprite.fill();
  return sprite.canvas;
}
