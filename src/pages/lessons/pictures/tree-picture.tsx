import { type ReactElement, useState } from "react";
import type { TreeOutline } from "../../../compute/teaching/tree-outline.ts";
import type { Truth } from "../../../compute/simulation/simulator.ts";
import { type Workers, treeSpec } from "../../../state/playground/workers.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { displayOf } from "../../shared/inspector/display.ts";
import { TreeView, type TreeViewProps } from "../../shared/inspector/tree-view.tsx";

export type OneTree = { outline: TreeOutline; truth: Truth };

export async function measureTree(workers: Workers, settings: Settings): Promise<OneTree> {
  const [outline, truth] = await Promise.all([
    workers.ask("treeOutline", treeSpec(settings), 0),
    workers.truth(settings),
  ]);
  return { outline, truth };
}

export type TreePictureProps = Pick<TreeViewProps, "title" | "splits" | "brief"> & {
  result: OneTree;
  settings: Settings;
};

export function TreePicture({ result, settings, ...view }: TreePictureProps): ReactElement {
  const { outline, truth } = result;
  const [chosen, setChosen] = useState(0);
  return (
    <TreeView
      {...view}
      {...{ outline, chosen }}
      display={displayOf(settings)}
      boundary={truth.boundary}
      onChoose={setChosen}
    />
  );
}
