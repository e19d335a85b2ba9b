import { type ReactElement, useState } from "react";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import { keyOf } from "../../../compute/simulation/cache.ts";
import { showCount } from "../../../core/format.ts";
import { treeSpec, type Workers } from "../../../state/playground/workers.ts";
import { changeSettings, useSettings } from "../../../state/settings/playground-settings.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { Button } from "../../../ui/button.tsx";
import { displayOf } from "../../shared/inspector/display.ts";
import { GrowthButtons } from "../../shared/inspector/growth-buttons.tsx";
import { TreeView } from "../../shared/inspector/tree-view.tsx";
import { TreePicker } from "./tree-picker.tsx";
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
        display={displayOf(answer.request)}
        boundary={answer.request.boundary ? boundary : undefined}
        title={`${METHOD_STYLES[forest].label} tree ${tree}${whole ? "" : `: ${total} of its ${showCount(outline.splitsInTree)} splits`}`}
        onChoose={(id) => changeSettings({ node: id })}
      >
        <div className="growth row">
          <Button onClick={() => changeSettings({ inside: "split", node: node.id })}>
            Drag a split across this node
          </Button>
          {!whole && (
            <Button
              disabled={node.id === top || node.feature === undefined}
              onClick={() => onView({ top: node.id, splits: Infinity })}
            >
              Open this branch
            </Button>
          )}
          {top > 0 && <Button onClick={() => onView({ top: 0, splits: Infinity })}>Back to the root</Button>}
        </div>
      </TreeView>
    </>
  );
}
