import { type ReactElement, useEffect, useRef } from "react";
import { teachingPool } from "../../../state/playground/answers.ts";
import { useSettings } from "../../../state/settings/playground-settings.ts";
import { OutlierPanel, VotesPanel } from "./point-panels.tsx";
import { SplitPanel } from "./split-panel.tsx";
import { TreePanel } from "./tree-panel.tsx";
import "./inspector.css";

const PANELS = { tree: TreePanel, split: SplitPanel, outlier: OutlierPanel, votes: VotesPanel };

/** The playground's look inside the trees of its shown sample. */
export default function Inspector(): ReactElement {
  const inside = useSettings((settings) => settings.inside);
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    holder.current!.parentElement!.scrollIntoView({ block: "nearest" });
  }, [inside]);
  useEffect(() => () => teachingPool.release(), []);
  const Panel = inside === "closed" ? undefined : PANELS[inside];
  return (
    <div ref={holder} className="inspector">
      {Panel && <Panel />}
    </div>
  );
}
