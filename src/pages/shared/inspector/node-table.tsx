import type { ReactElement } from "react";
import type { TreeNode } from "../../../compute/teaching/tree-outline.ts";
import { percent, showCount } from "../../../core/format.ts";
import { ColumnHeads } from "../../../ui/column-heads.tsx";
import { ArmName } from "./arm-name.tsx";
import { nodeName, type ScenarioDisplay } from "./display.ts";

export type NodeTableProps = {
  display: ScenarioDisplay;
  node: TreeNode;
  /** Leaves out the difference between growing and estimating, for a reader who has not met it. */
  brief?: boolean;
};

export function NodeTable({
  display: { scenario, arms, amount },
  node,
  brief,
}: NodeTableProps): ReactElement {
  const group = ({ count: size, mean }: TreeNode["arms"][number]["grew"]): ReactElement => (
    <>
      <td>{showCount(size)}</td>
      <td>{amount(mean)}</td>
    </>
  );
  const named = (which: (arm: TreeNode["arms"][number]) => boolean): string =>
    arms.filter((_, arm) => which(node.arms[arm])).join(" and ");
  const inherited = named((arm) => arm.inherited);
  const inSearch = named((arm) => arm.inheritedInSearch && !arm.inherited);
  return (
    <div className="node-table">
      <table className="numbers">
        <caption>
          <strong>{nodeName(scenario, node)}</strong> {percent(node.share)} of people. Give{" "}
          {arms[node.advice]}.
        </caption>
        <thead>
          {!brief && (
            <tr>
              <td aria-hidden="true" />
              <th colSpan={2} scope="colgroup">
                Grew it
              </th>
              <th colSpan={2} scope="colgroup">
                Estimate it
              </th>
              <td colSpan={2} aria-hidden="true" />
            </tr>
          )}
          <tr>
            <ColumnHeads
              names={["Given", "People", "Mean", ...(brief ? [] : ["People", "Mean", "Says"]), "Truth"]}
            />
          </tr>
        </thead>
        <tbody>
          {node.arms.map((each, arm) => (
            <tr key={arm}>
              <th scope="row">
                <ArmName arms={arms} arm={arm} />
              </th>
              {group(each.grew)}
              {!brief && (
                <>
                  {group(each.filled)}
                  <td className={arm === node.advice ? "winner" : undefined}>
                    {amount(each.estimate)}
                    {each.inherited && "*"}
                  </td>
                </>
              )}
              <td>{amount(each.truth)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {!brief && (
        <p className="muted">
          {inherited
            ? `* Inherited: for ${inherited} it repeats its parent’s estimate.`
            : "Each estimate is this group’s own; none is inherited from the group above."}{" "}
          {inSearch &&
            `While splits were scored, ${inSearch} had under min_split people and used the parent’s.`}
        </p>
      )}
    </div>
  );
}
