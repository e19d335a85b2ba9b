import { type ReactElement, useEffect, useEffectEvent, useState } from "react";
import { Button } from "../../../ui/button.tsx";

const STEP_MS = 600;

export type GrowthButtonsProps = { splits: number; total: number; onSplits: (splits: number) => void };

/** Grows a tree split by split. Nothing moves until the user asks. */
export function GrowthButtons({ splits, total, onSplits }: GrowthButtonsProps): ReactElement {
  const [playing, setPlaying] = useState(false);
  const advance = useEffectEvent((): void => {
    onSplits(Math.min(total, splits + 1));
    if (splits + 1 >= total) setPlaying(false);
  });
  useEffect(() => {
    if (!playing) return;
    const timer = setInterval(advance, STEP_MS);
    return () => clearInterval(timer);
  }, [playing]);
  const toggle = (): void => {
    if (!playing && splits >= total) onSplits(0);
    setPlaying(!playing);
  };
  const stepBy = (count: number): void => {
    setPlaying(false);
    onSplits(Math.min(total, Math.max(0, splits + count)));
  };
  return (
    <div className="growth row" role="group" aria-label="Grow the tree">
      <Button onClick={toggle} disabled={total === 0}>
        {playing ? "Pause" : "Play"}
      </Button>
      <Button onClick={() => stepBy(-1)}>Step back</Button>
      <Button onClick={() => stepBy(1)}>Step</Button>
      <span className="muted">
        Split {splits} of {total}
      </span>
    </div>
  );
}
