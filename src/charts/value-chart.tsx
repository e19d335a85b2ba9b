import type { ReactElement } from "react";
import { decimalsFor, fixed, marginOf } from "../core/format.ts";
import type { Estimate } from "../core/types.ts";
import { Chart, type Mark } from "./chart.tsx";
import { horizontalRules, type Interval, intervals, type Reference, sideStep } from "./marks.tsx";
import type { MethodStyle } from "./palette.ts";
import { bandAxis, linearAxis } from "./scales.ts";

/** Narrower than this, a method's column has no room for numbers. */
const ROOMY_COLUMN = 84;
/** More methods than this have their names aslant. */
const MOST_UPRIGHT = 4;

/** `samples` holds what each sample delivered. */
type MethodValue = MethodStyle & { promised?: Estimate; delivered: Estimate; samples: readonly number[] };

export type ValueChartProps = {
  description: string;
  methods: readonly MethodValue[];
  /** Earlier results of the first methods, to compare with. */
  ghosts?: readonly Required<MethodValue>[];
  /** Such as the best fixed arm and the optimal rule. */
  references: readonly Reference[];
  yLabel: string;
  /** The sample to mark. */
  sample?: number;
  onSample?: (index: number) => void;
};

/** For each method, what it promises (a ring) and what it delivers (a dot), with intervals. */
export function ValueChart(props: ValueChartProps): ReactElement {
  const { description, methods, ghosts = [], references, yLabel, sample = 0, onSample } = props;
  const estimates = (kind: "promised" | "delivered", side: number): Mark[] => {
    const all = methods.flatMap(({ colour, [kind]: estimate }, at) =>
      estimate ? { ...estimate, at, colour, hollow: kind === "promised" } : [],
    );
    return [intervals(all, { side }), numbers(all, side)];
  };
  const lastSample = methods[0].samples.length - 1;
  return (
    <Chart
      description={description}
      x={bandAxis([...methods.keys()])}
      y={linearAxis(yLabel)}
      marks={[
        horizontalRules(references),
        ghostLevels(ghosts),
        sampleDots(props),
        ...estimates("promised", -1),
        ...estimates("delivered", 1),
        names(methods),
      ]}
      onStep={onSample && ((across, up) => onSample(Math.min(lastSample, Math.max(0, sample + across + up))))}
    />
  );
}

/** A dotted level at each earlier promise, on the ring's side, and at what was delivered, on the dot's. */
function ghostLevels(ghosts: readonly Required<MethodValue>[]): Mark {
  return {
    y: ghosts.flatMap(({ promised, delivered }) => [promised.value, delivered.value]),
    draw({ x, y }) {
      const length = 0.42 * (x(1) - x(0));
      return ghosts.map(({ label, colour, promised, delivered }, at) => (
        <path
          key={label}
          className="line ghost"
          d={`M${x(at)} ${y(promised.value)}h${-length}M${x(at)} ${y(delivered.value)}h${length}`}
          stroke={colour}
        />
      ));
    },
  };
}

function sampleDots({ methods, sample, onSample }: ValueChartProps): Mark {
  return {
    y: methods.flatMap(({ samples }) => samples),
    draw: ({ x, y, zoom }) =>
      methods.map(({ samples, colour }, at) =>
        samples.map((value, index) => (
          <circle
            key={index}
            className={index === sample ? "sample shown" : "sample"}
            cx={x(at) + sideStep(x(1) - x(0), zoom) * (1 + 0.7 * Math.sin(2.4 * index))}
            cy={y(value)}
            r={2.2 * zoom}
            color={colour}
            onClick={() => onSample?.(index)}
          >
            <title>Sample {index + 1}</title>
          </circle>
        )),
      ),
  };
}

function numbers(estimates: readonly Interval[], side: number): Mark {
  return {
    draw({ x, y, zoom }) {
      if (x(1) - x(0) < ROOMY_COLUMN * zoom) return null;
      const [low, high] = y.domain();
      return estimates.map((estimate) => (
        <text
          key={estimate.at}
          className="label"
          x={x(estimate.at) + side * 16 * zoom}
          y={y(estimate.value)}
          dy="0.34em"
          color={estimate.colour}
          textAnchor={side < 0 ? "end" : "start"}
        >
          {fixed(estimate.value, decimalsFor(marginOf(estimate) || (high - low) / 50))}
        </text>
      ));
    },
  };
}

function names(methods: readonly MethodStyle[]): Mark {
  const slanted = methods.length > MOST_UPRIGHT;
  return {
    margin: slanted ? { bottom: 62 } : {},
    draw: ({ x, height, zoom }) =>
      methods.map(({ label, colour }, at) => {
        const fits = slanted || x(1) - x(0) >= 7 * zoom * label.length;
        const place = `translate(${x(at)} ${height + (slanted ? 9 : 16) * zoom}) rotate(${slanted ? -40 : 0})`;
        return (
          <text
            key={label}
            className="label"
            transform={place}
            color={colour}
            textAnchor={slanted ? "end" : "middle"}
          >
            {(fits ? [label] : label.split(/ |(?<=-)/)).map((part, row) => (
              <tspan key={part} x={0} dy={row === 0 ? 0 : "1.15em"}>
                {part}
              </tspan>
            ))}
          </text>
        );
      }),
  };
}
