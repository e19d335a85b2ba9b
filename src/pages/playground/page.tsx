import { memo, type ReactElement, useLayoutEffect, useMemo } from "react";
import { keyOf } from "../../compute/simulation/specs.ts";
import { type SimulationSpec, simulationOf } from "../../state/playground/simulation-spec.ts";
import { useSettings } from "../../state/settings/playground-settings.ts";
import type { SettingName } from "../../state/settings/settings.ts";
import { useSideWork } from "../../state/side-work.ts";
import { playgroundSimulation, playgroundSweep } from "../../state/playground/simulation-jobs.ts";
import { ChartRow } from "./chart-row.tsx";
import { Headline } from "./headline.tsx";
import { InsideSection } from "./inside-section.tsx";
import { Maps } from "./maps.tsx";
import { Control } from "./setting-control.tsx";
import { Sidebar } from "./sidebar.tsx";
import { SweepSection } from "./sweep-figure.tsx";
import "./playground.css";

const SteadySidebar = memo(Sidebar);

/** What the repeats depend on. The shown sample, its dots and its test belong to the large maps alone. */
function repeatsKey({ sample, repeats, methods, map }: SimulationSpec): string {
  return keyOf(sample, repeats, methods, map);
}

export default function Playground(): ReactElement {
  const settings = useSettings();
  const { embed, controls, charts } = settings;
  const simulation = useMemo(() => simulationOf(settings), [settings]);
  useLayoutEffect(() => playgroundSimulation.request(simulation), [simulation]);
  useLayoutEffect(() => () => playgroundSimulation.cancel(), []);

  const simulating = playgroundSimulation.use(({ status }) => status === "running" || status === "idle");
  const sweeping = playgroundSweep.use(({ status }) => status === "running");
  const sideWork = useSideWork((count) => count > 0);
  const stale = playgroundSimulation.use(
    ({ repeats }) => !repeats || repeatsKey(repeats.simulation) !== repeatsKey(simulation),
  );
  const keeps = (chart: string): boolean => !embed || charts.length === 0 || charts.includes(chart);
  return (
    <main
      className={embed ? "playground embedded" : "playground"}
      aria-busy={simulating || sweeping || sideWork}
    >
      {!embed && <SteadySidebar />}
      <div className="results">
        <Headline stale={stale} />
        {embed && controls.length > 0 && (
          <div className="kept-controls">
            {controls.map((name) => (
              <Control key={name} name={name as SettingName} />
            ))}
          </div>
        )}
        {keeps("maps") && <Maps wanted={simulation} />}
        {["bands", "value", "curves"].some(keeps) && (
          <ChartRow wanted={simulation} stale={stale} keeps={keeps} />
        )}
        {keeps("sweep") && <SweepSection />}
        {(!embed || settings.inside !== "closed") && <InsideSection />}
      </div>
    </main>
  );
}
