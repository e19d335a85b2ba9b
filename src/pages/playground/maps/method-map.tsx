import { type ReactElement, type ReactNode, useMemo } from "react";
import { MapCanvas } from "../../../charts/map-canvas.tsx";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import { countFlips } from "../../../compute/simulation/boundary.ts";
import type { RuleMap, RuleResults } from "../../../compute/simulation/results.ts";
import { counted, percent } from "../../../core/format.ts";
import { METHOD_DESCRIPTIONS } from "../../../core/methods/descriptions.ts";
import type { MethodId, SimulationSpec } from "../../../state/playground/simulation-spec.ts";
import { gainScaleOf, type Repeats, type Shown } from "../../../state/playground/simulation.ts";
import { changeSettings } from "../../../state/settings/playground-settings.ts";
import { MethodName } from "../method-name.tsx";
import { MapFigure, type MapFigureProps } from "./map-figure.tsx";
import type { Viewer } from "./map-views.ts";

/** A longer name leaves less room for the finding beside it. */
const SHORT_LABEL = 7;
const STRIP_LENGTH = 6;

/** On the paper's 2D example, how often the advice changes along x1. */
export function flipsOf(simulation: SimulationSpec, results?: RuleResults): string | undefined {
  const counts = results?.map && simulation.sample.population.scenario === "2d" && simulation.map.x === 0;
  return counts ? `${counted(countFlips(results.map!), "change")} of advice` : undefined;
}

type MethodMapProps = Omit<MapFigureProps, "name" | "title" | "note"> & {
  id: MethodId;
  shown?: Shown;
  repeats?: Repeats;
  /** The map pools all the samples. */
  pooled: boolean;
};

export function MethodMap({ id, shown, repeats, pooled, ...common }: MethodMapProps): ReactElement {
  const { label } = METHOD_STYLES[id];
  const { simulation, viewer } = common;
  const result = shown?.results[id];
  const maps = useMemo(
    () => repeats?.samples.flatMap((sample) => sample[id]?.map ?? []) ?? [],
    [repeats, id],
  );
  const shareOfGain = shown && gainScaleOf(shown.truth).shareOfGain;

  let finding: ReactNode;
  if (pooled) finding = `over ${counted(Math.max(1, maps.length), "sample")}`;
  else if (result && shareOfGain) {
    finding = (
      <>
        takes {percent(shareOfGain(result.people!.value))}
        <span className={label.length > SHORT_LABEL ? "if-room" : undefined}> of the gain</span>
        {label.length <= SHORT_LABEL && <span className="if-room"> in this sample</span>}
      </>
    );
  }
  const about = id === "centred" ? "Our addition: the shared part removed" : METHOD_DESCRIPTIONS[id].note;
  const note = result?.grown === 1 ? about : `${about} (training)`;
  return (
    <MapFigure
      {...common}
      name={`${id}-map`}
      title={
        <>
          <MethodName id={id} /> <span className="map-finding">{finding}</span>
        </>
      }
      note={note}
      aside={pooled || result?.grown !== 1 ? undefined : flipsOf(simulation, result)}
      results={result}
      peers={pooled && maps.length > 0 ? maps : undefined}
      stale={common.stale || result?.grown === 0}
      footer={
        <SampleStrip
          method={label}
          maps={maps}
          total={simulation.repeats}
          shown={simulation.shown}
          viewer={viewer}
        />
      }
    />
  );
}

type SampleStripProps = {
  method: string;
  /** The method's map from each finished sample. */
  maps: readonly RuleMap[];
  /** How many samples there will be. */
  total: number;
  shown: number;
  viewer?: Viewer;
};

/** Small maps from the first samples. A later sample that is on show takes the last place. */
function SampleStrip({ method, maps, total, shown, viewer }: SampleStripProps): ReactElement {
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
          onClick={() => changeSettings({ sample: index + 1 })}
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
