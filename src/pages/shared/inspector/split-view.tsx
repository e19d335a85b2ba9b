import { least } from "d3-array";
import { type ReactElement, useMemo } from "react";
import { DecisionMap } from "../../../charts/decision-map.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { type GainCurve, GainCurves, type GainCurvesProps } from "../../../charts/gain-curves.tsx";
import { armLegend, Legend } from "../../../charts/legend.tsx";
import { INK } from "../../../charts/palette.ts";
import { regionLayer, RegionOutlines } from "../../../charts/region-marks.tsx";
import { largestAt } from "../../../core/arrays.ts";
import type { NodeGains } from "../../../compute/teaching/inspector.ts";
import { narrowed, type Region, type Span } from "../../../compute/teaching/regions.ts";
import type { CandidateSplit, GainProfile } from "../../../compute/teaching/gain-profile.ts";
import { GainFormula } from "./gain-formula.tsx";
import { conditionText, nodeName, type Scene } from "./scene.ts";
import "./inspector.css";

/** The colours are those of the forests that trust these people. */
const CURVES: GainCurve[] = [
  { of: "gain", label: "People who choose the split", colour: "var(--cts)" },
  { of: "freshGain", label: "Fresh people", colour: "var(--ucts)" },
  { of: "trueGain", label: "Truth, dashed", colour: INK },
];
/** Within this share of the node's width, the split snaps to the best threshold. */
const SNAP = 0.008;

export type SplitViewProps = {
  scene: Scene;
  profile: NodeGains;
  cut: CandidateSplit;
  onThreshold: (at: number) => void;
  /** Default: all three. */
  curves?: readonly GainCurve["of"][];
  scaleTo?: GainCurvesProps["scaleTo"];
};

export function cutNear({ cuts, best, range }: GainProfile, threshold: number): CandidateSplit {
  if (best >= 0 && Math.abs(cuts[best].at - threshold) <= SNAP * (range[1] - range[0])) return cuts[best];
  return least(cuts, ({ at }) => Math.abs(at - threshold))!;
}

export function cutText(
  { scenario }: Scene,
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
  { scenario, x, y }: Scene,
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

/** One split, dragged across a node. */
export function SplitView({
  scene,
  profile,
  cut,
  onThreshold,
  curves,
  scaleTo,
}: SplitViewProps): ReactElement {
  const { scenario, arms, axes, amount } = scene;
  const [x, y] = axes;
  const { cuts, node } = profile;
  const feature = scenario.features[profile.feature];
  const shown = CURVES.filter(({ of }) => !curves || curves.includes(of));
  const advice = [cut.left, cut.right].map(({ estimates }) => largestAt(estimates));
  const sides = sidesOnMap(scene, profile, cut);
  const parts = JSON.stringify(sides.map((region, at) => ({ region, advice: advice[at] })));
  const layer = useMemo(() => regionLayer(JSON.parse(parts), [x, y], arms.length), [parts, x, y, arms]);
  const upright = profile.feature === scene.y;
  const decision = `Left${upright ? " (below)" : ""}: ${arms[advice[0]]}. Right${upright ? " (above)" : ""}: ${arms[advice[1]]}.`;
  const peak =
    profile.best < 0
      ? "No split is allowed."
      : `The best split is ${cutText(scene, profile, cuts[profile.best])}.`;
  const legend = [
    ...shown,
    ...(cuts.every(({ allowed }) => allowed)
      ? []
      : [{ label: "One side too small (alpha)", colour: "var(--edge)", opacity: 0.25 }]),
  ];
  return (
    <div className="split-view">
      <Figure
        name="gain-curves"
        title={`Gain of each split on ${feature.name}`}
        subtitle={`Who is split: ${nodeName(scenario, node).replace("Everyone", "everyone")}`}
        legend={legend}
        footer={<Legend items={legend} />}
        rows={() => [
          ["split", "allowed", ...shown.map(({ label }) => label)],
          ...cuts.map((each) => [
            profile.levels ? cutText(scene, profile, each) : each.at,
            +each.allowed,
            ...shown.map(({ of }) => each[of]),
          ]),
        ]}
      >
        <GainCurves
          {...{ profile, cut, onThreshold, scaleTo }}
          curves={shown}
          description={`${peak} Where ${cutText(scene, profile, cut)}, the gain is: ${shown.map(({ label, of }) => `${label} ${amount(cut[of])}`).join("; ")}.`}
          xLabel={
            profile.levels ? `${feature.name}: levels before the split go left` : `Threshold: ${feature.name}`
          }
          yLabel={scene.unit.replace(/^\S+/, "Gain")}
        />
      </Figure>
      <Figure
        name="split-map"
        className={upright ? "free-drag upright" : ""}
        title={`Split at ${cutText(scene, profile, cut)}`}
        subtitle={sides.length > 0 ? decision : `${decision} The map does not show ${feature.name}.`}
        footer={<Legend items={armLegend(arms)} />}
      >
        <DecisionMap
          {...{ layer, x, y }}
          description={`The split ${cutText(scene, profile, cut)}. ${decision}`}
          onDrag={
            sides.length > 0 && !profile.levels
              ? ({ u, v }) => onThreshold(feature.low + (upright ? v : u) * (feature.high - feature.low))
              : undefined
          }
        >
          {(frame) => (
            <RegionOutlines frame={frame} regions={sides.length > 0 ? sides : [node.region]} marked />
          )}
        </DecisionMap>
      </Figure>
      <div className="side-panel">
        <GainFormula {...{ scene, profile, cut }} />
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
