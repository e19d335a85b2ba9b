import { type CSSProperties, type ReactElement, type ReactNode, useMemo } from "react";
import { counted, percent } from "../../charts/format.ts";
import { Legend, type LegendItem } from "../../charts/legend.tsx";
import { UNTREATED_STRENGTH } from "../../charts/map-layers.ts";
import { armColour, METHODS } from "../../charts/palette.ts";
import type { Place } from "../../charts/plot.tsx";
import { countFlips } from "../../core/study/boundary.ts";
import type { Readings } from "../../core/study/readings.ts";
import { keyOf } from "../../core/study/specs.ts";
import { type ContenderId, effectArm, type Plan } from "../../state/plan.ts";
import { changeSettings, useSettings } from "../../state/playground-settings.ts";
import { armLabels } from "../../state/scenario-notes.ts";
import { playgroundStudy } from "../../state/study-jobs.ts";
import type { Repeats, Shown } from "../../state/study-run.ts";
import { stakesOf } from "../../state/summaries.ts";
import { useMedia } from "../../ui/use-media.ts";
import { MapFigure, type MapFigureProps } from "./map-figure.tsx";
import { MapNotes } from "./map-notes.tsx";
import { useViewer } from "./map-views.ts";
import { SampleStrip } from "./sample-strip.tsx";
import { Control } from "./setting-control.tsx";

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

/** On a phone the maps stand close, and only the first of a row has its vertical axis. */
const NO_LEFT_AXIS = { left: 0 };

function untreatedKey(control: string, treated: number): LegendItem {
  return {
    label: `Faded: not in the top ${percent(treated)}, so given ${control}`,
    colour: armColour(1),
    opacity: UNTREATED_STRENGTH,
  };
}

/** On the paper's 2D example, how often the advice changes along x1. */
function flipsOf(plan: Plan, readings?: Readings): string | undefined {
  const counts = readings?.map && plan.sample.world.scenario === "2d" && plan.map.x === 0;
  return counts ? counted(countFlips(readings.map!), "flip") : undefined;
}

function pickSlice({ u, v }: Place): void {
  changeSettings({ slice: Math.round(20 * (useSettings.getState().along === "x" ? v : u)) / 20 });
}

export function Maps({ wanted }: { wanted: Plan }): ReactElement {
  const shown = playgroundStudy.use((state) => state.shown);
  const repeats = playgroundStudy.use((state) => state.repeats);
  const settings = useSettings();
  const { view, embed } = settings;
  const plan = shown?.plan ?? wanted;
  const arms = armLabels(plan.sample.world);

  const arm = effectArm(settings, plan);
  const truth = shown?.stage.map;
  const viewer = useViewer(view, truth, arms, arm);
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
  const trueFlips = flipsOf(plan, shown?.stage);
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
            {view === "effect" && arms.length > 2 && <Control name="arm" />}
          </>
        )}
        {viewer && (
          <Legend
            items={
              common.treated < 1 ? [...viewer.legend, untreatedKey(arms[0], common.treated)] : viewer.legend
            }
          />
        )}
      </div>
      <div className="map-grid" style={{ "--columns": columns } as CSSProperties}>
        <MapFigure
          {...common}
          name="truth-map"
          title={<>Truth{trueFlips && <span className="map-finding"> has {trueFlips} along x1</span>}</>}
          note={viewer?.truthNote ?? ""}
          readings={shown?.stage}
          titleAt={(place) => (
            <>
              Truth <span className="map-place">at {place}</span>
            </>
          )}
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
