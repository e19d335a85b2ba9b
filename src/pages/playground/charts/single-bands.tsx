import { type ReactElement, useLayoutEffect, useMemo } from "react";
import { Figure } from "../../../charts/figure.tsx";
import { percentWithMargin } from "../../../charts/format.ts";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import { truthSeries } from "../../../charts/series.ts";
import { keyOf } from "../../../compute/simulation/cache.ts";
import { mean, sum } from "../../../core/arrays.ts";
import { counted, listed } from "../../../core/format.ts";
import { meanOfRepeats } from "../../../core/scoring/intervals.ts";
import type { CsvCell } from "../../../core/table/csv.ts";
import { samplesOf } from "../../../state/playground/comparison.ts";
import { usePinned } from "../../../state/playground/pin.ts";
import { mapKey, simulationOf } from "../../../state/playground/simulation-spec.ts";
import type { Repeats } from "../../../state/playground/simulation.ts";
import { singleBands, type SingleBands } from "../../../state/playground/single-bands.ts";
import { useBusyWhile } from "../../../state/runner.ts";
import { useSettings } from "../../../state/settings/playground-settings.ts";
import { ghostsOf } from "../pin.tsx";
import { RunProgress } from "../run-progress.tsx";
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
import { holdsTruth, singleBand, singleSeries, spreadBand, spreadSeries } from "./slice.ts";

const NAME = "single-bands";
const PROGRESS = <RunProgress runner={singleBands} doing="Counting" />;

/** The band that an analyst with one experiment would draw, and how often such a band holds the truth. */
export default function SingleBandsFigure({ repeats }: RowFigureProps): ReactElement {
  const settings = useSettings();
  const spec = useMemo(() => {
    const simulation = simulationOf(settings);
    return { simulation: samplesOf(simulation), rules: simulation.methods, margins: true };
  }, [settings]);
  useLayoutEffect(() => singleBands.request(spec), [spec]);
  useLayoutEffect(() => () => singleBands.cancel(), []);
  const { comparison, status } = singleBands.use();
  useBusyWhile(status === "running" || status === "idle");
  if (!comparison)
    return <Figure name={NAME} title="One experiment" subtitle="Drawing its bands" footer={PROGRESS} />;
  return <Bands bands={comparison} repeats={repeats} stale={keyOf(comparison.spec) !== keyOf(spec)} />;
}

function Bands({
  bands,
  repeats,
  stale,
}: {
  bands: SingleBands;
  repeats: Repeats;
  stale: boolean;
}): ReactElement {
  const { simulation, rules } = bands.spec;
  const { slice, cursor } = useSlice(simulation);
  const { length } = bands.samples;
  const truth = useMemo(() => truthSeries("Truth", spreadBand([bands.truth.map!], slice)), [bands, slice]);
  const series = useMemo(
    () =>
      singleSeries(bands, slice).map((each) => {
        const held = bands.samples.map((all) => holdsTruth(singleBand(all[each.rule], slice), truth));
        return {
          ...each,
          note: `holds the truth ${percentWithMargin(meanOfRepeats(held.map(mean)))} of the time`,
          misses: holdsTruth(each.points, truth).flatMap((holds, step) => (holds ? [] : step)),
          counts: each.points.map((_, step) => sum(held.map((sample) => sample[step]))),
        };
      }),
    [bands, slice, truth],
  );
  const beside = useMemo(
    () => (mapKey(repeats.simulation) === mapKey(simulation) ? spreadSeries(repeats, slice) : []),
    [repeats, simulation, slice],
  );
  const pinned = usePinned(simulation);
  const ghosts = useMemo(() => ghostsOf(pinned, (_, { map }) => spreadBand([map], slice)), [pinned, slice]);

  const without = rules
    .filter((_, rule) => !bands.shown[rule].margins)
    .map(({ id }) => METHOD_STYLES[id].label);
  const countsAt = (step: number): string =>
    series.map(({ label, counts }) => `${label} ${counts[step]}`).join(", ");
  const rows = (): CsvCell[][] => {
    const [header, ...body] = bandRows([...series, truth, ...ghosts], sliceAxes(simulation, slice)[0]);
    const counts = series.flatMap((each) => each.counts);
    return [
      [...header, "samples that hold the truth", "samples"],
      ...body.map((row, at) => [...row, ...(at < counts.length ? [counts[at], length] : [null, null])]),
    ];
  };
  return (
    <Figure
      name={NAME}
      title={`One experiment: ${sliceWords(simulation, slice)}`}
      subtitle={
        cursor === undefined
          ? `95% band from sample ${simulation.shown + 1} alone. Red bars: it misses the truth`
          : `Of ${counted(length, "sample")}, those that hold the truth here: ${countsAt(stepNear(truth, cursor))}`
      }
      height={bandsHeight(rules.length, true)}
      {...{ stale, rows }}
      footer={
        <div className="with-progress">
          <p>
            Counted along this slice, over {counted(length, "simulated sample")}. A band measures noise, not
            bias, so it can miss where the effect jumps.
            {without.length > 0 && ` There is none for ${listed(without, "or")}.`}
          </p>
          {PROGRESS}
        </div>
      }
    >
      <EffectBands
        {...{ simulation, slice, series, ghosts, beside, truth, cursor }}
        description={series.map(({ label, note }) => `${label}’s band ${note}.`).join(" ")}
      />
    </Figure>
  );
}
