import type { ReactElement } from "react";
import type { Person } from "../compute/teaching/outlier.ts";
import { armSymbol } from "./arm-symbol.ts";
import { BottomAxis, LeftAxis } from "./axes.tsx";
import { axisTicks, type MapAxis } from "./decision-map.tsx";
import { armColour } from "./palette.ts";
import { Plot } from "./plot.tsx";
import { scaleOver, ticksOf } from "./scales.ts";
import "./teaching-charts.css";

export type OutlierChartProps = {
  description: string;
  person: Person;
  neighbours: readonly Person[];
  /** What is added to the person's response, and the least and most that may be. */
  added: number;
  limits: [number, number];
  axis: MapAxis;
  yLabel: string;
  onAdded: (added: number) => void;
};

/** People's responses along one feature, with one of them on a string. */
export function OutlierChart({
  description,
  person,
  neighbours,
  added,
  limits,
  axis,
  yLabel,
  onAdded,
}: OutlierChartProps): ReactElement {
  const values = [
    ...limits.map((limit) => person.response + limit),
    ...neighbours.map(({ response }) => response),
  ];
  return (
    <div className="free-drag upright">
      <Plot
        description={description}
        onDrag={({ v }) => onAdded(scaleOver(values, [0, 1]).invert(v) - person.response)}
      >
        {(frame) => {
          const { width, height, zoom } = frame;
          const y = scaleOver(values, [height, 0]);
          const top = y(person.response + added);
          const onLeft = person.u > 0.5;
          return (
            <>
              <LeftAxis frame={frame} ticks={ticksOf(y, 48 * zoom)} label={yLabel} />
              <BottomAxis frame={frame} ticks={axisTicks(axis, [0, width], 60 * zoom)} label={axis.name} />
              {neighbours.map(({ u, arm, response }, at) => (
                <path
                  key={at}
                  className="dot"
                  transform={`translate(${u * width} ${y(response)})`}
                  d={armSymbol(arm, 2.4 * zoom)}
                  fill={armColour(arm)}
                />
              ))}
              <g transform={`translate(${person.u * width} ${top})`}>
                <line className="zero" y2={y(person.response) - top} />
                <circle className="handle" r={10 * zoom} />
                <path d={armSymbol(person.arm, 5 * zoom)} fill={armColour(person.arm)} />
                <text
                  className="label"
                  x={(onLeft ? -15 : 15) * zoom}
                  y={-10 * zoom}
                  textAnchor={onLeft ? "end" : "start"}
                >
                  Drag me
                </text>
              </g>
            </>
          );
        }}
      </Plot>
    </div>
  );
}
