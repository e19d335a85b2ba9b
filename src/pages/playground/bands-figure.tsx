import { quantileSorted } from "d3-array";
import { type CSSProperties, type ReactElement, type ReactNode, useCallback, useMemo } from "react";
import { cellAt, valueAlong } from "../../charts/decision-map.tsx";
import { EffectBands, pointNear } from "../../charts/effect-bands.tsx";
import { Figure } from "../../charts/figure.tsx";
import { counted, decimalsFor, percent, signed } from "../../charts/format.ts";
import { type BandPoint, type Series, seriesRows } from "../../charts/marks.tsx";
import { INK, METHODS } from "../../charts/palette.ts";
import type { Place } from "../../charts/plot.tsx";
import { mean } from "../../core/arrays.ts";
import type { RuleMap } from "../../compute/simulation/results.ts";

import { setCursor, useCursor } from "../../state/playground/cursor.ts";
import { armLabels } from "../../compute/simulation/specs.ts";
import type { Repeats } from "../../state/playground/simulation-run.ts";
import { methodIds } from "../../state/playground/summaries.ts";
import { mapAxes, placeText } from "./map-figure.tsx";

/** The band leaves out this share of the samples at each side. */
const TAIL = 0.05;
const MOST_POINTS = 160;

export type BandsFigureProps = {
  repeats: Repeats;
  /** The arm that is compared with the control. */
  arm: number;
  /** The map's axis to run along, and the position from 0 to 1 on the other. */
  along: "x" | "y";
  slice: number;
  stale?: boolean;
  footer?: ReactNode;
};

function placeOnSlice(at: number, along: "x" | "y", slice: number): Place {
  return along === "x" ? { u: at, v: slice } : { u: slice, v: at };
}

function effectBand(maps: readonly RuleMap[], arm: number, along: "x" | "y", slice: number): BandPoint[] {
  const length = Math.min(MOST_POINTS, along === "x" ? maps[0].width : maps[0].height);
  const effects = maps.map(() => 0);
  return Array.from({ length }, (_, step) => {
    const at = (step + 0.5) / length;
    const cell = cellAt(maps[0], placeOnSlice(at, along, slice));
    maps.forEach(({ response }, sample) => (effects[sample] = response[arm][cell] - response[0][cell]));
    effects.sort((a, b) => a - b);
    return {
      at,
      value: mean(effects),
      low: quantileSorted(effects, TAIL)!,
      high: quantileSorted(effects, 1 - TAIL)!,
    };
  });
}

export function BandsFigure({ repeats, arm, along, slice, stale, footer }: BandsFigureProps): ReactElement {
  const { simulation, samples } = repeats;
  const arms = armLabels(simulation.sample.population);
  const [axis, other] = along === "x" ? mapAxes(simulation) : mapAxes(simulation).toReversed();
  const cursor = useCursor(({ place }) => (along === "x" ? place?.u : place?.v));
  const { truth, series } = useMemo((): { truth: Series; series: Series[] } => {
    const band = (maps: RuleMap[]): BandPoint[] => effectBand(maps, arm, along, slice);
    return {
      truth: { label: "Truth", colour: INK, dashed: true, points: band([repeats.truth.map!]) },
      series: methodIds({ simulation }).map((id) => ({
        ...METHODS[id],
        points: band(samples.map((sample) => sample[id].map)),
      })),
    };
  }, [simulation, repeats.truth, samples, arm, along, slice]);

  const point = useCallback(
    (at: number | undefined) => setCursor(at === undefined ? undefined : placeOnSlice(at, along, slice)),
    [along, slice],
  );

  let subtitle =
    samples.length > 1
      ? `Mean and spread (middle 90%) over ${counted(samples.length, "sample")}`
      : "One sample, so no band";
  if (cursor !== undefined) {
    const decimals = decimalsFor(
      mean(series[0].points.map(({ low, high, value }) => high - low || Math.abs(value))) / 4,
    );
    subtitle = [truth, ...series]
      .map((each) => `${each.label} ${signed(pointNear(each, cursor).value, decimals)}`)
      .join(", ");
  }
  const covers = ({ label, points }: Series): string => {
    const inside = points.map(
      ({ low, high }, at) => +(low <= truth.points[at].value && truth.points[at].value <= high),
    );
    return `${label}’s band holds the truth along ${percent(mean(inside))} of ${axis.name}.`;
  };
  const rows = (): (string | number)[][] =>
    seriesRows([truth, ...series], axis.name, "effect").map((row, at) =>
      at === 0 ? row : row.with(1, valueAlong(axis, row[1] as number)),
    );
  return (
    <Figure
      name="effect-bands"
      title={`Effect of ${arms[arm]} over ${arms[0]}, where ${placeText(other, slice)}`}
      style={
        series.length > 3 ? ({ "--figure-height": `${5 * series.length}rem` } as CSSProperties) : undefined
      }
      {...{ subtitle, stale, footer, rows }}
    >
      <EffectBands
        {...{ series, truth, axis, cursor }}
        description={series.map(covers).join(" ")}
        yLabel={`${arms[arm]} minus ${arms[0]}, per person`}
        onCursor={point}
      />
    </Figure>
  );
}
