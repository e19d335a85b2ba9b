import type { ReactElement, ReactNode } from "react";
import { comparedArm, pointOf, outlierArguments } from "../../../state/playground/workers.ts";
import { MOST_SHIFT } from "../../../state/settings/inspect-settings.ts";
import { changeSettings, useSettings } from "../../../state/settings/playground-settings.ts";
import { scenarioOf } from "../../../compute/simulation/specs.ts";
import { Control, SettingField } from "../setting-control.tsx";
import { pointName, votesAtPoint } from "./picked-point.ts";
import { OutlierView } from "../../shared/inspector/outlier-view.tsx";
import { displayOf } from "../../shared/inspector/display.ts";
import { useAnswer } from "./use-answer.tsx";
import { VotesFigure } from "../../shared/inspector/votes-figure.tsx";

/** Moves the point that a click on the maps picks. */
function PointPicker({ children }: { children?: ReactNode }): ReactElement {
  const settings = useSettings();
  const { u, v } = pointOf(settings);
  const point = { pointX: u, pointY: v };
  return (
    <div className="inspector-controls row">
      {children}
      {(["pointX", "pointY"] as const).map((name) => (
        <SettingField
          key={name}
          name={name}
          settings={{ ...settings, ...point }}
          onChange={(change) => changeSettings({ ...point, ...change })}
        />
      ))}
      {scenarioOf(settings).arms.length > 2 && <Control name="arm" />}
    </div>
  );
}

export function OutlierPanel(): ReactElement {
  const shift = useSettings((settings) => settings.pull);
  const { answer, failure } = useAnswer((workers, settings) =>
    workers.ask("outlierInfluence", ...outlierArguments(settings)),
  );
  return (
    <>
      <PointPicker>
        <Control name="pull" />
      </PointPicker>
      {failure}
      {answer && (
        <OutlierView
          display={displayOf(answer.request)}
          influence={answer.result}
          shift={shift}
          limits={[-MOST_SHIFT, MOST_SHIFT]}
          onShift={(to) => changeSettings({ pull: to || 0 })}
        />
      )}
      <p className="muted">
        The person is the one nearest to the point. Only these small forests feel the pull. At equal
        min_split, CTS has the smaller leaves, which one person sways more.
      </p>
    </>
  );
}

export function VotesPanel(): ReactElement {
  const { answer, failure } = useAnswer(votesAtPoint);
  const arm = answer ? comparedArm(answer.request) : 1;
  return (
    <>
      <PointPicker />
      {failure}
      {answer && (
        <VotesFigure
          display={displayOf(answer.request)}
          where={pointName(answer.request)}
          forests={answer.result.forests}
          arm={arm}
          truth={answer.result.truth[arm] - answer.result.truth[0]}
          onTree={(forest, index) => changeSettings({ inside: "tree", forest, tree: index + 1 })}
        />
      )}
    </>
  );
}
