import { memo, type ReactElement, type ReactNode, useEffect, useLayoutEffect, useMemo } from "react";
import { Figure } from "../../charts/figure.tsx";
import { keyOf } from "../../compute/simulation/cache.ts";
import { show } from "../../core/checks.ts";
import { setNotice } from "../../state/notices.ts";
import { playgroundSimulation } from "../../state/playground/simulation.ts";
import { playgroundSweep } from "../../state/playground/sweep.ts";
import { simulationOf, type SimulationSpec } from "../../state/playground/simulation-spec.ts";
import { useSettings } from "../../state/settings/playground-settings.ts";
import type { SettingName } from "../../state/settings/settings.ts";
import { useIsBusy } from "../../state/runner.ts";
import { CHARTS } from "./charts/catalogue.ts";
import { Headline } from "./headline.tsx";
import { InsideSection } from "./inside-section.tsx";
import { OnDemand } from "./on-demand.tsx";
import { useFollowPin } from "./pin.tsx";
import { QuestionBar } from "./question-bar.tsx";
import { Control } from "./setting-control.tsx";
import { Sidebar } from "./sidebar.tsx";
import { storyLine } from "./stories.ts";
import "./playground.css";

const SteadySidebar = memo(Sidebar);

/** What the repeats depend on. The shown sample, its dots and its test belong to the large maps alone. */
function repeatsKey({ sample, repeats, methods, map }: SimulationSpec): string {
  return keyOf(sample, repeats, methods, map);
}

export default function Playground(): ReactElement {
  const settings = useSettings();
  const { embed, controls } = settings;
  const simulation = useMemo(() => simulationOf(settings), [settings]);
  useLayoutEffect(() => playgroundSimulation.request(simulation), [simulation]);
  useLayoutEffect(() => () => playgroundSimulation.cancel(), []);

  useFollowPin(settings);

  const simulating = playgroundSimulation.use(({ status }) => status === "running" || status === "idle");
  const sweeping = playgroundSweep.use(({ status }) => status === "running");
  const partsBusy = useIsBusy();
  const stale = playgroundSimulation.use(
    ({ repeats }) => !repeats || repeatsKey(repeats.simulation) !== repeatsKey(simulation),
  );

  return (
    <main
      className={embed ? "playground embedded" : "playground"}
      aria-busy={simulating || sweeping || partsBusy}
    >
      {!embed && <SteadySidebar />}
      <div className="results">
        <div className="opening">
          <p className="story">
            <strong>Who should get what?</strong> {storyLine(settings)}
          </p>
          <Headline stale={stale} />
          <QuestionBar />
        </div>
        {embed && controls.length > 0 && (
          <div className="kept-controls">
            {controls.map((name) => (
              <Control key={name} name={name as SettingName} />
            ))}
          </div>
        )}
        <Charts wanted={simulation} stale={stale} />
        {(!embed || settings.inside !== "closed") && <InsideSection />}
      </div>
    </main>
  );
}

/** The names of the charts to show. The link's reader does not know the catalogue, so they are checked here. */
function useKeptCharts(): string[] {
  const settings = useSettings();
  const { embed, charts } = settings;
  const all = Object.keys(CHARTS);
  const refused = charts.some((name) => !all.includes(name)) ? show(charts.join()) : undefined;
  useEffect(() => {
    setNotice("charts", refused && `In this link, charts cannot be ${refused}, so it has its default.`);
    return () => setNotice("charts", undefined);
  }, [refused]);
  const chosen = embed && charts.length > 0 && !refused;
  return all.filter((name) =>
    chosen ? charts.includes(name) : (CHARTS[name].isAskedFor?.(settings) ?? true),
  );
}

function Charts({ wanted, stale }: { wanted: SimulationSpec; stale: boolean }): ReactNode {
  const repeats = playgroundSimulation.use((state) => state.repeats);
  const charts = useKeptCharts().map((name) => ({ name, ...CHARTS[name] }));
  const row = charts.filter((chart) => "RowFigure" in chart);
  const figures = row.map(({ name, RowFigure }) => {
    const waiting = (
      <Figure
        name={`waiting-${name}`}
        title="&nbsp;"
        subtitle="Waiting for the first sample"
        footer="&nbsp;"
      />
    );
    return (
      <OnDemand key={name} meanwhile={waiting}>
        {repeats ? <RowFigure repeats={repeats} stale={stale} /> : waiting}
      </OnDemand>
    );
  });
  return charts.map((chart) => {
    if ("Section" in chart) return <chart.Section key={chart.name} wanted={wanted} />;
    return (
      chart === row[0] && (
        <section key="row" className="chart-row" aria-label="Charts">
          {figures}
        </section>
      )
    );
  });
}
