import { type ReactElement, useMemo } from "react";
import { DecisionMap } from "../../../charts/decision-map.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { percent } from "../../../charts/format.ts";
import { armLegend, Legend } from "../../../charts/legend.tsx";
import { adviceLayer } from "../../../charts/map-layers.ts";
import { METHODS } from "../../../charts/palette.ts";
import { OutlierChart } from "../../../charts/outlier-chart.tsx";
import { type Person, type Influence, shiftUnit } from "../../../compute/teaching/outlier.ts";
import type { Scene } from "./scene.ts";
import "./inspector.css";

/** How strongly the advice shows where the shift has not changed it. */
const UNCHANGED_STRENGTH = 0.35;

export type OutlierViewProps = {
  scene: Scene;
  influence: Influence;
  /** In the scenario's units of shift. The forests may lag behind it. */
  shift: number;
  limits: [number, number];
  onShift: (shift: number) => void;
};

/** One person's response on a string, and what each forest makes of it. */
export function OutlierView({ scene, influence, shift, limits, onShift }: OutlierViewProps): ReactElement {
  const { scenario, arms, axes, amount } = scene;
  const { person, neighbours, forests } = influence;
  const unit = shiftUnit(scenario);
  const change = `${amount(person.response)}${shift === 0 ? "" : `, now ${amount(person.response + shift * unit)}`}`;
  return (
    <div className="picture-row">
      <Figure
        name="pull"
        title={`One person given ${arms[person.arm]}: ${change}`}
        subtitle={`Among people of similar ${axes[1].name}`}
        footer={<Legend items={armLegend(arms, "")} />}
      >
        <OutlierChart
          {...{ person, neighbours }}
          description={`One person’s response was ${change}.`}
          added={shift * unit}
          limits={[limits[0] * unit, limits[1] * unit]}
          axis={axes[0]}
          yLabel={scene.unit}
          onAdded={(added) => onShift(Math.min(limits[1], Math.max(limits[0], Math.round(added / unit))))}
        />
      </Figure>
      {forests.map((forest) => (
        <InfluenceMap key={forest.after.method} {...{ scene, forest, person }} />
      ))}
    </div>
  );
}

type InfluenceMapProps = { scene: Scene; forest: Influence["forests"][number]; person: Person };

function InfluenceMap({ scene: { arms, axes, amount }, forest, person }: InfluenceMapProps): ReactElement {
  const { before, after, changed } = forest;
  const { label, colour } = METHODS[after.method];
  const layer = useMemo(() => {
    const strength = Float32Array.from(after.map.best, (arm, cell) =>
      arm === before.map.best[cell] ? UNCHANGED_STRENGTH : 1,
    );
    return { ...adviceLayer(after.map, arms.length), strength };
  }, [before, after, arms]);
  const expects = `expects ${amount(after.estimate)} here${after.estimate === before.estimate ? "" : `, not ${amount(before.estimate)}`}`;
  const roles =
    after.method === "ucts"
      ? `shapes ${after.shapes} of ${after.trees} trees, and fills the other ${after.fills}`
      : `both shapes and fills ${after.shapes} of ${after.trees} trees`;
  return (
    <Figure
      name={`${after.method}-pulled`}
      title={
        <>
          <span style={{ color: colour }}>{label}</span> {expects}
        </>
      }
      subtitle={`Strong colour: the ${percent(changed)} whose advice changed`}
      footer={<p className="muted">This person {roles}.</p>}
    >
      <DecisionMap
        description={`${label} ${expects}, and has changed its advice on ${percent(changed)} of the map.`}
        layer={layer}
        x={axes[0]}
        y={axes[1]}
        cursor={person}
      />
    </Figure>
  );
}
