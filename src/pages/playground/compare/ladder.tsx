import { type ReactElement, useLayoutEffect, useMemo } from "react";
import type { Mark } from "../../../charts/chart.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { changeWithMargin, isClear, meanIntervalNote } from "../../../charts/format.ts";
import { Legend } from "../../../charts/legend.tsx";
import { INK, METHOD_STYLES } from "../../../charts/palette.ts";
import { RowChart, rowChartHeight } from "../../../charts/row-chart.tsx";
import { linearAxis } from "../../../charts/scales.ts";
import { countFlips } from "../../../compute/simulation/boundary.ts";
import { keyOf } from "../../../compute/simulation/cache.ts";
import { ladderOf, type Rung, type RungName } from "../../../compute/simulation/ladder.ts";
import { responseUnit } from "../../../compute/simulation/specs.ts";
import type { ForestSettings } from "../../../core/forest/settings.ts";
import { percent, showCount } from "../../../core/format.ts";
import { meanOfRepeats } from "../../../core/scoring/intervals.ts";
import type { Estimate } from "../../../core/types.ts";
import {
  type Comparison,
  type ComparisonSpec,
  runComparison,
  samplesOf,
} from "../../../state/playground/comparison.ts";
import type { SimulationSpec } from "../../../state/playground/simulation-spec.ts";
import type { Scored } from "../../../state/playground/simulation.ts";
import { Runner, useBusyWhile } from "../../../state/runner.ts";
import { MapFigure } from "../maps/map-figure.tsx";
import { useViewer } from "../maps/map-views.ts";
import { MethodName } from "../method-name.tsx";
import { RunProgress } from "../run-progress.tsx";
import "./compare.css";

const ladder = new Runner<ComparisonSpec<Rung>, { comparison: Comparison<Rung> }>(runComparison);

const WORDS: Record<RungName, { label: string; note: (settings: ForestSettings) => string }> = {
  cts: { label: "CTS", note: ({ minSplit }) => `The start, with min_split ${showCount(minSplit)}` },
  others: { label: "Other settings", note: () => "UCTS’s ntree, mtry, n_reg and leaf means" },
  size: {
    label: "Leaf size",
    note: ({ minSplit }) => `min_split ${showCount(minSplit)} gives UCTS’s group size`,
  },
  rows: { label: "People drawn", note: ({ rho }) => `${percent(rho)} of the people, not a bootstrap` },
  leaves: { label: "Honest leaves", note: () => "The same trees, filled by the others" },
  alpha: { label: "Smallest side", note: ({ alpha }) => `alpha: at least ${percent(alpha)} on each side` },
  pi: {
    label: "Random feature",
    note: ({ pi, mtry }) =>
      mtry === 1 ? "pi has no effect while mtry is 1" : `pi: at ${percent(pi)} of the splits`,
  },
  stopping: { label: "Stopping rule", note: () => "It splits even at a loss" },
};

type Measure = { title: string; unit?: string; of: (result: Scored) => number };

const MEASURES = {
  value: { title: "True value: higher is better", of: ({ people }) => people.value },
  optimism: {
    title: "Optimism: promised minus delivered",
    of: ({ people }) => people.promised - people.value,
  },
  roughness: {
    title: "Roughness: changes of advice",
    unit: "Changes across the map",
    of: ({ map }) => countFlips(map) / map.height,
  },
} satisfies Record<string, Measure>;

type Change = { label: string; estimate: Estimate };

/** What each rung adds to the one before, sample by sample, and last what they add together. */
function changesOf({ spec: { rules }, samples }: Comparison<Rung>, { of }: Measure): Change[] {
  const between = (from: number, to: number): Estimate =>
    meanOfRepeats(samples.map((all) => of(all[to]) - of(all[from])));
  return [
    ...rules
      .slice(1)
      .map(({ name }, at) => ({ label: `${at + 1} ${WORDS[name].label}`, estimate: between(at, at + 1) })),
    { label: "UCTS minus CTS", estimate: between(0, rules.length - 1) },
  ];
}

function ladderFinding(comparison: Comparison<Rung>): string {
  const changes = changesOf(comparison, MEASURES.value);
  const whole = changeWithMargin(changes.pop()!.estimate);
  const clear = changes.filter(({ estimate }) => isClear(estimate));
  const [largest] = clear.toSorted((a, b) => Math.abs(b.estimate.value) - Math.abs(a.estimate.value));
  return largest
    ? `${largest.label.slice(2)} matters most: it makes ${changeWithMargin(largest.estimate)} of the ${whole} between CTS and UCTS.`
    : `No single step clearly changes the value. Together they change it by ${whole}.`;
}

const noChange: Mark = {
  x: [0],
  draw: ({ x, height }) => <line className="zero" x1={x(0)} x2={x(0)} y2={height} />,
};

/** From CTS to UCTS, one change at a time, on the playground's own samples. */
export default function Ladder({ wanted }: { wanted: SimulationSpec }): ReactElement {
  const spec = useMemo(() => {
    const [cts, ucts] = wanted.methods.map(({ settings }) => settings as ForestSettings);
    return {
      simulation: samplesOf(wanted),
      rules: ladderOf(cts, ucts),
    };
  }, [wanted]);
  useLayoutEffect(() => ladder.request(spec), [spec]);
  useLayoutEffect(() => () => ladder.cancel(), []);
  const { comparison, status } = ladder.use();
  useBusyWhile(status === "running" || status === "idle");
  const stale = comparison && keyOf(comparison.spec) !== keyOf(spec);
  return (
    <>
      <div className="compare-head runs">
        <p aria-live="polite" aria-busy={status === "running"}>
          <strong>
            {comparison ? ladderFinding(comparison) : "Training the forests between CTS and UCTS…"}
          </strong>
        </p>
        <p className="muted">
          Each row moves CTS one step towards UCTS, on the same simulated samples. Grey: within noise. The
          steps add up to the whole, though another order could share it out differently.
        </p>
        <RunProgress runner={ladder} doing="Training" />
      </div>
      {comparison && (
        <>
          <div className="compare-charts">
            {Object.entries(MEASURES).map(([name, measure]) => (
              <ChangesFigure key={name} {...{ name, measure, comparison, stale }} />
            ))}
          </div>
          <RungMaps {...{ comparison, stale }} />
        </>
      )}
    </>
  );
}

type LadderProps = { comparison: Comparison<Rung>; stale?: boolean };

function ChangesFigure({
  name,
  measure,
  comparison,
  stale,
}: LadderProps & { name: string; measure: Measure }): ReactElement {
  const changes = changesOf(comparison, measure);
  const { length } = comparison.samples;
  const rows = changes.map(({ label, estimate }, at) => ({
    label,
    estimate,
    note: changeWithMargin(estimate),
    colour: isClear(estimate) ? INK : "var(--edge)",
    textColour: at === changes.length - 1 ? METHOD_STYLES.ucts.colour : undefined,
  }));
  return (
    <Figure
      name={`ladder-${name}`}
      title={measure.title}
      subtitle={meanIntervalNote(length)}
      height={rowChartHeight(rows.length)}
      stale={stale}
      rows={() => [
        ["change", name, "low", "high"],
        ...changes.map(({ label, estimate: { value, low, high } }) => [
          label,
          value,
          ...(length > 1 ? [low, high] : [null, null]),
        ]),
      ]}
    >
      <RowChart
        description={rows.map(({ label, note }) => `${label}: ${note}.`).join(" ")}
        rows={rows}
        x={linearAxis(measure.unit ?? responseUnit(comparison.spec.simulation.sample.population), {
          gap: 60,
          grid: false,
        })}
        marks={[noChange]}
      />
    </Figure>
  );
}

function RungMaps({ comparison: { spec, truth, shown }, stale }: LadderProps): ReactElement {
  const { simulation, rules } = spec;
  const viewer = useViewer("advice", truth.map, simulation.sample.population, 1)!;
  const common = { simulation, viewer, stale, boundary: truth.boundary };
  return (
    <>
      <Legend items={viewer.legend} />
      <div className="compare-maps">
        <MapFigure
          {...common}
          name="ladder-truth"
          title="Truth"
          note={`The maps show sample ${simulation.shown + 1}`}
          results={truth}
        />
        {rules.map(({ name, settings }, at) => (
          <MapFigure
            key={name}
            {...common}
            name={`ladder-${name}-map`}
            title={
              at === 0 ? (
                <MethodName id="cts" />
              ) : (
                <>
                  {at} {WORDS[name].label}
                  {at === rules.length - 1 && (
                    <>
                      : <MethodName id="ucts" />
                    </>
                  )}
                </>
              )
            }
            note={WORDS[name].note(settings)}
            results={shown[at]}
          />
        ))}
      </div>
    </>
  );
}
