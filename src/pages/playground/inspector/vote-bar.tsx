import type { ReactElement } from "react";
import { armColour, METHOD_STYLES } from "../../../charts/palette.ts";
import { countVotes } from "../../../compute/simulation/votes.ts";
import { counted } from "../../../core/format.ts";
import { changeSettings } from "../../../state/settings/playground-settings.ts";
import { Button } from "../../../ui/button.tsx";
import { displayOf } from "../../shared/inspector/display.ts";
import { votesText } from "../../shared/inspector/votes-figure.tsx";
import { pointName, votesAtPoint } from "./picked-point.ts";
import { useAnswer } from "./use-answer.tsx";
import "./vote-bar.css";

/** Under the maps: how the trees voted at the point that was clicked. */
export default function VoteBar(): ReactElement {
  const { answer, failure } = useAnswer(votesAtPoint);
  return (
    <section className="vote-bar panel" aria-label="Votes at the picked point">
      <div>
        <p>{answer && <strong>Votes at {pointName(answer.request)}</strong>}</p>
        <Button onClick={() => changeSettings({ inside: "votes" })}>See every tree</Button>{" "}
        <Button onClick={() => changeSettings({ pointX: null, pointY: null })}>Close votes</Button>
      </div>
      {failure}
      {answer?.result.forests.map(({ method, votes }) => (
        <div key={method} role="status">
          <p>
            <strong style={{ color: METHOD_STYLES[method].colour }}>{METHOD_STYLES[method].label}</strong>,{" "}
            {counted(votes.length, "tree")}: {votesText(displayOf(answer.request).arms, votes)}
          </p>
          <div className="shares">
            {countVotes(votes).shares.map(
              (share, arm) =>
                share > 0 && <i key={arm} style={{ flexGrow: share, background: armColour(arm) }} />,
            )}
          </div>
        </div>
      ))}
    </section>
  );
}
