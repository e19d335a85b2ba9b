import { quantileSorted } from "d3-array";
import { memo, type ReactElement, useCallback, useMemo } from "react";
import { Chart, type Mark } from "../../../charts/chart.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { countOf, decimalsFor, percent, signed } from "../../../charts/format.ts";
import { cellAt } from "../../../charts/map-layers.ts";
import { crosshair, ghostLines, lines, zeroRule } from "../../../charts/marks.tsx";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import type { Place } from "../../../charts/plot.tsx";
import {
  featureAxis,
  type FeatureSpan,
  linearAxis,
  placeText,
  stepAlong,
  valueAlong,
} from "../../../charts/scales.ts";
import { type Series, type SeriesPoint, seriesRows, truthSeries } from "../../../charts/series.ts";
import type { RuleMap } from "../../../compute/simulation/results.ts";
import { armLabels } from "../../../compute/simulation/specs.ts";
import { mean } from "../../../core/arrays.ts";
import { setCursor, useCursor } from "../../../state/playground/cursor.ts";
import { usePinned } from "../../../state/playground/pin.ts";
import { effectArm, simulationOf } from "../../../state/playground/simulation-spec.ts";
import { methodIds } from "../../../state/playground/simulation.ts";
import { changeSettings, useSettings } from "../../../state/settings/playground-settings.ts";
import { VIEW_SETTINGS } from "../../../state/settings/view-settings.ts";
import { Select } from "../../../ui/select.tsx";
import { Slider } from "../../../ui/slider.tsx";
import { mapAxes } from "../maps/map-figure.tsx";
import { ghostsOf } from "../pin.tsx";
import { Control } from "../setting-control.tsx";
import type { RowFigureProps } from "./props.ts";

/** The band leaves out this share of the samples at each side. */
const TAIL = 0.05;
const MOST_POINTS = 160;

function pointNear({ points }: Series, position: number): SeriesPoint {
  return points[Math.min(points.length - 1, Math.floor(position * points.length))];
}

function placeOnSlice(at: number, along: "x" | "y", slice: number): Place {
  return along === "x" ? { u: at, v: slice } : { u: slice, v: at };
}

function effectBand(maps: readonly RuleMap[], arm: number, along: "x" | "y", slice: number): SeriesPoint[] {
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

/** One treatment's effect along a slice of the maps, over all the samples. */
export function BandsFigure({ repeats, stale }: RowFigureProps): ReactElement {
  const settings = useSettings();
  const { along, slice, embed } = settings;
  const arm = effectArm(settings, repeats.simulation);
  const { simulation, samples } = repeats;
  const arms = armLabels(simulation.sample.population);
  const [axis, other] = along === "x" ? mapAxes(simulation) : mapAxes(simulation).toReversed();
  const cursor = useCursor(({ place }) => (along === "x" ? place?.u : place?.v));
  const { truth, series } = useMemo((): { truth: Series; series: Series[] } => {
    const band = (maps: RuleMap[]): SeriesPoint[] => effectBand(maps, arm, along, slice);
    return {
      truth: truthSeries("Truth", band([repeats.truth.map!])),
      series: methodIds({ simulation }).map((id) => ({
        ...METHOD_STYLES[id],
        points: band(samples.map((sample) => sample[id].map)),
      })),
    };
  }, [simulation, repeats.truth, samples, arm, along, slice]);

  const pinned = usePinned(simulation);
  const ghosts = useMemo(
    () =>
      ghostsOf(pinned, (all) =>
        effectBand(
          all.map(({ map }) => map),
          arm,
          along,
          slice,
        ),
      ),
    [pinned, arm, along, slice],
  );

  const point = useCallback(
    (at: number | undefined) => setCursor(at === undefined ? undefined : placeOnSlice(at, along, slice)),
    [along, slice],
  );

  let subtitle =
    samples.length > 1
      ? `Mean and spread (middle 90%) over ${countOf(samples.length, "sample")}`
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
    seriesRows([truth, ...series, ...ghosts], axis.name, "effect").map((row, at) =>
      at === 0 ? row : row.with(1, valueAlong(axis, row[1] as number)),
    );
  const footer = !embed && (
    <div className="inline-controls row">
      {arms.length > 2 && <Control name="arm" />}
      <Control name="along" />
      <SliceControl axis={mapAxes(simulationOf(settings))[along === "x" ? 1 : 0]} />
    </div>
  );
  return (
    <Figure
      name="effect-bands"
      title={`Effect of ${arms[arm]} over ${arms[0]}, where ${placeText(other, slice)}`}
      height={series.length > 3 ? `${5 * series.length}rem` : undefined}
      {...{ subtitle, stale, footer, rows }}
    >
      <EffectBands
        {...{ series, ghosts, truth, axis, cursor }}
        description={series.map(covers).join(" ")}
        yLabel={`${arms[arm]} minus ${arms[0]}, per person`}
        onCursor={point}
      />
    </Figure>
  );
}

type EffectBandsProps = {
  description: string;
  series: readonly Series[];
  /** One for each of the first series, or none. */
  ghosts: readonly Series[];
  truth: Series;
  axis: FeatureSpan;
  yLabel: string;
  cursor?: number;
  onCursor: (position: number | undefined) => void;
};

/** A level's estimate holds across its whole band, with no slope towards the next. */
function inSteps(series: Series): Series {
  const half = 0.5 / series.points.length;
  const points = series.points.flatMap((point) =>
    [-half, half].map((shift) => ({ ...point, at: point.at + shift })),
  );
  return { ...series, points };
}

function panelName({ label, colour }: Series, isFirst: boolean): Mark {
  return {
    margin: { top: 20 },
    draw: ({ zoom }) => (
      <text className="label" y={-5 * zoom} color={colour}>
        {label}
        {isFirst && <tspan className="aside"> and the truth, dashed</tspan>}
      </text>
    ),
  };
}

/** One panel for each method: bands laid over each other would blur into one. */
const EffectBands = memo(function EffectBands(props: EffectBandsProps): ReactElement {
  const { description, series, ghosts, truth, axis, yLabel, cursor, onCursor } = props;
  const bands = useMemo(
    () => series.map((each) => lines(axis.levels ? [each, truth].map(inSteps) : [each, truth])),
    [series, truth, axis],
  );
  const met = (line: Series): Series & SeriesPoint => ({ ...line, ...pointNear(line, cursor!) });
  return (
    <Chart
      description={description}
      margin={{ right: 2, left: 44 }}
      x={featureAxis(axis)}
      y={linearAxis(yLabel, { padding: 0, gap: 26 })}
      panels={series.map((each, at) => [
        zeroRule,
        bands[at],
        ghosts[at] && ghostLines([axis.levels ? inSteps(ghosts[at]) : ghosts[at]]),
        panelName(each, at === 0),
        cursor !== undefined && crosshair(cursor, [truth, each].map(met)),
      ])}
      onPoint={(point) => onCursor(point?.x)}
      onStep={(across) => onCursor(stepAlong(axis, cursor ?? 0.5, across))}
    />
  );
});

/** Chooses where the maps' other feature is held, in that feature's own terms. */
function SliceControl({ axis }: { axis: FeatureSpan }): ReactElement {
  const slice = useSettings((settings) => settings.slice);
  const { label, help, stops } = VIEW_SETTINGS.slice;
  const field = { label: `${label} ${axis.name}`, help };
  const { levels } = axis;
  if (!levels) {
    const format = (position: number): string =>
      String(+(valueAlong(axis, position) as number).toPrecision(3));
    return (
      <Slider
        {...field}
        value={slice}
        stops={stops()}
        format={format}
        onChange={(to) => changeSettings({ slice: to })}
      />
    );
  }
  return (
    <Select
      {...field}
      value={valueAlong(axis, slice) as string}
      choices={levels.map((level) => ({ value: level, label: level }))}
      onChange={(level) =>
        changeSettings({ slice: +((levels.indexOf(level) + 0.5) / levels.length).toFixed(3) })
      }
    />
  );
}
