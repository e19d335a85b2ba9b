import { least } from "d3-array";
import { hierarchy, tree } from "d3-hierarchy";
import { type ReactElement, useMemo } from "react";
import type { TreeNode } from "../../../compute/teaching/tree-outline.ts";
import { armSymbol } from "../../../charts/arm-symbol.ts";
import { armColour } from "../../../charts/palette.ts";
import { type Frame, type Place, Plot } from "../../../charts/plot.tsx";

export type TreeDiagramProps = {
  description: string;
  nodes: readonly TreeNode[];
  /** How many of the splits have been made. */
  splits: number;
  /** What a node asks of its rows. Those who answer yes go left. */
  question: (node: TreeNode) => string;
  marked: TreeNode;
  onPoint: (node: TreeNode | undefined) => void;
  onPick: (node: TreeNode) => void;
};

type Spot = Place & { node: TreeNode; parent?: TreeNode };

/** The whole diagram is laid out at once, so that nothing moves while it grows. */
function layOut(nodes: readonly TreeNode[]): Spot[] {
  const root = tree<TreeNode>().separation(() => 1)(
    hierarchy(nodes[0], ({ children }) => children.map((at) => nodes[at])),
  );
  return root
    .descendants()
    .map(({ x, y, data, parent }) => ({ u: x, v: 1 - y, node: data, parent: parent?.data }));
}

/** The questions that have room, from the root down. The marked node's always has. */
function labelled(spots: Spot[], props: TreeDiagramProps, { width, height, zoom }: Frame): Spot[] {
  const half = (spot: Spot): number => 3.3 * zoom * props.question(spot.node).length + 3;
  const kept: Spot[] = [];
  for (const spot of spots.toSorted((a, b) => +(b.node === props.marked) - +(a.node === props.marked))) {
    const clashes = (other: Spot): boolean =>
      Math.abs(other.u - spot.u) * width < half(spot) + half(other) &&
      Math.abs(other.v - spot.v) * height < 22 * zoom;
    if (!kept.some(clashes)) kept.push(spot);
  }
  return kept;
}

export function TreeDiagram(props: TreeDiagramProps): ReactElement {
  const { description, nodes, splits, question, marked, onPoint, onPick } = props;
  const all = useMemo(() => layOut(nodes), [nodes]);
  const spots = all.filter(({ node }) => node.bornAt <= splits);
  const spotOf = (node: TreeNode): Spot => all.find((spot) => spot.node === node)!;
  const isSplit = ({ node }: Spot): boolean =>
    node.children.length > 0 && nodes[node.children[0]].bornAt <= splits;
  const nearest = ({ u, v }: Place): TreeNode =>
    least(spots, (spot) => Math.hypot(spot.u - u, spot.v - v))!.node;
  const step = (across: number, up: number): void => {
    const spot = spotOf(marked);
    if (up > 0) onPick(spot.parent ?? marked);
    else if (up < 0) onPick(isSplit(spot) ? nodes[marked.children[0]] : marked);
    else onPick((spots[spots.indexOf(spot) + Math.sign(across)] ?? spot).node);
  };
  return (
    <Plot
      description={description}
      margin={{ top: 30, right: 22, bottom: 18, left: 22 }}
      onPoint={(place) => onPoint(place && nearest(place))}
      onPick={(place) => onPick(nearest(place))}
      onStep={step}
    >
      {(frame) => {
        const { width, height, zoom } = frame;
        const at = ({ u, v }: Place): string => `${u * width} ${(1 - v) * height}`;
        const weight = ({ share }: TreeNode): number => Math.sqrt(share / nodes[0].share);
        const radius = (node: TreeNode): number => zoom * (3.5 + 6 * weight(node));
        return (
          <>
            {spots.map(
              (spot) =>
                spot.parent && (
                  <path
                    key={spot.node.id}
                    className="branch"
                    d={`M${at(spotOf(spot.parent))}L${at(spot)}`}
                    strokeWidth={zoom * (0.6 + 5 * weight(spot.node))}
                  />
                ),
            )}
            {spots.map((spot) => (
              <g key={spot.node.id} className="tree-node" transform={`translate(${at(spot)})`}>
                {isSplit(spot) ? (
                  <circle className="fork" r={0.6 * radius(spot.node)} />
                ) : (
                  <path
                    className="leaf"
                    d={armSymbol(spot.node.advice, radius(spot.node))}
                    fill={armColour(spot.node.advice)}
                  />
                )}
                {spot.node.feature !== undefined && spot.node.children.length === 0 && (
                  <text className="label" y={radius(spot.node) + 7 * zoom} textAnchor="middle">
                    …
                  </text>
                )}
                {spot.node === marked && <circle className="ring" r={radius(spot.node) + 3.5 * zoom} />}
              </g>
            ))}
            {labelled(spots.filter(isSplit), props, frame).map((spot) => {
              const room = 3.3 * zoom * question(spot.node).length - 20 * zoom;
              return (
                <text
                  key={spot.node.id}
                  className="label"
                  x={Math.min(width - room, Math.max(room, spot.u * width))}
                  y={(1 - spot.v) * height - radius(spot.node) - 6 * zoom}
                  textAnchor="middle"
                >
                  {question(spot.node)}
                </text>
              );
            })}
          </>
        );
      }}
    </Plot>
  );
}
