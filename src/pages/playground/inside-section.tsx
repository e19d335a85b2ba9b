import { lazy, memo, type ReactElement } from "react";
import { useSettings } from "../../state/settings/playground-settings.ts";
import { OnDemand } from "./on-demand.tsx";
import { Control } from "./setting-control.tsx";

const Inspector = lazy(() => import("./inspector/inspector.tsx"));

export const InsideSection = memo(function InsideSection(): ReactElement {
  const open = useSettings(({ inside }) => inside !== "closed");
  return (
    <section className="inside" aria-labelledby="inside-title">
      <div className="toolbar row">
        <h2 id="inside-title">Inside the trees</h2>
        <Control name="inside" look="segments" />
      </div>
      {open ? (
        <OnDemand>
          <Inspector />
        </OnDemand>
      ) : (
        <p className="muted">
          Watch any tree grow, drag a split or one person’s response, or see how the trees vote.
        </p>
      )}
    </section>
  );
});
