import { lazy, type ReactElement } from "react";
import type { SimulationSpec } from "../../../state/playground/simulation-spec.ts";
import { useSettings } from "../../../state/settings/playground-settings.ts";
import { OnDemand } from "../on-demand.tsx";
import { Control } from "../setting-control.tsx";

const VIEWS = {
  ladder: lazy(() => import("./ladder.tsx")),
  changes: lazy(() => import("./changes.tsx")),
  wins: lazy(() => import("./wins.tsx")),
};

/** Each comparison trains many forests, so none is fetched or run until it is opened. */
export function CompareSection({ wanted }: { wanted: SimulationSpec }): ReactElement | null {
  const embed = useSettings((settings) => settings.embed);
  const view = useSettings(({ compare, charts }) =>
    compare === "closed" && embed && charts.includes("compare") ? "ladder" : compare,
  );
  if (embed && view === "closed") return null;
  const View = view === "closed" ? undefined : VIEWS[view];
  return (
    <section id="compare" className="compare" aria-label="Compare" data-open={View && ""}>
      {!embed && (
        <div className="toolbar row">
          <h2 id="compare-title" tabIndex={-1}>
            Why one wins
          </h2>
          <Control name="compare" look="segments" />
        </div>
      )}
      {View ? (
        <OnDemand>
          <View wanted={wanted} />
        </OnDemand>
      ) : (
        <p className="muted">
          Turn CTS into UCTS one change at a time, see who they advise differently, or map where each method
          wins.
        </p>
      )}
    </section>
  );
}
