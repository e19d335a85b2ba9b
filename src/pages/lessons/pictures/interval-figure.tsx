import type { ReactElement } from "react";
import { Chart } from "../../../charts/chart.tsx";
import { Figure, type FigureProps } from "../../../charts/figure.tsx";
import { horizontalRules, intervals } from "../../../charts/marks.tsx";
import { INK } from "../../../charts/palette.ts";
import { bandAxis, linearAxis } from "../../../charts/scales.ts";
import { showCount } from "../../../core/format.ts";
import type { Estimate } from "../../../core/types.ts";

type IntervalFigureProps = Pick<FigureProps, "name" | "title" | "subtitle"> & {
  description: string;
  estimates: readonly Estimate[];
  /** The number under each place in the row. Places beyond the estimates stay empty. */
  places: readonly number[];
  truth: number;
  xLabel: string;
  yLabel: string;
  reach?: readonly number[];
};

export function covers({ low, high }: Estimate, truth: number): boolean {
  return low <= truth && truth <= high;
}

/** Estimates side by side against the truth. One whose interval misses it has a hollow dot, in the colour of danger. */
export function IntervalFigure(props: IntervalFigureProps): ReactElement {
  const { description, estimates, places, truth, xLabel, yLabel, reach, ...caption } = props;
  const judged = estimates.map((estimate, at) =>
    covers(estimate, truth)
      ? { ...estimate, at, colour: INK, lineColour: "var(--edge)" }
      : { ...estimate, at, colour: "var(--danger)", hollow: true },
  );
  return (
    <Figure
      {...caption}
      rows={() => [
        [xLabel, "estimate", "low", "high", "truth"],
        ...estimates.map(({ value, low, high }, at) => [places[at], value, low, high, truth]),
      ]}
    >
      <Chart
        description={description}
        x={bandAxis([...places.keys()], xLabel, (at) => showCount(places[at]))}
        y={linearAxis(yLabel, { reach })}
        marks={[intervals(judged), horizontalRules([{ label: "Truth", value: truth }])]}
      />
    </Figure>
  );
}
