import type { ReactElement } from "react";
import type { NodeScrub } from "../../../compute/teaching/inspector.ts";
import type { UniformFeature } from "../../../core/scenarios/model.ts";
import { steps } from "../../../state/settings/setting-kinds.ts";
import { sceneOf } from "../../shared/inspector/scene.ts";
import { cutNear, ScrubView, type ScrubViewProps } from "../../shared/inspector/scrub-view.tsx";
import { type Action, type Moment, type PictureProps, slider } from "../lesson.ts";

const STEP = 0.5;

export function splitSlider(task: string, { name, low, high }: UniformFeature, start: number): Action {
  return slider(task, `Split at ${name}`, steps(low + STEP, high - STEP, STEP), start, String);
}

/** A position of the slider from which the split snaps to the best one. */
export function peakOf({ result, value }: Moment<NodeScrub>): number {
  const best = result.cuts[result.best];
  return cutNear(result, value) === best ? value : Math.round(best.at / STEP) * STEP;
}

export function splitPicture(
  look: Pick<ScrubViewProps, "curves" | "scaleTo"> = {},
): (props: PictureProps<NodeScrub>) => ReactElement {
  return function SplitPicture({ result, value, settings, onValue }) {
    return (
      <ScrubView
        scene={sceneOf(settings)}
        scrub={result}
        cut={cutNear(result, value)}
        onThreshold={onValue}
        {...look}
      />
    );
  };
}
