import type { ReactElement, ReactNode } from "react";
import { playgroundSimulation } from "../../state/playground/simulation.ts";
import { useSettings } from "../../state/settings/playground-settings.ts";
import { findingOf } from "./findings.ts";
import { MethodName } from "./method-name.tsx";
import { RunProgress } from "./run-progress.tsx";

function inColour(text: string): ReactNode[] {
  return text
    .split(/\b(U?CTS)\b/)
    .map((part, at) => (at % 2 === 0 ? part : <MethodName key={at} id={part === "CTS" ? "cts" : "ucts"} />));
}

const WAITING = { claim: "Two forests are learning who should get which treatment…", detail: "" };

export function Headline({ stale }: { stale: boolean }): ReactElement {
  const repeats = playgroundSimulation.use((state) => state.repeats);
  const status = playgroundSimulation.use((state) => state.status);
  const linked = useSettings((settings) => settings.linked);
  const { claim, detail } = repeats ? findingOf(repeats, linked) : WAITING;
  const outdated = status === "stopped" && stale;
  return (
    <div className="headline">
      <div className="finding" aria-live="polite" aria-busy={status === "running"}>
        <h1>{outdated ? "Stopped before these settings had a result." : inColour(claim)}</h1>
        <p className="muted">{outdated ? "Any faded chart belongs to earlier settings." : detail}</p>
      </div>
      <RunProgress runner={playgroundSimulation} doing="Training" />
    </div>
  );
}
