import { type ReactElement, type ReactNode, useMemo } from "react";
import { counted, percent } from "../../charts/format.ts";
import { METHODS } from "../../charts/palette.ts";
import { countFlips } from "../../compute/simulation/boundary.ts";
import type { Readings } from "../../compute/simulation/readings.ts";
import type { ContenderId, Plan } from "../../state/playground/plan.ts";
import { changeSettings } from "../../state/settings/playground-settings.ts";
import type { Repeats, Shown } from "../../state/playground/study-run.ts";
import { stakesOf } from "../../state/playground/summaries.ts";
import { MapFigure, type MapFigureProps } from "./map-figure.tsx";
import { SampleStrip } from "./sample-strip.tsx";

const NOTES: Record<ContenderId, string> = {
  cts: "The same people fill the leaves",
  ucts: "Fresh people fill the leaves",
  centred: "Our addition: the shared part removed",
  "sma-rf": "One random forest for each treatment",
  "sma-knn": "Nearest neighbours within each treatment",
  "sma-svr": "One support vector machine for each treatment",
  "sma-ada": "One AdaBoost model for each treatment",
  "uplift-rf": "Guelman’s forest, which splits on divergence",
};

/** A longer name leaves less room for the finding beside it. */
const SHORT_LABEL = 7;

/** On the paper's 2D example, how often the advice changes along x1. */
export function flipsOf(plan: Plan, readings?: Readings): string | undefined {
  const counts = readings?.map && plan.sample.world.scenario === "2d" && plan.map.x === 0;
  return counts ? counted(countFlips(readings.map!), "flip") : undefined;
}

type ContenderMapProps = Omit<MapFigureProps, "name" | "title" | "note"> & {
  id: ContenderId;
  shown?: Shown;
  repeats?: Repeats;
  /** The map pools all the samples. */
  pooled: boolean;
};

export function ContenderMap({ id, shown, repeats, pooled, ...common }: ContenderMapProps): ReactElement {
  const { label, colour } = METHODS[id];
  const { plan, viewer } = common;
  const picture = shown?.pictures[id];
  const maps = useMemo(
    () => repeats?.samples.flatMap((sample) => sample[id]?.map ?? []) ?? [],
    [repeats, id],
  );
  const shareOfGain = shown && stakesOf(shown.stage).shareOfGain;

  const flips = flipsOf(plan, picture);
  let finding: ReactNode = flips && `has ${flips}`;
  if (pooled) finding = `over ${counted(Math.max(1, maps.length), "sample")}`;
  else if (picture && shareOfGain) {
    finding = (
      <>
        takes {percent(shareOfGain(picture.people!.value))}
        <span className={label.length > SHORT_LABEL ? "if-room" : undefined}> of the gain</span>
        <span className="if-room">{flips && label.length <= SHORT_LABEL ? `, with ${flips}` : ""}</span>
      </>
    );
  }
  const note = picture?.grown === 1 ? NOTES[id] : `${NOTES[id]} (training)`;
  return (
    <MapFigure
      {...common}
      name={`${id}-map`}
      title={
        <>
          <span style={{ color: colour }}>{label}</span> <span className="map-finding">{finding}</span>
        </>
      }
      note={note}
      readings={picture}
      peers={pooled && maps.length > 0 ? maps : undefined}
      stale={common.stale || picture?.grown === 0}
      footer={
        <SampleStrip
          method={label}
          maps={maps}
          total={plan.repeats}
          shown={plan.shown}
          viewer={viewer}
          onShow={(index) => changeSettings({ sample: index + 1 })}
        />
      }
    />
  );
}
