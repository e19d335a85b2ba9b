import { type ReactElement, useEffect, useId, useState } from "react";
import { MapCanvas } from "../../charts/map-canvas.tsx";
import { adviceLayer, type MapLayer } from "../../charts/map-layers.ts";
import { PAGE_SCENARIO_NAMES, type PageScenarioName, scenarioOf } from "../../compute/simulation/specs.ts";
import { simulationOf } from "../../state/playground/simulation-spec.ts";
import { changeSettings, useSettings } from "../../state/settings/playground-settings.ts";
import { DEFAULTS } from "../../state/settings/setting-table.ts";
import { simulations } from "../../state/playground/simulation.ts";

const THUMBNAIL_CELLS = 56;

export function ScenarioPicker(): ReactElement {
  const chosen = useSettings(({ scenario }) => scenario);
  const group = useId();
  const { title, about } = scenarioOf({ scenario: chosen });
  return (
    <>
      <div className="scenarios" role="radiogroup" aria-label="Experiment">
        {PAGE_SCENARIO_NAMES.map((scenario) => (
          <label key={scenario} title={scenarioOf({ scenario }).title}>
            <Thumbnail scenario={scenario} />
            {scenario === "drawn" && <span aria-hidden="true">Draw</span>}
            <input
              className="covering-input"
              type="radio"
              name={group}
              aria-label={scenarioOf({ scenario }).title}
              checked={scenario === chosen}
              onChange={() => changeSettings({ scenario })}
            />
          </label>
        ))}
      </div>
      <p className="scenario-note">
        <strong>{title}</strong>, simulated. {about}
      </p>
    </>
  );
}

/** The scenario's true rule. */
function Thumbnail({ scenario }: { scenario: PageScenarioName }): ReactElement | undefined {
  const [layer, setLayer] = useState<MapLayer>();
  useEffect(() => {
    const controller = new AbortController();
    const { sample, map } = simulationOf({ ...DEFAULTS, scenario });
    simulations.truth(sample, [{ ...map, side: THUMBNAIL_CELLS }], controller.signal).then(
      (truth) => setLayer(adviceLayer(truth.map!, truth.map!.response.length)),
      // The simulation reports workers that fail, and the picker works without its pictures.
      () => {},
    );
    return () => controller.abort();
  }, [scenario]);
  return layer && <MapCanvas layer={layer} small />;
}
