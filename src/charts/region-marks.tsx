import type { ReactElement } from "react";
import type { Region } from "../compute/teaching/regions.ts";
import type { MapAxis } from "./decision-map.tsx";
import { adviceLayer, type MapLayer } from "./map-layers.ts";
import type { Frame } from "./plot.tsx";
import "./teaching-charts.css";

const LAYER_CELLS = 360;

/** Each region in the colour of its arm. The rest of the map stays blank. */
export function regionLayer(
  parts: readonly { region: Region; advice: number }[],
  axes: readonly MapAxis[],
  armCount: number,
): MapLayer {
  const [width, height] = axes.map(({ levels }) => levels?.length ?? LAYER_CELLS);
  const best = new Uint8Array(width * height);
  const strength = new Float32Array(best.length);
  for (const { region, advice } of parts) {
    for (const [bottom, top] of region.up) {
      for (let j = Math.round(bottom * height); j < Math.round(top * height); j++) {
        for (const span of region.across) {
          const [from, to] = span.map((u) => j * width + Math.round(u * width));
          best.fill(advice, from, to);
          strength.fill(1, from, to);
        }
      }
    }
  }
  return { ...adviceLayer({ width, height, best }, armCount), strength };
}

export type RegionOutlinesProps = { regions: readonly Region[]; frame: Frame; marked?: boolean };

export function RegionOutlines({
  regions,
  frame: { width, height },
  marked,
}: RegionOutlinesProps): ReactElement {
  const outline = regions
    .flatMap(({ across, up }) =>
      across.flatMap(([left, right]) =>
        up.map(
          ([bottom, top]) =>
            `M${left * width} ${(1 - top) * height}H${right * width}V${(1 - bottom) * height}H${left * width}Z`,
        ),
      ),
    )
    .join("");
  return (
    <g className={marked ? "regions marked" : "regions"}>
      {marked && <path d={outline} />}
      <path d={outline} />
    </g>
  );
}
