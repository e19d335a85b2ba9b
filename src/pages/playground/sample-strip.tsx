import { type ReactElement, useMemo } from "react";
import { MapCanvas } from "../../charts/map-canvas.tsx";
import type { RuleMap } from "../../compute/simulation/results.ts";
import type { Viewer } from "./map-views.ts";

const STRIP_LENGTH = 6;

export type SampleStripProps = {
  method: string;
  /** The method's map from each finished sample. */
  maps: readonly RuleMap[];
  /** How many samples there will be. */
  total: number;
  shown: number;
  viewer?: Viewer;
  onShow: (index: number) => void;
};

/** Small maps from the first samples. A later sample that is on show takes the last place. */
export function SampleStrip({ method, maps, total, shown, viewer, onShow }: SampleStripProps): ReactElement {
  const samples = Array.from({ length: Math.min(STRIP_LENGTH, total) }, (_, index) => index);
  if (shown >= STRIP_LENGTH) samples[samples.length - 1] = shown;
  return (
    <div className="strip" role="group" aria-label={`${method} on other samples`}>
      {samples.map((index) => (
        <button
          key={index}
          type="button"
          title={`Sample ${index + 1}`}
          aria-label={`Sample ${index + 1}`}
          aria-pressed={index === shown}
          onClick={() => onShow(index)}
        >
          {maps[index] && viewer && <SmallMap map={maps[index]} viewer={viewer} />}
        </button>
      ))}
    </div>
  );
}

function SmallMap({ map, viewer }: { map: RuleMap; viewer: Viewer }): ReactElement {
  const { layer } = useMemo(() => viewer.view(map), [map, viewer]);
  return <MapCanvas layer={layer} small />;
}
