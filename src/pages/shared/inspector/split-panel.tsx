import { type ReactElement, useState } from "react";
import type { NodeScrub } from "../../../compute/teaching/inspector.ts";
import { modelOf } from "../../../compute/simulation/specs.ts";
import { type Bench, treeSpec } from "../../../state/playground/bench.ts";
import { changeSettings } from "../../../state/settings/playground-settings.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { Select } from "../../../ui/select.tsx";
import { Slider } from "../../../ui/slider.tsx";
import { sceneOf } from "./scene.ts";
import { cutNear, cutText, ScrubView } from "./scrub-view.tsx";
import { TreePicker } from "./tree-picker.tsx";
import { useAnswer } from "./use-answer.tsx";

function scrubOf(bench: Bench, settings: Settings): Promise<NodeScrub> {
  const feature = modelOf(settings).features.findIndex(({ name }) => name === settings.cut);
  return bench.ask("nodeScrub", treeSpec(settings), settings.node, feature < 0 ? undefined : feature);
}

export function SplitPanel(): ReactElement {
  const { answer, failure } = useAnswer(scrubOf);
  const [dragged, setDragged] = useState<{ scrub: NodeScrub; place: number }>();
  if (!answer) return <TreePicker>{failure}</TreePicker>;

  const scrub = answer.result;
  const scene = sceneOf(answer.request);
  const { cuts, own, best } = scrub;
  const { features } = scene.model;
  const { name } = features[scrub.feature];
  const place = dragged?.scrub === scrub ? dragged.place : Math.max(0, own >= 0 ? own : best);
  const moveTo = (to: number): void => setDragged({ scrub, place: to });
  return (
    <>
      <TreePicker>
        <Select
          label="Split on"
          value={name}
          choices={features.map((each) => ({ value: each.name, label: each.name }))}
          onChange={(cut) => changeSettings({ cut })}
        />
        {cuts.length > 0 && (
          <Slider
            label="Threshold"
            stops={[...cuts.keys()]}
            value={place}
            format={(at) => cutText(scene, scrub, cuts[at])}
            onChange={moveTo}
          />
        )}
        <button className="button" type="button" disabled={own < 0} onClick={() => moveTo(own)}>
          The tree’s own split
        </button>
        <button className="button" type="button" onClick={() => changeSettings({ inside: "tree" })}>
          Pick another node
        </button>
      </TreePicker>
      {cuts.length > 0 ? (
        <ScrubView
          {...{ scene, scrub }}
          cut={cuts[place]}
          onThreshold={(at) => moveTo(cuts.indexOf(cutNear(scrub, at)))}
        />
      ) : (
        <p>
          Everyone who grew this node has the same {name}, so it cannot split them. Choose another feature or
          node.
        </p>
      )}
    </>
  );
}
