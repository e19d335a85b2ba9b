import type { ReactElement } from "react";
import type { NodeGains } from "../../../compute/teaching/inspector.ts";
import type { UniformFeature } from "../../../core/scenarios/scenario.ts";
import { steps } from "../../../state/settings/settings.ts";
import { displayOf } from "../../shared/inspector/display.ts";
import { cutNear, SplitView, type SplitViewProps } from "../../shared/inspector/split-view.tsx";
import { type Action, type Measurement, type PictureProps, slider } from "../lesson.ts";

const STEP = 0.5;

export function splitSlider(task: string, { name, low, high }: UniformFeature, start: number): Action {
  return slider(task, `Split at ${name}`, steps(low + STEP, high - STEP, STEP), start, String);
}

/** A position of the slider from which the split snaps to the best one. */
export function peakOf({ result, value }: Measurement<NodeGains>): number {
  const best = result.cuts[result.best];
  return cutNear(result, value) === best ? value : Math.round(best.at / STEP) * STEP;
}

export function splitPicture(
  look: Pick<SplitViewProps, "curves" | "scaleTo"> = {},
): (props: PictureProps<NodeGains>) => ReactElement {
  return function SplitPicture({ result, value, settings, onValue }) {
    return (
      <SplitView
        display={displayOf(settings)}
        profile={result}
        cut={cutNear(result, value)}
        onThreshold={onValue}
        {...look}
      />
    );
  };
}
