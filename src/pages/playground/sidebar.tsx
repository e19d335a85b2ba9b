import { lazy, type ReactElement, type ReactNode, useState } from "react";
import { download } from "../../charts/download.ts";
import { scenarioOf } from "../../compute/simulation/specs.ts";
import { setNotice } from "../../state/notices.ts";
import { sampleOf, simulationOf } from "../../state/playground/simulation-spec.ts";
import { simulations } from "../../state/playground/simulation.ts";
import { LARGEST_SEED } from "../../state/settings/data-settings.ts";
import { CTS_COPIES } from "../../state/settings/forest-settings.ts";
import { changeSettings, useSettings } from "../../state/settings/playground-settings.ts";
import { paperSettings } from "../../state/settings/setting-table.ts";
import type { SettingName } from "../../state/settings/settings.ts";
import { Button } from "../../ui/button.tsx";
import { MethodSwitches } from "./method-switches.tsx";
import { OnDemand } from "./on-demand.tsx";
import { ScenarioPicker } from "./scenario-picker.tsx";
import { Control } from "./setting-control.tsx";

import "./sidebar.css";

const EmbedDialog = lazy(() => import("./embed-dialog.tsx"));

function newSample(): void {
  changeSettings({ seed: (useSettings.getState().seed + 1) % (LARGEST_SEED + 1) });
}

async function downloadSample(): Promise<void> {
  const settings = useSettings.getState();
  const simulation = simulationOf(settings);
  try {
    download(
      `uplift-lab-simulated-${settings.scenario}.csv`,
      await simulations.csv(sampleOf(simulation, simulation.shown)),
    );
  } catch (error) {
    setNotice("export", `The sample could not be exported. ${(error as Error).message}`);
  }
}

/** Where the sheet covers the maps, a change of a setting scrolls them clear. The sheet itself stays under the finger. */
function uncoverMaps(sheet: HTMLElement): void {
  if (getComputedStyle(sheet).position !== "fixed") return;
  const map = document.querySelector(".maps [data-figure='ucts-map'] .figure-body");
  const covered = (map?.getBoundingClientRect().bottom ?? 0) - sheet.getBoundingClientRect().top;
  if (covered > 0) scrollBy(0, Math.ceil(covered) + 4);
}

function controls(...names: SettingName[]): ReactElement[] {
  return names.map((name) => <Control key={name} name={name} />);
}

/** On a phone it is a sheet over the foot of the page, so that any chart can be in view with a slider. */
export function Sidebar(): ReactElement {
  const linked = useSettings((settings) => settings.linked);
  const hasSharedTerm = useSettings((settings) => scenarioOf(settings).knobs.includes("shared"));
  const [embedding, setEmbedding] = useState(false);
  const [folded, setFolded] = useState(false);
  return (
    <section
      className="sidebar"
      aria-label="Settings"
      data-folded={folded || undefined}
      onInput={({ currentTarget }) => uncoverMaps(currentTarget)}
    >
      <button
        className="sheet-handle"
        type="button"
        aria-expanded={!folded}
        onClick={() => setFolded(!folded)}
      >
        {folded ? "Show settings" : "Hide settings"}
      </button>
      <div className="sidebar-scroll">
        <Group title="Experiment" action={{ label: "New sample", run: newSample }}>
          <ScenarioPicker />
          {controls("perArm", "effect", "noise", "outliers", "controlShare")}
          {hasSharedTerm && controls("shared")}
        </Group>
        <Group
          title="Forests"
          action={{
            label: "Paper’s settings",
            run: () => changeSettings(paperSettings(useSettings.getState())),
          }}
        >
          {controls("minSplit", "ntree", "mtry", "nReg")}
        </Group>
        <Group title="UCTS">{controls("rho", "alpha", "pi", "centre")}</Group>
        <Group title="CTS">
          {controls("linked")}
          {!linked && controls(...Object.values(CTS_COPIES))}
          {controls("ctsAlpha", "ctsPi", "leaves")}
        </Group>
        <Group title="Other methods">
          <MethodSwitches />
        </Group>
        <Group title="Running">
          {controls("repeats", "splits")}
          <Control name="seed" look="typed" />
          <Control name="forestSeed" look="typed" />
          <div className="sidebar-actions row">
            <Button onClick={downloadSample}>Download sample (CSV)</Button>
            <Button onClick={() => setEmbedding(true)}>Embed…</Button>
            <OnDemand>{embedding && <EmbedDialog onClose={() => setEmbedding(false)} />}</OnDemand>
          </div>
        </Group>
      </div>
      <p className="sidebar-hint">Point at a setting to see what it does.</p>
    </section>
  );
}

type GroupProps = { title: string; action?: { label: string; run: () => void }; children: ReactNode };

function Group({ title, action, children }: GroupProps): ReactElement {
  return (
    <div className="group" role="group" aria-label={title}>
      <div className="group-title">
        <h2>{title}</h2>
        {action && <Button onClick={action.run}>{action.label}</Button>}
      </div>
      {children}
    </div>
  );
}
