import { type ReactElement, type ReactNode, useMemo, useState } from "react";
import { DecisionMap } from "../../../charts/decision-map.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { armLegend, Legend } from "../../../charts/legend.tsx";
import type { Place } from "../../../charts/plot.tsx";
import type { MapLine } from "../../../compute/simulation/boundary.ts";
import { regionHolds } from "../../../compute/teaching/regions.ts";
import { leavesAfter, type TreeNode, type TreeOutline } from "../../../compute/teaching/tree-outline.ts";
import { percent } from "../../../core/format.ts";
import type { CsvCell } from "../../../core/table/csv.ts";
import { conditionText, nodeName, type ScenarioDisplay } from "./display.ts";
import { NodeTable } from "./node-table.tsx";
import { regionLayer, regionOutlines } from "./region-marks.tsx";
import { TreeDiagram } from "./tree-diagram.tsx";
import "./inspector.css";

export type TreeViewProps = {
  display: ScenarioDisplay;
  outline: TreeOutline;
  title: string;
  /** How many splits have been made. Default: all that the diagram has. */
  splits?: number;
  /** The number of the chosen node, which stays marked when the pointer leaves. */
  chosen: number;
  onChoose: (id: number) => void;
  boundary?: readonly MapLine[];
  brief?: boolean;
  /** Under the table. */
  children?: ReactNode;
};

const GROUP_COLUMNS = ["people who grew it", "their mean", "people who estimate it", "their mean"];

function nodeRows({ scenario, arms }: ScenarioDisplay, nodes: readonly TreeNode[]): CsvCell[][] {
  const rows = nodes.flatMap((node) =>
    node.arms.map(({ grew, filled, estimate, inherited, truth }, arm) => [
      node.id,
      nodeName(scenario, node),
      arms[arm],
      ...[grew, filled].flatMap(({ count, mean }) => [count, count > 0 ? mean : null]),
      estimate,
      +inherited,
      truth,
    ]),
  );
  return [["node", "who", "treatment", ...GROUP_COLUMNS, "estimate", "inherited", "truth"], ...rows];
}

/** A tree's diagram and its partition of the map. Pointing at either marks the same node in both. */
export function TreeView(props: TreeViewProps): ReactElement {
  const { display, outline, title, chosen, onChoose, boundary, brief, children } = props;
  const { splits = outline.splitsShown } = props;
  const { scenario, arms, axes } = display;
  const { nodes } = outline;
  const [pointed, setPointed] = useState<TreeNode>();
  const [cursor, setCursor] = useState<Place>();
  const leaves = useMemo(() => leavesAfter(outline, splits), [outline, splits]);
  const [x, y] = axes;
  const layer = useMemo(() => regionLayer(leaves, [x, y], arms.length), [leaves, x, y, arms]);
  const leafAt = (place?: Place): TreeNode | undefined =>
    place && leaves.find(({ region }) => regionHolds(region, place.u, place.v));
  const born = nodes.filter(({ bornAt }) => bornAt <= splits);
  const marked =
    leafAt(cursor) ??
    born.find((node) => node === pointed) ??
    born.find(({ id }) => id === chosen) ??
    nodes[0];
  const question = (node: TreeNode): string =>
    conditionText(scenario, nodes[node.children[0]].conditions.at(-1)!);
  const advice = arms
    .map(
      (name, arm) =>
        `${name} for ${percent(leaves.reduce((total, leaf) => total + (leaf.advice === arm ? leaf.share : 0), 0))}`,
    )
    .join(" and ");
  const legend = armLegend(arms);
  const rows = (): CsvCell[][] => nodeRows(display, born);
  return (
    <div className="node-view">
      <Figure
        name="tree-diagram"
        title={title}
        subtitle="Yes goes left. Each node is a group: point to see who is in it."
        {...{ rows, legend }}
        sharesLegend
      >
        <TreeDiagram
          {...{ nodes, splits, question, marked }}
          description={`${born.length > 1 ? `It first asks whether ${question(nodes[0])}.` : "No split yet."} It advises ${advice} of people. Arrow keys move between nodes.`}
          onPoint={setPointed}
          onPick={({ id }) => {
            setPointed(undefined);
            onChoose(id);
          }}
        />
      </Figure>
      <Figure
        name="tree-partition"
        title={`Its ${leaves.length === 1 ? "one leaf" : `${leaves.length} leaves`} on the map`}
        subtitle={
          marked.region.across.length === 0
            ? "The marked node lies off this slice of the features"
            : `Each box is a leaf${boundary ? ". Dashed: the true boundary" : ""}`
        }
        {...{ rows, legend }}
        sharesLegend
      >
        <DecisionMap
          {...{ layer, x, y, boundary, cursor }}
          description={`The leaves cut the map into boxes, and advise ${advice} of people. Arrow keys move a marker.`}
          onCursor={setCursor}
          onPick={(place) => onChoose((leafAt(place) ?? marked).id)}
          marks={[regionOutlines(leaves.map(({ region }) => region)), regionOutlines([marked.region], true)]}
        />
      </Figure>
      <div className="side-panel">
        <Legend items={legend} />
        <NodeTable display={display} node={marked} brief={brief} />
        {children}
      </div>
    </div>
  );
}
