import { type ReactElement, useMemo } from "react";
import { Figure } from "../../../charts/figure.tsx";
import { meanIntervalNote, withMargin } from "../../../charts/format.ts";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import { type Series, seriesRows, truthSeries } from "../../../charts/series.ts";
import { curvePoints, exactCurve, pointAtShare, UpliftCurves } from "../../../charts/uplift-curves.tsx";
import { keyOf } from "../../../compute/simulation/cache.ts";
import { responseUnit } from "../../../compute/simulation/specs.ts";
import { percent } from "../../../core/format.ts";
import { CURVE_SHARES } from "../../../core/scoring/curve.ts";
import { meanOfRepeats } from "../../../core/scoring/intervals.ts";
import { usePinned } from "../../../state/playground/pin.ts";
import {
  methodIds,
  overSamples,
  playgroundSimulation,
  type Repeats,
  type Shown,
} from "../../../state/playground/simulation.ts";
import { simulationOf, type SimulationSpec } from "../../../state/playground/simulation-spec.ts";
import { changeSettings, useSettings } from "../../../state/settings/playground-settings.ts";
import { ghostsOf } from "../pin.tsx";
import { Control } from "../setting-control.tsx";
import type { RowFigureProps } from "./props.ts";
import { qiniFigure } from "./qini.tsx";

function trueCurves(repeats: Repeats): Series[] {
  const optimal = exactCurve(repeats.truth.people!.curve);
  const methods = methodIds(repeats).map((id) => ({
    ...METHOD_STYLES[id],
    points: optimal.map(({ at }, step) => ({
      at,
      ...overSamples(repeats, (sample) => sample[id].people.curve[step]),
    })),
  }));
  return [truthSeries("Optimal", optimal), ...methods];
}

function testCurves(shown: Shown): Series[] {
  const methods = methodIds(shown).flatMap((id) => {
    const test = shown.results[id]?.test;
    return test ? { ...METHOD_STYLES[id], points: curvePoints(test.curve) } : [];
  });
  return [truthSeries("Optimal", curvePoints(shown.truth.test!.curve)), ...methods];
}

function scoringKey({ test, qini }: SimulationSpec): string {
  return keyOf(test, qini);
}

/** Only the advice view shows who is treated. */
function treatShare(treated: number): void {
  changeSettings({ treated, view: "advice" });
}

/** The repeats as the truth scores them, or the shown sample as its held-out test does. */
export function CurvesFigure({ repeats, stale }: RowFigureProps): ReactElement {
  const settings = useSettings();
  const { curves, treated: share, embed } = settings;
  const tested = playgroundSimulation.use(({ shown }) =>
    curves === "test" && shown?.simulation.test ? shown : undefined,
  );
  const source = tested ?? repeats;
  const series = useMemo(() => ("samples" in source ? trueCurves(source) : testCurves(source)), [source]);
  // The pin is drawn once it has been scored in the same way.
  const candidate = usePinned(source.simulation);
  const pinned =
    candidate && scoringKey(candidate.spec.simulation) === scoringKey(source.simulation)
      ? candidate
      : undefined;
  const ghosts = useMemo(
    () =>
      ghostsOf(pinned, (all, { test }) =>
        tested
          ? curvePoints(test!.curve)
          : CURVE_SHARES.map((at, step) => ({
              at,
              ...meanOfRepeats(all.map(({ people }) => people.curve[step])),
            })),
      ),
    [pinned, tested],
  );

  const resolution = Math.abs(pointAtShare(series[0], 1).value - pointAtShare(series[0], 0).value) / 30;
  const values = series.map((each) => `${each.label} ${withMargin(pointAtShare(each, share), resolution)}`);
  const outdated = tested ? keyOf(tested.simulation) !== keyOf(simulationOf(settings)) : stale;
  const footer = !embed && (
    <div className="inline-controls row">
      <div>
        <Control name="curves" />
        <Control name="qini" />
      </div>
      {!settings.qini && <Control name="treated" />}
      {curves === "test" && <Control name="testSize" />}
    </div>
  );
  // The curves stay until the results for the Qini curves are in.
  const hasQini = source.simulation.qini?.of.kind === (tested ? "test" : "people");
  const figure = (
    <Figure
      name="uplift-curves"
      title={share < 1 ? `Top ${percent(share)}: ${values.slice(1, 3).join(", ")}` : "Modified uplift curves"}
      subtitle={
        tested
          ? `95% interval from held-out people, sample ${tested.simulation.shown + 1}`
          : meanIntervalNote(repeats.samples.length)
      }
      rows={() => seriesRows([...series, ...ghosts], "share", "value")}
      footer={footer}
      stale={outdated}
    >
      <UpliftCurves
        {...{ series, ghosts, share }}
        onShare={treatShare}
        description={`When ${percent(share)} of people get their advised treatment: ${values.join(", ")}.`}
        yLabel={responseUnit(source.simulation.sample.population)}
      />
    </Figure>
  );
  // One figure for both, so that the switch keeps its focus.
  return settings.qini && hasQini ? <Figure {...figure.props} {...qiniFigure(source, pinned)} /> : figure;
}
