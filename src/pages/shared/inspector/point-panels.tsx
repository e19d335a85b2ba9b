import type { ReactElement, ReactNode } from "react";
import { comparedArm, pointOf, pullArguments } from "../../../state/playground/bench.ts";
import { MOST_PULL } from "../../../state/settings/inspect-settings.ts";
import { changeSettings, useSettings } from "../../../state/settings/playground-settings.ts";
import { modelOf } from "../../../compute/simulation/specs.ts";
import { Control, SettingField } from "../../playground/setting-control.tsx";
import { pointName, votesAtPoint } from "./picked-point.ts";
import { PullView } from "./pull-view.tsx";
import { sceneOf } from "./scene.ts";
import { useAnswer } from "./use-answer.tsx";
import { VotesFigure } from "./votes-figure.tsx";

/** Moves the point that a click on the maps picks. */
function PointPicker({ children }: { children?: ReactNode }): ReactElement {
  const settings = useSettings();
  const { u, v } = pointOf(settings);
  const point = { pointX: u, pointY: v };
  return (
    <div className="inspector-controls">
      {children}
      {(["pointX", "pointY"] as const).map((name) => (
        <SettingField
          key={name}
          name={name}
          settings={{ ...settings, ...point }}
          onChange={(change) => changeSettings({ ...point, ...change })}
        />
      ))}
      {modelOf(settings).arms.length > 2 && (
        <SettingField name="arm" settings={settings} onChange={changeSettings} />
      )}
    </div>
  );
}

export function OutlierPanel(): ReactElement {
  const pull = useSettings((settings) => settings.pull);
  const { answer, failure } = useAnswer((bench, settings) =>
    bench.ask("pullRow", ...pullArguments(settings)),
  );
  return (
    <>
      <PointPicker>
        <Control name="pull" />
      </PointPicker>
      {failure}
      {answer && (
        <PullView
          scene={sceneOf(answer.request)}
          pulled={answer.result}
          pull={pull}
          limits={[-MOST_PULL, MOST_PULL]}
          onPull={(to) => changeSettings({ pull: to || 0 })}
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
          scene={sceneOf(answer.request)}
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
