import { type ReactElement, useMemo } from "react";
import { Figure } from "../../../charts/figure.tsx";
import { type FeatureSpan, valueAlong } from "../../../charts/scales.ts";
import { type Series, truthSeries } from "../../../charts/series.ts";
import { armLabels } from "../../../compute/simulation/specs.ts";
import { mean } from "../../../core/arrays.ts";
import { counted, decimalsFor, percent, signed } from "../../../core/format.ts";
import { comparisonBeside } from "../../../state/playground/comparison.ts";
import { usePinned } from "../../../state/playground/pin.ts";
import { simulationOf } from "../../../state/playground/simulation-spec.ts";
import { singleBands } from "../../../state/playground/single-bands.ts";
import { changeSettings, useSettings } from "../../../state/settings/playground-settings.ts";
import { VIEW_SETTINGS } from "../../../state/settings/view-settings.ts";
import { Select } from "../../../ui/select.tsx";
import { Slider } from "../../../ui/slider.tsx";
import { ghostsOf } from "../pin.tsx";
import { Control } from "../setting-control.tsx";
import {
  bandRows,
  bandsHeight,
  EffectBands,
  sliceAxes,
  sliceWords,
  stepNear,
  useSlice,
} from "./effect-bands.tsx";
import type { RowFigureProps } from "./props.ts";
import { holdsTruth, singleSeries, spreadBand, spreadSeries } from "./slice.ts";

/** One treatment's effect along a slice of the maps, over all the samples. */
export function BandsFigure({ repeats, stale }: RowFigureProps): ReactElement {
  const settings = useSettings();
  const { simulation, samples } = repeats;
  const { slice, cursor } = useSlice(simulation);
  const [axis] = sliceAxes(simulation, slice);
  const truth = useMemo(
    () => truthSeries("Truth", spreadBand([repeats.truth.map!], slice)),
    [repeats, slice],
  );
  const series = useMemo(() => spreadSeries(repeats, slice), [repeats, slice]);

  const pinned = usePinned(simulation);
  const ghosts = useMemo(
    () =>
      ghostsOf(pinned, (all) =>
        spreadBand(
          all.map(({ map }) => map),
          slice,
        ),
      ),
    [pinned, slice],
  );
  const single = singleBands.use((state) => comparisonBeside(state, simulation));
  const beside = useMemo(() => (single ? singleSeries(single, slice) : []), [single, slice]);

  let subtitle =
    samples.length > 1
      ? `Mean and spread (middle 90%) over ${counted(samples.length, "sample")}`
      : "One sample, so no band";
  if (cursor !== undefined) {
    const decimals = decimalsFor(
      mean(series[0].points.map(({ low, high, value }) => high - low || Math.abs(value))) / 4,
    );
    subtitle = [truth, ...series]
      .map(({ label, points }) => `${label} ${signed(points[stepNear(truth, cursor)].value, decimals)}`)
      .join(", ");
  }
  const covers = ({ label, points }: Series): string =>
    `${label}’s band holds the truth along ${percent(mean(holdsTruth(points, truth)))} of ${axis.name}.`;
  const footer = !settings.embed && (
    <div className="inline-controls row">
      {armLabels(simulation.sample.population).length > 2 && <Control name="arm" />}
      <Control name="along" />
      <SliceControl axis={sliceAxes(simulationOf(settings), slice)[1]} />
      <Control name="single" />
    </div>
  );
  return (
    <Figure
      name="effect-bands"
      title={`Effect of ${sliceWords(simulation, slice)}`}
      height={bandsHeight(series.length, settings.single)}
      rows={() => bandRows([truth, ...series, ...ghosts], axis)}
      {...{ subtitle, stale, footer }}
    >
      <EffectBands
        {...{ simulation, slice, series, ghosts, beside, truth, cursor }}
        description={series.map(covers).join(" ")}
      />
    </Figure>
  );
}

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
