import type { ReactElement } from "react";
import { percent } from "../core/format.ts";
import { Chart, type Marks } from "./chart.tsx";
import { lineLabels, lines, zeroRule } from "./marks.tsx";
import { linearAxis } from "./scales.ts";
import { exactly, type Series } from "./series.ts";

const SHARES = linearAxis("People treated, most promising first", {
  domain: [0, 1],
  gap: 56,
  format: percent,
  grid: false,
});

export type QiniCurvesProps = {
  description: string;
  series: readonly Series[];
  yLabel: string;
  marks?: Marks;
};

/** Qini curves, over the straight line of a random order, which ends where the last of them does. */
export function QiniCurves({ description, series, yLabel, marks = [] }: QiniCurvesProps): ReactElement {
  const end = series.at(-1)!.points.at(-1)!.value;
  const all = [
    { label: "Random", colour: "var(--muted)", points: [exactly(0, 0), exactly(1, end)] },
    ...series,
  ];
  return (
    <Chart
      description={description}
      x={SHARES}
      y={linearAxis(yLabel)}
      marks={[zeroRule, lines(all), lineLabels(all), ...marks]}
    />
  );
}
