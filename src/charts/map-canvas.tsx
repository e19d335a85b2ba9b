import { memo, type ReactElement, useLayoutEffect, useSyncExternalStore } from "react";
import { drawMap, type MapDrawing } from "./draw-map.ts";
import { useSize } from "./use-size.ts";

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
