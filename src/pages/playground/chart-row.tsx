import type { ReactElement } from "react";
import { Figure } from "../../charts/figure.tsx";
import { keyOf, scenarioOf } from "../../compute/simulation/specs.ts";
import { effectArm, type SimulationSpec } from "../../state/playground/simulation-spec.ts";
import { changeSettings, useSettings } from "../../state/settings/playground-settings.ts";

import { playgroundSimulation } from "../../state/playground/simulation-jobs.ts";
import { BandsFigure } from "./bands-figure.tsx";
import { CurvesFigure } from "./curves-figure.tsx";
import { mapAxes } from "./map-figure.tsx";
import { Control } from "./setting-control.tsx";
import { ValueFigure } from "./value-figure.tsx";
import { SliceControl } from "./slice-control.tsx";

export type ChartRowProps = { wanted: SimulationSpec; stale: boolean; keeps: (chart: string) => boolean };

function showSample(index: number): void {
  changeSettings({ sample: index + 1 });
}

/** Only the advice view shows who is treated. */
function treatShare(treated: number): void {
  changeSettings(useSettings.getState().view === "advice" ? { treated } : { treated, view: "advice" });
}

export function ChartRow({ wanted, stale, keeps }: ChartRowProps): ReactElement {
  const settings = useSettings();
  const { embed, along, slice, curves, treated } = settings;
  const repeats = playgroundSimulation.use((state) => state.repeats);
  const tested = playgroundSimulation.use(({ shown }) =>
    curves === "test" && shown?.simulation.test ? shown : undefined,
  );
  if (!repeats) {
    return (
      <section className="chart-row" aria-label="Charts">
        {["bands", "value", "curves"].filter(keeps).map((name) => (
          <Figure
            key={name}
            name={`waiting-${name}`}
            title={"\u00a0"}
            subtitle="Waiting for the first sample"
            footer={"\u00a0"}
          />
        ))}
      </section>
    );
  }

  const { arms } = scenarioOf(repeats.simulation.sample.population);
  const bandControls = !embed && (
    <div className="inline-controls">
      {arms.length > 2 && <Control name="arm" />}
      <Control name="along" />
      <SliceControl axis={mapAxes(wanted)[along === "x" ? 1 : 0]} />
    </div>
  );
  const curveControls = !embed && (
    <div className="inline-controls">
      <Control name="curves" />
      <Control name="treated" />
      {curves === "test" && <Control name="testSize" />}
    </div>
  );
  return (
    <section className="chart-row" aria-label="Charts">
      {keeps("bands") && (
        <BandsFigure
          {...{ repeats, along, slice, stale }}
          arm={effectArm(settings, repeats.simulation)}
          footer={bandControls}
        />
      )}
      {keeps("value") && (
        <ValueFigure repeats={repeats} sample={wanted.shown} onSample={showSample} stale={stale} />
      )}
      {keeps("curves") && (
        <CurvesFigure
          source={tested ?? repeats}
          share={treated}
          onShare={treatShare}
          stale={tested ? keyOf(tested.simulation) !== keyOf(wanted) : stale}
          footer={curveControls}
        />
      )}
    </section>
  );
}
