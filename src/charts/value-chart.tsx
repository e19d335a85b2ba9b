import type { ReactElement } from "react";
import type { Estimate } from "../core/types.ts";
import { LeftAxis } from "./axes.tsx";
import { decimalsFor, fixed, marginOf } from "./format.ts";
import { labelRoom, LineLabels } from "./marks.tsx";
import { INK, type MethodStyle } from "./palette.ts";
import { type Frame, Plot } from "./plot.tsx";
import { type Scale, scaleOver, ticksOf } from "./scales.ts";

/** Narrower than this, a method's column has no room for numbers or a level name. */
const ROOMY_COLUMN = 84;

/** More methods than this have their names aslant. */
const MOST_UPRIGHT = 4;

export type MethodValue = MethodStyle & {
  promised?: Estimate;
  delivered: Estimate;
  /** What each sample delivered. */
  samples?: readonly number[];
};

export type ValueChartProps = {
  description: string;
  methods: readonly MethodValue[];
  /** Dashed lines, such as the best fixed arm and the optimal rule. */
  references: readonly { label: string; value: number }[];
  yLabel: string;
  /** The sample to mark. */
  sample?: number;
  onSample?: (index: number) => void;
};

/** For each method, what it promises (a ring) and what it delivers (a dot), with intervals. */
export function ValueChart({
  description,
  methods,
  references,
  yLabel,
  sample,
  onSample,
}: ValueChartProps): ReactElement {
  const estimates = methods.flatMap(({ promised, delivered }) =>
    promised ? [promised, delivered] : [delivered],
  );
  const values = [
    ...references.map(({ value }) => value),
    ...estimates.flatMap(({ low, high }) => [low, high]),
    ...methods.flatMap(({ samples = [] }) => samples),
  ];
  const lines = references.map((reference) => ({ ...reference, colour: INK }));
  const sampleCount = methods[0]?.samples?.length ?? 0;
  return (
    <Plot
      description={description}
      margin={{ right: labelRoom(lines), bottom: methods.length > MOST_UPRIGHT ? 62 : 34 }}
      onStep={
        onSample &&
        ((across, up) => onSample(Math.min(sampleCount - 1, Math.max(0, (sample ?? 0) + across + up))))
      }
    >
      {(frame) => {
        const y = scaleOver(values, [frame.height, 0]);
        const column = frame.width / methods.length;
        return (
          <>
            <LeftAxis frame={frame} ticks={ticksOf(y, 48 * frame.zoom)} label={yLabel} />
            {lines.map(({ label, value }) => (
              <line
                key={label}
                className="line truth"
                x2={frame.width}
                y1={y(value)}
                y2={y(value)}
                style={{ stroke: INK }}
              />
            ))}
            <LineLabels frame={frame} labels={lines.map((each) => ({ ...each, y: y(each.value) }))} />
            {methods.map((method, at) => (
              <g
                key={method.label}
                transform={`translate(${(at + 0.5) * column} 0)`}
                style={{ color: method.colour }}
              >
                <MethodColumn
                  {...{ method, frame, y, column, sample, onSample }}
                  slanted={methods.length > MOST_UPRIGHT}
                />
              </g>
            ))}
          </>
        );
      }}
    </Plot>
  );
}

type ColumnProps = Pick<ValueChartProps, "sample" | "onSample"> & {
  method: MethodValue;
  frame: Frame;
  y: Scale;
  column: number;
  slanted: boolean;
};

function MethodColumn({ slanted, method, frame, y, column, sample, onSample }: ColumnProps): ReactElement {
  const { label, promised, delivered, samples = [] } = method;
  const { height, zoom } = frame;
  const roomy = column >= ROOMY_COLUMN * zoom;
  const step = Math.min(7 * zoom, column / 5);
  const lines = column < 7 * zoom * label.length ? label.split(/ |(?<=-)/) : [label];
  const mark = (estimate: Estimate, side: -1 | 1): ReactElement => {
    const [low, high] = y.domain();
    return (
      <g transform={`translate(${side * step} 0)`}>
        <line className="interval" y1={y(estimate.low)} y2={y(estimate.high)} />
        <circle className={side < 0 ? "promised" : "delivered"} cy={y(estimate.value)} r={4.5 * zoom} />
        {roomy && (
          <text
            className="label"
            x={side * 9 * zoom}
            y={y(estimate.value)}
            dy="0.34em"
            textAnchor={side < 0 ? "end" : "start"}
          >
            {fixed(estimate.value, decimalsFor(marginOf(estimate) || (high - low) / 50))}
          </text>
        )}
      </g>
    );
  };
  return (
    <>
      {samples.map((value, index) => (
        <circle
          key={index}
          className={index === sample ? "sample shown" : "sample"}
          cx={step * (1 + 0.7 * Math.sin(2.4 * index))}
          cy={y(value)}
          r={2.2 * zoom}
          onClick={onSample && (() => onSample(index))}
        >
          <title>Sample {index + 1}</title>
        </circle>
      ))}
      {promised && mark(promised, -1)}
      {mark(delivered, 1)}
      <text
        className="label"
        transform={`translate(0 ${height + (slanted ? 9 : 16) * zoom}) rotate(${slanted ? -40 : 0})`}
        textAnchor={slanted ? "end" : "middle"}
      >
        {slanted
          ? label
          : lines.map((line, at) => (
              <tspan key={line} x={0} dy={at === 0 ? 0 : "1.15em"}>
                {line}
              </tspan>
            ))}
      </text>
    </>
  );
}
