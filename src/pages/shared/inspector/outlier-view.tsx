import { type ReactElement, useMemo } from "react";
import { armSymbol } from "../../../charts/arm-symbol.ts";
import { Chart, type Mark } from "../../../charts/chart.tsx";
import { DecisionMap } from "../../../charts/decision-map.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { armLegend } from "../../../charts/legend.tsx";
import { adviceLayer } from "../../../charts/map-layers.ts";
import { armColour, METHOD_STYLES } from "../../../charts/palette.ts";
import { featureAxis, linearAxis } from "../../../charts/scales.ts";
import { type OutlierInfluence, type Person, shiftUnit } from "../../../compute/teaching/outlier.ts";
import { percent } from "../../../core/format.ts";
import type { ScenarioDisplay } from "./display.ts";
import "./inspector.css";

/** How strongly the advice shows where the shift has not changed it. */
const UNCHANGED_STRENGTH = 0.35;

export type OutlierViewProps = {
  display: ScenarioDisplay;
  influence: OutlierInfluence;
  /** In the scenario's units of shift. The forests may lag behind it. */
  shift: number;
  limits: [number, number];
  onShift: (shift: number) => void;
};

/** One person's response, which can be dragged, and what each forest makes of it. */
export function OutlierView({ display, influence, shift, limits, onShift }: OutlierViewProps): ReactElement {
  const { scenario, arms, axes, amount } = display;
  const { person, neighbours, forests } = influence;
  const unit = shiftUnit(scenario);
  const reach = limits.map((limit) => person.response + limit * unit);
  const dragTo = (response: number): void =>
    onShift(Math.min(limits[1], Math.max(limits[0], Math.round((response - person.response) / unit))));
  const change = `${amount(person.response)}${shift === 0 ? "" : `, now ${amount(person.response + shift * unit)}`}`;
  return (
    <div className="picture-row">
      <Figure
        name="pull"
        title={`One person given ${arms[person.arm]}: ${change}`}
        subtitle={`Among people of similar ${axes[1].name}`}
        className="free-drag upright"
        legend={armLegend(arms, "")}
      >
        <Chart
          description={`One person’s response was ${change}.`}
          x={featureAxis(axes[0])}
          y={linearAxis(display.unit, { reach })}
          marks={[people(neighbours), dragged(person, person.response + shift * unit)]}
          onDrag={({ y }) => dragTo(y)}
        />
      </Figure>
      {forests.map((forest) => (
        <InfluenceMap key={forest.after.method} {...{ display, forest, person }} />
      ))}
    </div>
  );
}

function people(all: readonly Person[]): Mark {
  return {
    y: all.map(({ response }) => response),
    draw: ({ x, y, zoom }) =>
      all.map(({ u, arm, response }, at) => (
        <path
          key={at}
          className="dot"
          transform={`translate(${x(u)} ${y(response)})`}
          d={armSymbol(arm, 2.4 * zoom)}
          fill={armColour(arm)}
        />
      )),
  };
}

/** A person at a new response, tied by a line to their real one. */
function dragged({ u, arm, response }: Person, to: number): Mark {
  const side = u > 0.5 ? -1 : 1;
  return {
    draw: ({ x, y, zoom }) => (
      <g transform={`translate(${x(u)} ${y(to)})`}>
        <line className="zero" y2={y(response) - y(to)} />
        <circle className="handle" r={10 * zoom} />
        <path d={armSymbol(arm, 5 * zoom)} fill={armColour(arm)} />
        <text className="label" x={15 * side * zoom} y={-10 * zoom} textAnchor={side < 0 ? "end" : "start"}>
          Drag me
        </text>
      </g>
    ),
  };
}

type InfluenceMapProps = {
  display: ScenarioDisplay;
  forest: OutlierInfluence["forests"][number];
  person: Person;
};

function InfluenceMap({ display: { arms, axes, amount }, forest, person }: InfluenceMapProps): ReactElement {
  const { before, after, changed } = forest;
  const { label, colour } = METHOD_STYLES[after.method];
  const layer = useMemo(() => {
    const strength = Float32Array.from(after.map.best, (arm, cell) =>
      arm === before.map.best[cell] ? UNCHANGED_STRENGTH : 1,
    );
    return { ...adviceLayer(after.map, arms.length), strength };
  }, [before, after, arms]);
  const expects = `expects ${amount(after.estimate)} here${after.estimate === before.estimate ? "" : `, not ${amount(before.estimate)}`}`;
  const roles =
    after.method === "ucts"
      ? `shapes ${after.splitsIn} of ${after.trees} trees, and fills the other ${after.estimatesIn}`
      : `both shapes and fills ${after.splitsIn} of ${after.trees} trees`;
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
