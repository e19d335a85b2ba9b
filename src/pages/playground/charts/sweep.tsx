import { type ReactElement, useLayoutEffect, useMemo } from "react";
import { Figure } from "../../../charts/figure.tsx";
import { meanIntervalNote } from "../../../charts/format.ts";
import { METHOD_STYLES, type MethodStyle } from "../../../charts/palette.ts";
import { exactly, type Series, seriesRows, truthSeries } from "../../../charts/series.ts";
import { SweepChart } from "../../../charts/sweep-chart.tsx";
import { keyOf } from "../../../compute/simulation/cache.ts";
import { responseUnit } from "../../../compute/simulation/specs.ts";
import { largestAt } from "../../../core/arrays.ts";
import { meanOfRepeats } from "../../../core/scoring/intervals.ts";
import { pinnedView } from "../../../state/playground/pin.ts";
import type { MethodId } from "../../../state/playground/simulation-spec.ts";
import { methodIds, playgroundSimulation } from "../../../state/playground/simulation.ts";
import {
  pinnedSweep,
  playgroundSweep,
  type Sweep,
  type SweepSpec,
  sweepSpecOf,
} from "../../../state/playground/sweep.ts";
import { useBusyWhile } from "../../../state/runner.ts";
import { changeSettings, useSettings } from "../../../state/settings/playground-settings.ts";
import type { NumberSetting } from "../../../state/settings/settings.ts";
import { SETTINGS, valueOf } from "../../../state/settings/setting-table.ts";
import { fullLabel } from "../../../state/settings/view-settings.ts";
import { useInView } from "../../../ui/use-in-view.ts";
import { ghostStyle } from "../pin.tsx";
import { RunProgress } from "../run-progress.tsx";
import { Control } from "../setting-control.tsx";

function methodSeries({ spec, points }: Sweep, styleOf: (id: MethodId) => MethodStyle): Series[] {
  return methodIds(spec.points[0]).map((id) => ({
    ...styleOf(id),
    points: points.map(({ at, values }) => ({ at, ...meanOfRepeats(values[id]!) })),
  }));
}

function sweepSeries(sweep: Sweep): Series[] {
  const { points } = sweep;
  return [
    truthSeries(
      "Optimal",
      points.map(({ at, optimal }) => exactly(at, optimal)),
    ),
    truthSeries(
      "One for all",
      points.map(({ at, fixed }) => exactly(at, fixed)),
    ),
    ...methodSeries(sweep, (id) => METHOD_STYLES[id]),
  ];
}

function peakOf({ label, points }: Series, format: (value: number) => string): string {
  const values = points.map(({ value }) => value);
  if (values.every((value) => value === values[0])) return `${label} does not change`;
  return `${label} is highest at ${format(points[largestAt(values)].at)}`;
}

/** Other settings end a sweep at once, but the next starts only when it is `due`. */
function useSweep(
  runner: typeof playgroundSweep,
  spec: SweepSpec | undefined,
  due: boolean,
): Sweep | undefined {
  const key = useMemo(() => keyOf(spec), [spec]);
  useLayoutEffect(() => () => runner.cancel(), [runner, key]);
  useLayoutEffect(() => {
    if (spec && due) runner.request(spec);
  }, [runner, spec, due]);
  return runner.use((state) => state.sweep);
}

/** A sweep trains many forests, so it starts only when it is in view and the other charts are done. */
export function SweepSection(): ReactElement {
  const settings = useSettings();
  const [ref, inView] = useInView<HTMLDivElement>();
  const simulating = playgroundSimulation.use(({ status }) => status !== "done");
  const spec = useMemo(() => sweepSpecOf(settings), [settings]);
  const sweep = useSweep(playgroundSweep, spec, inView && !simulating);

  const swept = playgroundSweep.use(({ status }) => status === "done");
  const pinSpec = useMemo(() => {
    const view = pinnedView(settings);
    return view && sweepSpecOf(view);
  }, [settings]);
  const pinned = useSweep(pinnedSweep, pinSpec, inView && swept);
  useBusyWhile(pinnedSweep.use(({ status }) => status === "running"));
  const fits = pinned && keyOf(pinned.spec) === keyOf(pinSpec) && pinned.spec.name === sweep?.spec.name;
  const ghosts = fits ? methodSeries(pinned, ghostStyle) : [];

  const idle = SETTINGS[spec.name].idle?.(settings);
  const { name } = sweep?.spec ?? spec;
  const setting = SETTINGS[name] as NumberSetting;
  const series = useMemo(() => sweep && sweepSeries(sweep), [sweep]);
  const peaks = series?.slice(2).map((line) => peakOf(line, setting.format)) ?? [];
  return (
    <div ref={ref} className="sweep">
      <Figure
        name="sweep"
        title={`True value against ${fullLabel(setting)}${series ? `: ${peaks.slice(0, 3).join(", ")}` : ""}`}
        subtitle={`${meanIntervalNote(sweep?.samplesDone ?? spec.sampleCount)}. Click a value to adopt it.`}
        rows={series && (() => seriesRows([...series, ...ghosts], name, "true value"))}
        stale={sweep && keyOf(sweep.spec) !== keyOf(spec)}
        footer={
          <div className="inline-controls row">
            {!settings.embed && <Control name="sweep" />}
            {idle && <p>{idle}</p>}
            <RunProgress runner={playgroundSweep} doing="Sweeping" />
          </div>
        }
      >
        {sweep && series ? (
          <SweepChart
            description={`${peaks.join(". ")}.`}
            {...{ series, ghosts }}
            xLabel={fullLabel(setting)}
            yLabel={responseUnit(sweep.spec.points[0].simulation.sample.population)}
            format={setting.format}
            current={valueOf(name, settings) as number}
            onAdopt={(value) => changeSettings({ [name]: value })}
          />
        ) : (
          <p className="placeholder">The sweep runs while it is in view, once the charts above are done.</p>
        )}
      </Figure>
    </div>
  );
}
