import { type CSSProperties, lazy, type ReactElement } from "react";
import { percent } from "../../charts/format.ts";
import { Legend, type LegendItem } from "../../charts/legend.tsx";
import { UNTREATED_STRENGTH } from "../../charts/map-layers.ts";
import { armColour } from "../../charts/palette.ts";
import type { Place } from "../../charts/plot.tsx";
import { armLabels, keyOf } from "../../compute/simulation/specs.ts";
import { effectArm, mapKey, type SimulationSpec } from "../../state/playground/simulation-spec.ts";
import { changeSettings, useSettings } from "../../state/settings/playground-settings.ts";
import { playgroundSimulation } from "../../state/playground/simulation-jobs.ts";
import { useMedia } from "../../ui/use-media.ts";
import { flipsOf, MethodMap } from "./method-map.tsx";
import { MapFigure } from "./map-figure.tsx";
import { MapNotes } from "./map-notes.tsx";
import { useViewer } from "./map-views.ts";
import { OnDemand } from "./on-demand.tsx";
import { Control } from "./setting-control.tsx";

const DrawingFigure = lazy(() => import("./drawing-figure.tsx"));
const VoteBar = lazy(() => import("../shared/inspector/vote-bar.tsx"));

/** On a phone the maps stand close, and only the first of a row has its vertical axis. */
const NO_LEFT_AXIS = { left: 0 };

function untreatedKey(control: string, treated: number): LegendItem {
  return {
    label: `Faded: not in the top ${percent(treated)}, so given ${control}`,
    colour: armColour(1),
    opacity: UNTREATED_STRENGTH,
  };
}

/** A click moves the effect bands' slice, and asks the trees for their votes. */
function pickPoint({ u, v }: Place): void {
  const slice = Math.round(20 * (useSettings.getState().along === "x" ? v : u)) / 20;
  changeSettings({ slice, pointX: Math.round(100 * u) / 100, pointY: Math.round(100 * v) / 100 });
}

export function Maps({ wanted }: { wanted: SimulationSpec }): ReactElement {
  const shown = playgroundSimulation.use((state) => state.shown);
  const repeats = playgroundSimulation.use((state) => state.repeats);
  const settings = useSettings();
  const { view, embed, pointX, pointY } = settings;
  const picked = pointX === null || pointY === null ? undefined : { u: pointX, v: pointY };
  const simulation = shown?.simulation ?? wanted;
  const arms = armLabels(simulation.sample.population);

  const arm = effectArm(settings, simulation);
  const trueMap = shown?.truth.map;
  const viewer = useViewer(view, trueMap, arms, arm);
  const narrow = useMedia("(max-width: 40rem)");

  const common = {
    simulation,
    viewer,
    treated: view === "advice" ? settings.treated : 1,
    boundary: settings.boundary ? shown?.truth.boundary : undefined,
    dots: settings.rows ? shown?.dots : undefined,
    onPick: pickPoint,
    picked,
    stale: keyOf(simulation) !== keyOf(wanted),
  };
  const trueFlips = flipsOf(simulation, shown?.truth);
  const count = simulation.methods.length + 1;
  const drawing =
    settings.scenario === "drawn" &&
    simulation.sample.population.scenario === "drawn" &&
    simulation.map.x === 0 &&
    view === "advice";
  // On a phone the drawing has a row to itself.
  const inGrid = narrow && drawing ? count - 1 : count;
  const columns = narrow
    ? inGrid === 2 || inGrid === 4
      ? 2
      : 3
    : count === 3 || count === 5 || count === 6
      ? 3
      : 4;
  const comparable = repeats && mapKey(repeats.simulation) === mapKey(simulation);
  const truthMap = (
    <MapFigure
      {...common}
      name="truth-map"
      title={<>Truth{trueFlips && <span className="map-finding"> has {trueFlips} along x1</span>}</>}
      note={viewer?.truthNote ?? ""}
      results={shown?.truth}
      titleAt={(place) => (
        <>
          Truth <span className="map-place">at {place}</span>
        </>
      )}
      footer={!narrow && <MapNotes simulation={simulation} dots={common.dots} />}
    />
  );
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
        {drawing ? (
          <OnDemand meanwhile={truthMap}>
            <DrawingFigure simulation={simulation} />
          </OnDemand>
        ) : (
          truthMap
        )}
        {simulation.methods.map(({ id }, index) => (
          <MethodMap
            key={id}
            {...common}
            id={id}
            shown={shown}
            repeats={comparable ? repeats : undefined}
            pooled={view === "agreement"}
            margin={narrow && (index + inGrid - count + 1) % columns > 0 ? NO_LEFT_AXIS : undefined}
          />
        ))}
      </div>
      {picked && (
        <OnDemand>
          <VoteBar />
        </OnDemand>
      )}
      {narrow && <MapNotes simulation={simulation} dots={common.dots} />}
    </section>
  );
}
