import type { Mark } from "../../../charts/chart.tsx";
import { adviceLayer, type MapLayer } from "../../../charts/map-layers.ts";
import type { FeatureSpan } from "../../../charts/scales.ts";
import type { Region } from "../../../compute/teaching/regions.ts";

const LAYER_CELLS = 360;

/** Each region in the colour of its arm. The rest of the map stays blank. */
export function regionLayer(
  parts: readonly { region: Region; advice: number }[],
  axes: readonly FeatureSpan[],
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

export function regionOutlines(regions: readonly Region[], marked: boolean = false): Mark {
  return {
    draw({ x, y }) {
      const boxes = regions.flatMap(({ across, up }) =>
        across.flatMap(([left, right]) =>
          up.map(([bottom, top]) => `M${x(left)} ${y(top)}H${x(right)}V${y(bottom)}H${x(left)}Z`),
        ),
      );
      return (
        <g className={marked ? "regions marked" : "regions"}>
          {marked && <path d={boxes.join("")} />}
          <path d={boxes.join("")} />
        </g>
      );
    },
  };
}
