import type { ReactElement } from "react";
import { DotStrips } from "../../../charts/dot-strips.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { armLegend } from "../../../charts/legend.tsx";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import { countVotes, type Votes } from "../../../compute/simulation/votes.ts";
import { largestAt } from "../../../core/arrays.ts";
import type { ForestMethod } from "../../../core/forest/settings.ts";
import type { ScenarioDisplay } from "./display.ts";

export type VotesFigureProps = {
  display: ScenarioDisplay;
  /** Names the point. */
  where: string;
  forests: readonly { method: ForestMethod; votes: Votes }[];
  /** The arm that is compared with the control, and its true effect at the point. */
  arm: number;
  truth: number;
  reach?: readonly number[];
  onTree?: (method: ForestMethod, index: number) => void;
};

/** Counts, as rounded shares would not always add up. */
export function votesText(arms: readonly string[], votes: Votes): string {
  return countVotes(votes)
    .shares.map((share) => Math.round(share * votes.length))
    .flatMap((count, arm) => (count > 0 ? `${count} ${count === 1 ? "says" : "say"} ${arms[arm]}` : []))
    .join(", ");
}

/** What every tree expects at one point. */
export function VotesFigure(props: VotesFigureProps): ReactElement {
  const { display, where, forests, arm, truth, reach, onTree } = props;
  const { arms } = display;
  const strips = forests.map(({ method, votes }) => ({
    ...METHOD_STYLES[method],
    values: votes.map((tree) => tree[arm] - tree[0]),
    arms: votes.map(largestAt),
    note: votesText(arms, votes),
  }));
  const advice = forests
    .map(({ method, votes }) => `${METHOD_STYLES[method].label} advises ${arms[countVotes(votes).advice]}.`)
    .join(" ");

  return (
    <Figure
      name="votes"
      title={`The trees’ votes where ${where}`}
      subtitle={`A dot is a tree${onTree ? ": click one to open it" : ""}. The forest follows the bar, their average. ${advice}`}
      legend={armLegend(arms, "Tree says ")}

      rows={() => [
        ["forest", "tree", ...arms],
        ...forests.flatMap(({ method, votes }) =>
          votes.map((tree, at) => [METHOD_STYLES[method].label, at + 1, ...tree]),
        ),
      ]}
    >
      <DotStrips
        {...{ strips, reach }}
        description={`${strips.map(({ label, note }) => `Of ${label}’s trees, ${note}.`).join(" ")} ${advice}`}
        xLabel={`${arms[arm]} minus ${arms[0]}, per person`}
        reference={{ label: `Truth ${display.amount(truth)}`, value: truth }}
        onDot={onTree && ((strip, index) => onTree(forests[strip].method, index))}
      />
    </Figure>
  );
}
