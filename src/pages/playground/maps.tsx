import { type CSSProperties, type ReactElement, useMemo } from "react";
import { percent } from "../../charts/format.ts";
import { Legend } from "../../charts/legend.tsx";
import { METHODS } from "../../charts/palette.ts";
import type { Place } from "../../charts/plot.tsx";
import { countFlips } from "../../core/study/boundary.ts";
import { keyOf, modelOf } from "../../core/study/specs.ts";
import type { ContenderId, Plan } from "../../state/plan.ts";
import { changeSettings, useSettings } from "../../state/playground-settings.ts";
import { valueOf } from "../../state/setting-table.ts";
import { playgroundStudy } from "../../state/study-jobs.ts";
import type { Repeats, Shown } from "../../state/study-run.ts";
import { stakesOf } from "../../state/summaries.ts";
import { useMedia } from "../../ui/use-media.ts";
import { MapFigure, type MapFigureProps } from "./map-figure.tsx";
import { MapNotes } from "./map-notes.tsx";
import { viewerFor } from "./map-views.ts";
import { SampleStrip } from "./sample-strip.tsx";
import { Control } from "./setting-control.tsx";

const NOTES: Record<ContenderId, string> = {
  cts: "The same people choose splits and fill leaves",
  ucts: "Fresh people fill the leaves",
  centred: "Our addition: the shared part goes first",
  "sma-rf": "One random forest for each treatment",
  "sma-knn": "Nearest neighbours within each treatment",
  "sma-svr": "One support vector machine for each treatment",
  "sma-ada": "One AdaBoost model for each treatment",
  "uplift-rf": "Guelman’s forest, which splits on divergence",
};

/** On a phone the maps stand close, and only the first of a row has its vertical axis. */
const NO_LEFT_AXIS = { left: 0 };

function pickSlice({ u, v }: Place): void {
  changeSettings({ slice: Math.round(20 * (useSettings.getState().along === "x" ? v : u)) / 20 });
}

export function Maps({ wanted }: { wanted: Plan }): ReactElement {
  const shown = playgroundStudy.use((state) => state.shown);
  const repeats = playgroundStudy.use((state) => state.repeats);
  const settings = useSettings();
  const { view, embed } = settings;
  const plan = shown?.plan ?? wanted;
  const { arms } = modelOf(plan.sample.world);
  const arm = Math.max(1, arms.indexOf(valueOf("arm", settings)));
  const truth = shown?.stage.map;
  const viewer = useMemo(() => truth && viewerFor(view, truth, arms, arm), [view, truth, arms, arm]);
  const narrow = useMedia("(max-width: 40rem)");

  const common = {
    plan,
    viewer,
    treated: view === "advice" ? settings.treated : 1,
    boundary: settings.boundary ? shown?.stage.boundary : undefined,
    dots: settings.rows ? shown?.dots : undefined,
    onPick: pickSlice,
    stale: keyOf(plan) !== keyOf(wanted),
  };
  const count = plan.contenders.length + 1;
  const columns = narrow ? (count === 4 ? 2 : 3) : count === 3 || count === 5 || count === 6 ? 3 : 4;
  const comparable =
    repeats &&
    keyOf(repeats.plan.sample.world.scenario, repeats.plan.map) ===
      keyOf(plan.sample.world.scenario, plan.map);
  return (
    <section className="maps" aria-label="Decision maps">
      <div className="toolbar">
        {!embed && (
          <>
            <Control name="view" look="segments" />
            <Control name="boundary" />
            <Control name="rows" />
          </>
        )}
        {viewer && <Legend items={viewer.legend} />}
      </div>
      <div className="map-grid" style={{ "--columns": columns } as CSSProperties}>
        <MapFigure
          {...common}
          name="truth-map"
          title="Truth"
          note={viewer?.truthNote ?? ""}
          readings={shown?.stage}
          namesPlace
          footer={!narrow && <MapNotes plan={plan} dots={common.dots} />}
        />
        {plan.contenders.map(({ id }, index) => (
          <ContenderMap
            key={id}
            {...common}
            id={id}
            shown={shown}
            repeats={comparable ? repeats : undefined}
            pooled={view === "agreement"}
            margin={narrow && (index + 1) % columns > 0 ? NO_LEFT_AXIS : undefined}
          />
        ))}
      </div>
      {narrow && <MapNotes plan={plan} dots={common.dots} />}
    </section>
  );
}

type ContenderMapProps = Omit<MapFigureProps, "name" | "title" | "note"> & {
  id: ContenderId;
  shown?: Shown;
  repeats?: Repeats;
  /** The map pools all the samples. */
  pooled: boolean;
};

function ContenderMap({ id, shown, repeats, pooled, ...common }: ContenderMapProps): ReactElement {
  const { label, colour } = METHODS[id];
  const { plan, viewer } = common;
  const picture = shown?.pictures[id];
  const maps = useMemo(
    () => repeats?.samples.flatMap((sample) => sample[id]?.map ?? []) ?? [],
    [repeats, id],
  );
  const shareOfGain = shown && stakesOf(shown.stage).shareOfGain;

  let finding = "";
  if (pooled) finding = `over ${Math.max(1, maps.length)} of ${plan.repeats} samples`;
  else if (picture && shareOfGain)
    finding = `takes ${percent(shareOfGain(picture.people!.value))} of the gain here`;
  let note = NOTES[id];
  if (picture && plan.sample.world.scenario === "2d" && plan.map.x === 0 && !pooled) {
    finding += `${finding ? ", with" : "has"} ${countFlips(picture.map!)} flips`;
  }
  if (!picture || picture.grown < 1) note = `${note} (training)`;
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
