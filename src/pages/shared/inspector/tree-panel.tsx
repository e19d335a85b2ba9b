import { type ReactElement, useState } from "react";
import { METHODS } from "../../../charts/palette.ts";
import { keyOf } from "../../../compute/simulation/specs.ts";
import { type Workers, treeSpec } from "../../../state/playground/workers.ts";
import { changeSettings, useSettings } from "../../../state/settings/playground-settings.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { GrowthButtons } from "./growth-buttons.tsx";
import { sceneOf } from "./scene.ts";
import { TreePicker } from "./tree-picker.tsx";
import { TreeView } from "./tree-view.tsx";
import { useAnswer } from "./use-answer.tsx";

export function TreePanel(): ReactElement {
  const tree = useSettings((settings) => keyOf(treeSpec(settings)));
  // An opened branch and a half-grown diagram belong to one tree, and end with it.
  const [view, setView] = useState({ tree, top: 0, splits: Infinity });
  const { top, splits } = view.tree === tree ? view : { top: 0, splits: Infinity };
  return <Branch key={top} {...{ top, splits }} onView={(change) => setView({ tree, top, ...change })} />;
}

type BranchProps = {
  top: number;
  splits: number;
  onView: (change: { top?: number; splits: number }) => void;
};

function Branch({ top, splits, onView }: BranchProps): ReactElement {
  const chosen = useSettings(({ node }) => node);
  const { answer, failure } = useAnswer(async (workers: Workers, settings: Settings) => {
    const [outline, { boundary }] = await Promise.all([
      workers.ask("treeOutline", treeSpec(settings), top),
      workers.truth(settings),
    ]);
    return { outline, boundary };
  });
  const total = answer?.result.outline.splitsShown ?? 0;
  const controls = (
    <TreePicker>
      <GrowthButtons
        splits={Math.min(splits, total)}
        total={total}
        onSplits={(to) => onView({ splits: to })}
      />
    </TreePicker>
  );
  if (!answer)
    return (
      <>
        {controls}
        {failure}
      </>
    );

  const { outline, boundary } = answer.result;
  const { forest, tree } = answer.request;
  const node = outline.nodes.find(({ id }) => id === chosen) ?? outline.nodes[0];
  const whole = total === outline.splitsInTree;
  return (
    <>
      {controls}
      <TreeView
        {...{ outline, splits, chosen }}
        scene={sceneOf(answer.request)}
        boundary={answer.request.boundary ? boundary : undefined}
        title={`${METHODS[forest].label} tree ${tree}${whole ? "" : `: ${total} of its ${outline.splitsInTree.toLocaleString("en")} splits`}`}
        onChoose={(id) => changeSettings({ node: id })}
      >
        <div className="growth">
          <button
            className="button"
            type="button"
            onClick={() => changeSettings({ inside: "split", node: node.id })}
          >
            Drag a split across this node
          </button>
          {!whole && (
            <button
              className="button"
              type="button"
              disabled={node.id === top || node.feature === undefined}
              onClick={() => onView({ top: node.id, splits: Infinity })}
            >
              Open this branch
            </button>
          )}
          {top > 0 && (
            <button className="button" type="button" onClick={() => onView({ top: 0, splits: Infinity })}>
              Back to the root
            </button>
          )}
        </div>
      </TreeView>
    </>
  );
}
