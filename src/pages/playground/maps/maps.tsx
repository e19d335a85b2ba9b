import { type CSSProperties, lazy, type ReactElement, useMemo } from "react";
import { Legend, type LegendItem } from "../../../charts/legend.tsx";
import { UNTREATED_STRENGTH } from "../../../charts/map-layers.ts";
import { armColour } from "../../../charts/palette.ts";
import type { Place } from "../../../charts/plot.tsx";
import { heldValues } from "../../../compute/simulation/grid.ts";
import type { Dots } from "../../../compute/simulation/sample.ts";
import { armLabels, isForestSettings, scenarioOf } from "../../../compute/simulation/specs.ts";
import { keyOf } from "../../../compute/simulation/cache.ts";
import { percent } from "../../../core/format.ts";
import type { Scenario } from "../../../core/scenarios/scenario.ts";
import { gainScaleOf, playgroundSimulation } from "../../../state/playground/simulation.ts";
import { effectArm, mapKey, type SimulationSpec } from "../../../state/playground/simulation-spec.ts";
import { changeSettings, useSettings } from "../../../state/settings/playground-settings.ts";
import { useMedia } from "../../../ui/use-media.ts";
import { OnDemand } from "../on-demand.tsx";
import { PinButtons } from "../pin.tsx";
import { Control } from "../setting-control.tsx";
import { MapFigure } from "./map-figure.tsx";
import { useViewer } from "./map-views.ts";
import { flipsOf, MethodMap } from "./method-map.tsx";

const DrawingFigure = lazy(() => import("./drawing-figure.tsx"));
const VoteBar = lazy(() => import("../inspector/vote-bar.tsx"));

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
  const viewer = useViewer(view, trueMap, simulation.sample.population, arm);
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
  const hasGain = shown && gainScaleOf(shown.truth).shareOfGain;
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
      title={<>Truth{hasGain && <span className="map-finding"> takes all the possible gain</span>}</>}
      note={viewer?.truthNote ?? ""}
      aside={view === "advice" ? flipsOf(simulation, shown?.truth) : undefined}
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
      <div className="toolbar row">
        {!embed && (
          <>
            <Control name="view" look="segments" />
            <Control name="boundary" />
            <Control name="rows" />
            {view === "effect" && arms.length > 2 && <Control name="arm" />}
            <PinButtons />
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

function heldFeatures(
  scenario: Scenario,
  { x, y }: SimulationSpec["map"],
): { name: string; value: string }[] {
  const values = heldValues(scenario);
  return scenario.features
    .map(({ name, levels }, at) => ({
      name,
      value: levels?.[values[at]] ?? String(+values[at].toPrecision(2)),
    }))
    .filter((_, at) => at !== x && at !== y);
}

/** What a reader must know to read the maps, and the choice of their axes. */
function MapNotes({ simulation, dots }: { simulation: SimulationSpec; dots?: Dots }): ReactElement {
  const embed = useSettings((settings) => settings.embed);
  const scenario = scenarioOf(simulation.sample.population);
  const held = useMemo(() => heldFeatures(scenario, simulation.map), [scenario, simulation.map]);

  const notes: string[] = [];
  if (held.length === 0)
    notes.push(
      `The maps show simulated sample ${simulation.shown + 1} of ${simulation.repeats}. Pick a small map to bring up another.`,
    );
  else if (held.every(({ value }) => value === held[0].value))
    notes.push(`The other ${held.length} are held at ${held[0].value}.`);
  else notes.push(`Held at ${held.map(({ name, value }) => `${name} ${value}`).join(", ")}.`);
  if (simulation.methods.some(({ settings }) => isForestSettings(settings) && settings.splits === "fast"))
    notes.push("Fast split search.");
  if (dots && dots.arm.length < dots.outOf)
    notes.push(`Dots show ${percent(dots.arm.length / dots.outOf)} of the people.`);
  return (
    <div className="map-notes">
      {!embed && held.length > 0 && (
        <div className="inline-controls row">
          <Control name="x" />
          <Control name="y" />
        </div>
      )}
      <p>{notes.join(" ")}</p>
    </div>
  );
}
