import type { CSSProperties, ReactElement, ReactNode } from "react";
import { changeWithMargin } from "../../../charts/format.ts";
import { armLegend, Legend } from "../../../charts/legend.tsx";
import { GREY, lossesOf } from "../../../charts/map-layers.ts";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import type { MapLine } from "../../../compute/simulation/boundary.ts";
import { keyOf } from "../../../compute/simulation/cache.ts";
import type { RuleMap, RuleResults } from "../../../compute/simulation/results.ts";
import { armLabels } from "../../../compute/simulation/specs.ts";
import { mean } from "../../../core/arrays.ts";
import { counted, fixed } from "../../../core/format.ts";
import { meanOfRepeats } from "../../../core/scoring/intervals.ts";
import { type Pinned, usePinned } from "../../../state/playground/pin.ts";
import type { MethodId, SimulationSpec } from "../../../state/playground/simulation-spec.ts";
import { playgroundSimulation, type Repeats } from "../../../state/playground/simulation.ts";
import { useSettings } from "../../../state/settings/playground-settings.ts";
import { MapFigure } from "../maps/map-figure.tsx";
import { useViewer, type Viewer } from "../maps/map-views.ts";
import { MethodName } from "../method-name.tsx";
import { pinNote } from "../pin.tsx";
import { plainArms } from "../stories.ts";
import "./compare.css";

/** A canvas cannot follow the theme, so these lie between each forest's light and dark colours. */
const CANVAS_COLOURS = { cts: "#e0603a", ucts: "#7d58dc" };
/** Of a difference in advice that costs nothing. */
const TIE_STRENGTH = 0.3;

/** With a decimal, so that small parts are seen to add up. */
function shareText(share: number): string {
  return `${fixed(100 * share, 1)}%`;
}

type Side = { label: string; colour: string; results: RuleResults };

/** Where two rules advise differently, in the colour of the one whose advice is truly better. */
function differenceViewer(
  sides: [Side, Side],
  truth: RuleMap,
  arms: readonly string[],
): Viewer & { summary: string } {
  const [first, second] = sides.map(({ results }) => results.map!);
  const [firstLoss, secondLoss] = [first, second].map((map) => lossesOf(map, truth));
  const gains = firstLoss.map((loss, cell) => loss - secondLoss[cell]);
  const differs = Float32Array.from(first.best, (arm, cell) => +(arm !== second.best[cell]));
  const colourOf = Uint8Array.from(gains, (gain) => (gain < 0 ? 0 : gain > 0 ? 1 : 2));
  const shareOf = (side: number): string =>
    shareText(mean(Float32Array.from(colourOf, (each) => +(each === side))));
  const layer = {
    width: truth.width,
    height: truth.height,
    colours: [...sides.map(({ colour }) => colour), GREY],
    colourOf,
    strength: differs.map((differ, cell) => differ * (gains[cell] === 0 ? TIE_STRENGTH : 1)),
    byArm: false,
  };
  const ties = differs.some((differ, cell) => differ && gains[cell] === 0);
  const summary = `The advice differs on ${shareText(mean(differs))} of the map`;
  return {
    summary,
    truthNote: "",
    legend: [
      ...sides.map(({ label, colour }, side) => ({ label: `${label} is better: ${shareOf(side)}`, colour })),
      ...(ties ? [{ label: "Equally good", colour: GREY, opacity: TIE_STRENGTH }] : []),
    ],
    view: () => ({
      layer,
      description: `${summary}. ${sides.map(({ label }, side) => `${label} is better on ${shareOf(side)}.`).join(" ")}`,
      describe: (cell) =>
        `${sides[0].label}: ${arms[first.best[cell]]} · ${sides[1].label}: ${arms[second.best[cell]]} · Best: ${arms[truth.best[cell]]}`,
      column: { name: `true gain over ${sides[0].label}`, values: gains },
    }),
  };
}

type PairProps = {
  name: string;
  titles: ReactNode[];
  sides: [Side, Side];
  simulation: SimulationSpec;
  truth: RuleMap;
  boundary: MapLine[];
  stale: boolean;
};

function Pair({ name, titles, sides, truth, ...common }: PairProps): ReactElement {
  const { population } = common.simulation.sample;
  const viewer = useViewer("advice", truth, population, 1);
  const difference = differenceViewer(sides, truth, armLabels(population));
  return (
    <div className="compare-maps pair" style={{ "--columns": 3 } as CSSProperties}>
      {sides.map(({ results }, side) => (
        <MapFigure
          key={side}
          {...{ ...common, viewer, results }}
          name={`${name}-${side === 0 ? "first" : "second"}`}
          title={titles[side]}
          note={`Its advice on sample ${common.simulation.shown + 1}`}
        />
      ))}
      <MapFigure
        {...common}
        name={name}
        title={difference.summary}
        note="Blank where they agree"
        results={sides[1].results}
        viewer={difference}
        footer={<Legend items={difference.legend} />}
      />
    </div>
  );
}

/** Each pinned forest's change in true value, sample by sample. */
function pinFinding(pinned: Pinned, repeats: Repeats): string {
  const pairs = repeats.samples.slice(0, pinned.samples.length);
  const changes = pinned.spec.rules.map(({ id }, rule) => {
    const each = pairs.map((now, at) => now[id].people.value - pinned.samples[at][rule].people.value);
    return `${METHOD_STYLES[id].label} ${changeWithMargin(meanOfRepeats(each))}`;
  });
  return `Change in true value since the pin: ${changes.join(", ")}, over ${counted(pairs.length, "simulated sample")}.`;
}

/** Whose advice differs between the pin and now, and between the two forests. */
export default function Changes({ wanted }: { wanted: SimulationSpec }): ReactElement | null {
  const settings = useSettings();
  const shown = playgroundSimulation.use((state) => state.shown);
  const repeats = playgroundSimulation.use((state) => state.repeats);
  const pinned = usePinned(shown?.simulation ?? wanted);
  if (!shown) return null;
  const { simulation, truth, results } = shown;
  const common = {
    simulation,
    truth: truth.map!,
    boundary: truth.boundary,
    stale: keyOf(simulation) !== keyOf(wanted),
  };
  const now = (id: MethodId, label: string): Side => ({
    label,
    colour: CANVAS_COLOURS[id as "cts" | "ucts"],
    results: results[id]!,
  });
  return (
    <>
      <div className="compare-head">
        <p>
          <strong>
            {pinned && repeats
              ? pinFinding(pinned, repeats)
              : "Where CTS and UCTS disagree, and which is right there"}
          </strong>
        </p>
        <p className="muted">
          {settings.pin
            ? `${pinNote(settings, "“Before” is")} Advice is judged by the present truth.`
            : "Press “Pin to compare” above the maps and move a slider, to see before beside after as well."}
        </p>
      </div>
      <Legend items={armLegend(plainArms(simulation.sample.population))} />
      {pinned?.spec.rules.map(({ id }, rule) => (
        <Pair
          key={id}
          {...common}
          name={`${id}-change`}
          titles={["before", "after"].map((when) => (
            <span key={when}>
              <MethodName {...{ id }} /> {when}
            </span>
          ))}
          sides={[{ label: "Before", colour: GREY, results: pinned.shown[rule] }, now(id, "After")]}
        />
      ))}
      <Pair
        {...common}
        name="disagreement"
        titles={[<MethodName key="cts" id="cts" />, <MethodName key="ucts" id="ucts" />]}
        sides={[now("cts", "CTS"), now("ucts", "UCTS")]}
      />
    </>
  );
}
