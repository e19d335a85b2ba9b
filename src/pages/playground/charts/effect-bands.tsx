import { memo, type ReactElement, useMemo } from "react";
import { Chart, type Mark } from "../../../charts/chart.tsx";
import { crosshair, ghostLines, lines, zeroRule } from "../../../charts/marks.tsx";
import { featureAxis, type FeatureSpan, linearAxis, stepAlong, valueAlong } from "../../../charts/scales.ts";
import { type Series, type SeriesPoint, seriesRows } from "../../../charts/series.ts";
import { armLabels } from "../../../compute/simulation/specs.ts";
import { setCursor, useCursor } from "../../../state/playground/cursor.ts";
import { effectArm, type SimulationSpec } from "../../../state/playground/simulation-spec.ts";
import { useSettings } from "../../../state/settings/playground-settings.ts";
import { mapAxes } from "../maps/map-figure.tsx";
import { plainEffect, plainPlace } from "../stories.ts";
import { type EffectSlice, placeOnSlice } from "./slice.ts";

/** The slice that the settings pick, and where the user points along it. */
export function useSlice(simulation: SimulationSpec): { slice: EffectSlice; cursor?: number } {
  const settings = useSettings();
  const { along, slice } = settings;
  const arm = effectArm(settings, simulation);
  return {
    slice: useMemo(() => ({ arm, along, slice }), [arm, along, slice]),
    cursor: useCursor(({ place }) => (along === "x" ? place?.u : place?.v)),
  };
}

/** The feature that runs along the slice, and the one that is held. */
export function sliceAxes(simulation: SimulationSpec, { along }: EffectSlice): FeatureSpan[] {
  return along === "x" ? mapAxes(simulation) : mapAxes(simulation).toReversed();
}

/** "coupon over email, region = A" */
export function sliceWords(simulation: SimulationSpec, slice: EffectSlice): string {
  const { population } = simulation.sample;
  const held = sliceAxes(simulation, slice)[1];
  return `${plainEffect(population, slice.arm)}, ${plainPlace(population, held, slice.slice)}`;
}

export function stepNear({ points }: Series, position: number): number {
  return Math.min(points.length - 1, Math.floor(position * points.length));
}

/** Rows for a CSV, with each place in its feature's own terms. */
export function bandRows(series: readonly Series[], axis: FeatureSpan): (string | number)[][] {
  return seriesRows(series, axis.name, "effect").map((row, at) =>
    at === 0 ? row : row.with(1, valueAlong(axis, row[1] as number)),
  );
}

/** A figure with many panels grows. Beside the bands from one experiment, which reach further, each needs more. */
export function bandsHeight(panels: number, isPaired: boolean): string | undefined {
  if (isPaired) return `${3 + 7 * panels}rem`;
  return panels > 3 ? `${5 * panels}rem` : undefined;
}

/** A method's band. `misses` are the steps at which to mark that it misses the truth. */
export type BandPanel = Series & { note?: string; misses?: readonly number[] };

type EffectBandsProps = {
  description: string;
  simulation: SimulationSpec;
  slice: EffectSlice;
  series: readonly BandPanel[];
  /** One for each of the first series, or none. */
  ghosts: readonly Series[];
  /** Those of a chart beside this one, which shares its scale. */
  beside: readonly Series[];
  truth: Series;
  cursor?: number;
};

/** A level's estimate holds across its whole band, with no slope towards the next. */
function inSteps(series: Series): Series {
  const half = 0.5 / series.points.length;
  const points = series.points.flatMap((point) =>
    [-half, half].map((shift) => ({ ...point, at: point.at + shift })),
  );
  return { ...series, points };
}

function panelName({ label, colour }: Series, note?: string): Mark {
  return {
    margin: { top: 20 },
    draw: ({ zoom }) => (
      <text className="label" y={-5 * zoom} color={colour}>
        {label}
        {note && <tspan className="aside"> {note}</tspan>}
      </text>
    ),
  };
}

function missBars(misses: readonly number[], steps: number): Mark {
  return {
    draw: ({ width, height }) => (
      <path
        className="miss"
        d={misses.map((step) => `M${(step * width) / steps} ${height - 2}h${width / steps}`).join("")}
      />
    ),
  };
}

/** One panel for each method: bands laid over each other would blur into one. */
export const EffectBands = memo(function EffectBands(props: EffectBandsProps): ReactElement {
  const { description, simulation, slice, series, ghosts, beside, truth, cursor } = props;
  const [axis] = sliceAxes(simulation, slice);
  const hasLevels = axis.levels !== undefined;
  const arms = armLabels(simulation.sample.population);
  const bands = useMemo(
    () => series.map((each) => lines(hasLevels ? [each, truth].map(inSteps) : [each, truth])),
    [series, truth, hasLevels],
  );
  const reach = useMemo(() => lines(beside).y, [beside]);
  const met = (line: Series): Series & SeriesPoint => ({ ...line, ...line.points[stepNear(line, cursor!)] });
  const point = (at?: number): void => setCursor(at === undefined ? undefined : placeOnSlice(at, slice));
  return (
    <Chart
      description={description}
      margin={{ right: 2, left: 44 }}
      x={featureAxis(axis)}
      y={linearAxis(`${arms[slice.arm]} minus ${arms[0]}, per person`, { padding: 0, gap: 26, reach })}
      panels={series.map((each, at) => [
        zeroRule,
        bands[at],
        ghosts[at] && ghostLines([hasLevels ? inSteps(ghosts[at]) : ghosts[at]]),
        each.misses && missBars(each.misses, each.points.length),
        panelName(each, each.note ?? (at === 0 ? "and the truth, dashed" : undefined)),
        cursor !== undefined && crosshair(cursor, [truth, each].map(met)),
      ])}
      onPoint={(place) => point(place?.x)}
      onStep={(across) => point(stepAlong(axis, cursor ?? 0.5, across))}
    />
  );
});
