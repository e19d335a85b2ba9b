import { type ReactElement, useState } from "react";
import type { Anatomy } from "../../../compute/teaching/anatomy.ts";
import type { Stage } from "../../../compute/simulation/laboratory.ts";
import { type Bench, treeSpec } from "../../../state/playground/bench.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { sceneOf } from "../../shared/inspector/scene.ts";
import { TreeView, type TreeViewProps } from "../../shared/inspector/tree-view.tsx";

export type OneTree = { anatomy: Anatomy; truth: Stage };

export async function measureTree(bench: Bench, settings: Settings): Promise<OneTree> {
  const [anatomy, truth] = await Promise.all([
    bench.ask("treeAnatomy", treeSpec(settings), 0),
    bench.truth(settings),
  ]);
  return { anatomy, truth };
}

export type TreePictureProps = Pick<TreeViewProps, "title" | "splits" | "brief"> & {
  result: OneTree;
  settings: Settings;
};

export function TreePicture({
  result: { anatomy, truth },
  settings,
  ...view
}: TreePictureProps): ReactElement {
  const [chosen, setChosen] = useState(0);
  return (
    <TreeView
      {...view}
      {...{ anatomy, chosen }}
      scene={sceneOf(settings)}
      boundary={truth.boundary}
      onChoose={setChosen}
    />
  );
}
