import { least } from "d3-array";
import { type ReactElement, useMemo } from "react";
import { Chart, type Mark, type Marks } from "../../../charts/chart.tsx";
import { DecisionMap } from "../../../charts/decision-map.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { armLegend } from "../../../charts/legend.tsx";
import { crosshair, handle, lines, zeroRule } from "../../../charts/marks.tsx";
import { INK, type MethodStyle } from "../../../charts/palette.ts";
import { featureAxis, linearAxis } from "../../../charts/scales.ts";
import { exactly } from "../../../charts/series.ts";
import type { CandidateSplit, GainProfile } from "../../../compute/teaching/gain-profile.ts";
import type { NodeGains } from "../../../compute/teaching/inspector.ts";
import { narrowed, type Region, type Span } from "../../../compute/teaching/regions.ts";
import { largestAt } from "../../../core/arrays.ts";
import { conditionText, nodeName, type ScenarioDisplay } from "./display.ts";
import { GainFormula } from "./gain-formula.tsx";
import { regionLayer, regionOutlines } from "./region-marks.tsx";
import "./inspector.css";

type GainCurve = MethodStyle & { of: "gain" | "freshGain" | "trueGain" };

/** The colours are those of the forests that trust these people. */
const CURVES: GainCurve[] = [
  { of: "gain", label: "People who choose the split", colour: "var(--cts)" },
  { of: "freshGain", label: "Fresh people", colour: "var(--ucts)" },
  { of: "trueGain", label: "Truth, dashed", colour: INK },
];
/** Within this share of the node's width, the split snaps to the best threshold. */
const SNAP = 0.008;

export type SplitViewProps = {
  display: ScenarioDisplay;
  profile: NodeGains;
  cut: CandidateSplit;
  onThreshold: (at: number) => void;
  /** Default: all three. */
  curves?: readonly GainCurve["of"][];
  /** A gain that the axis must reach, so that noise is not magnified to fill the chart. */
  scaleTo?: number;
};

export function cutNear({ cuts, best, range }: GainProfile, threshold: number): CandidateSplit {
  if (best >= 0 && Math.abs(cuts[best].at - threshold) <= SNAP * (range[1] - range[0])) return cuts[best];
  return least(cuts, ({ at }) => Math.abs(at - threshold))!;
}

export function cutText(
  { scenario }: ScenarioDisplay,
  { feature, levels }: GainProfile,
  { at }: CandidateSplit,
): string {
  return conditionText(
    scenario,
    levels ? { feature, levels: levels.slice(0, at) } : { feature, threshold: at, left: true },
  );
}

/** The two parts of the node. Along a feature that the map does not show, both cover all of it. */
function sidesOnMap(
  { scenario, x, y }: ScenarioDisplay,
  { feature, levels, node }: NodeGains,
  { at }: CandidateSplit,
): Region[] {
  if (feature !== x && feature !== y) return [];
  const { low, high, levels: all = [] } = scenario.features[feature];
  const band = (level: string): Span => [
    all.indexOf(level) / all.length,
    (all.indexOf(level) + 1) / all.length,
  ];
  const edge = (at - low) / (high - low);
  const sides: Span[][] = levels
    ? [levels.slice(0, at).map(band), levels.slice(at).map(band)]
    : [[[0, edge]], [[edge, 1]]];
  return sides.map((spans) => narrowed(node.region, feature === x ? "across" : "up", spans));
}

/** The gain of every threshold in a node, with the chosen one marked. What alpha forbids is shaded. */
function gainMarks(profile: GainProfile, curves: readonly GainCurve[], cut: CandidateSplit): Marks {
  const { cuts, levels, range, best } = profile;
  // Along levels there are only a few cuts, and nothing between them.
  const shifts = levels ? [-0.3, 0.3] : [0];
  const series = curves.map(({ of, ...style }) => ({
    ...style,
    dashed: of === "trueGain",
    points: cuts.flatMap((each) => shifts.map((shift) => exactly(each.at + shift, each[of]))),
  }));
  const allowed = cuts.filter((each) => each.allowed);
  const shade = (from: number, to: number): Mark => ({
    draw: ({ x, height }) => (
      <rect className="forbidden" x={x(from)} width={x(to) - x(from)} height={height} />
    ),
  });
  const peak: Mark = {
    draw: ({ x, y, zoom }) => (
      <text className="label" x={x(cuts[best].at)} y={y(cuts[best].gain) - 7 * zoom} textAnchor="middle">
        best
      </text>
    ),
  };
  const met = curves.map(({ colour, of }) => ({ colour, value: cut[of] }));
  return [
    !cuts[0].allowed && shade(range[0], allowed.length > 0 ? allowed[0].at + shifts[0] : range[1]),
    !cuts.at(-1)!.allowed && allowed.length > 0 && shade(allowed.at(-1)!.at - shifts[0], range[1]),
    zeroRule,
    lines(series),
    best >= 0 && peak,
    crosshair(cut.at, met),
    handle(cut.at),
  ];
}

/** One split, dragged across a node. */
export function SplitView(props: SplitViewProps): ReactElement {
  const { display, profile, cut, onThreshold, curves, scaleTo = 0 } = props;
  const { scenario, arms, axes, amount } = display;
  const [x, y] = axes;
  const { cuts, node, levels, range } = profile;
  const feature = scenario.features[profile.feature];
  const shown = CURVES.filter(({ of }) => !curves || curves.includes(of));
  const advice = [cut.left, cut.right].map(({ estimates }) => largestAt(estimates));
  const sides = sidesOnMap(display, profile, cut);
  // As text, so that the map is painted again only when the parts change.
  const parts = String(JSON.stringify(sides.map((region, at) => ({ region, advice: advice[at] }))));
  const layer = useMemo(() => regionLayer(JSON.parse(parts), [x, y], arms.length), [parts, x, y, arms]);
  const name = levels ? `${feature.name}: levels before the split go left` : `Threshold: ${feature.name}`;
  const upright = profile.feature === display.y;
  const decision = `Left${upright ? " (below)" : ""}: ${arms[advice[0]]}. Right${upright ? " (above)" : ""}: ${arms[advice[1]]}.`;
  const peak =
    profile.best < 0
      ? "No split is allowed."
      : `The best split is ${cutText(display, profile, cuts[profile.best])}.`;
  const legend = [
    ...shown,
    ...(cuts.every(({ allowed }) => allowed)
      ? []
      : [{ label: "One side too small (alpha)", colour: "var(--edge)", opacity: 0.25 }]),
  ];
  return (
    <div className="node-view">
      <Figure
        name="gain-curves"
        title={`Gain of each split on ${feature.name}`}
        subtitle={`Who is split: ${nodeName(scenario, node).replace("Everyone", "everyone")}`}
        legend={legend}

        rows={() => [
          ["split", "allowed", ...shown.map(({ label }) => label)],
          ...cuts.map((each) => [
            levels ? cutText(display, profile, each) : each.at,
            +each.allowed,
            ...shown.map(({ of }) => each[of]),
          ]),
        ]}
      >
        <Chart
          description={`${peak} Where ${cutText(display, profile, cut)}, the gain is: ${shown.map(({ label, of }) => `${label} ${amount(cut[of])}`).join("; ")}.`}
          margin={{ top: 18 }}
          x={featureAxis({ name, low: range[0], high: range[1], levels }, range)}
          y={linearAxis(display.unit.replace(/^\S+/, "Gain"), { reach: [scaleTo] })}
          marks={gainMarks(profile, shown, cut)}
          onDrag={(point) => onThreshold(point.x)}
        />
      </Figure>
      <Figure
        name="split-map"
        className={upright ? "free-drag upright" : ""}
        title={`Split at ${cutText(display, profile, cut)}`}
        subtitle={sides.length > 0 ? decision : `${decision} The map does not show ${feature.name}.`}
        legend={armLegend(arms)}
      >
        <DecisionMap
          {...{ layer, x, y }}
          description={`The split ${cutText(display, profile, cut)}. ${decision}`}
          onDrag={
            sides.length > 0 && !levels
              ? ({ u, v }) => onThreshold(feature.low + (upright ? v : u) * (feature.high - feature.low))
              : undefined
          }
          marks={[regionOutlines(sides.length > 0 ? sides : [node.region], true)]}
        />
      </Figure>
      <div className="side-panel">
        <GainFormula {...{ display, profile, cut }} />
        {shown.length > 1 && (
          <p>
            The same formula gives{" "}
            {shown
              .slice(1)
              .map(({ of }) => `${amount(cut[of])} ${of === "freshGain" ? "on fresh people" : "in truth"}`)
              .join(", and ")}
            .
          </p>
        )}
      </div>
    </div>
  );
}
