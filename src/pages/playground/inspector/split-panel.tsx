import { type ReactElement, useState } from "react";
import { scenarioOf } from "../../../compute/simulation/specs.ts";
import type { NodeGains } from "../../../compute/teaching/inspector.ts";
import { treeSpec, type Workers } from "../../../state/playground/workers.ts";
import { changeSettings } from "../../../state/settings/playground-settings.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { Button } from "../../../ui/button.tsx";
import { Select } from "../../../ui/select.tsx";
import { Slider } from "../../../ui/slider.tsx";
import { displayOf } from "../../shared/inspector/display.ts";
import { cutNear, cutText, SplitView } from "../../shared/inspector/split-view.tsx";
import { TreePicker } from "./tree-picker.tsx";
import { useAnswer } from "./use-answer.tsx";

function gainsOf(workers: Workers, settings: Settings): Promise<NodeGains> {
  const feature = scenarioOf(settings).features.findIndex(({ name }) => name === settings.cut);
  return workers.ask("nodeGains", treeSpec(settings), settings.node, feature < 0 ? undefined : feature);
}

export function SplitPanel(): ReactElement {
  const { answer, failure } = useAnswer(gainsOf);
  const [dragged, setDragged] = useState<{ profile: NodeGains; place: number }>();
  if (!answer) return <TreePicker>{failure}</TreePicker>;

  const profile = answer.result;
  const display = displayOf(answer.request);
  const { cuts, own, best } = profile;
  const { features } = display.scenario;
  const { name } = features[profile.feature];
  const place = dragged?.profile === profile ? dragged.place : Math.max(0, own >= 0 ? own : best);
  const moveTo = (to: number): void => setDragged({ profile, place: to });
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
            format={(at) => cutText(display, profile, cuts[at])}
            onChange={moveTo}
          />
        )}
        <Button disabled={own < 0} onClick={() => moveTo(own)}>
          The tree’s own split
        </Button>
        <Button onClick={() => changeSettings({ inside: "tree" })}>Pick another node</Button>
      </TreePicker>
      {cuts.length > 0 ? (
        <SplitView
          {...{ display, profile }}
          cut={cuts[place]}
          onThreshold={(at) => moveTo(cuts.indexOf(cutNear(profile, at)))}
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
