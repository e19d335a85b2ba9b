import type { ReactElement } from "react";
import { percent } from "../../core/format.ts";
import type { RunStatus } from "../../state/runner.ts";
import { simulations } from "../../state/playground/simulation.ts";
import { Notice } from "../../ui/notice.tsx";
import { ProgressBar } from "../../ui/progress.tsx";

export type RunProgressProps = {
  runner: { use: () => RunStatus; stop: () => void; resume: () => void };
  doing: string;
};

/** A run's progress with Stop and Resume, or its failure. Nothing once it is done. */
export function RunProgress({ runner, doing }: RunProgressProps): ReactElement | null {
  const { status, progress, error } = runner.use();
  const resume = (): void => runner.resume();
  const stop = (): void => {
    runner.stop();
    simulations.pool.release();
  };
  if (status === "failed") return <Notice action={{ label: "Try again", run: resume }}>{error}</Notice>;
  if (status === "stopped") {
    return (
      <ProgressBar
        label={`Stopped at ${percent(progress)}`}
        share={progress}
        action={{ label: "Resume", run: resume }}
      />
    );
  }
  if (status !== "running") return null;
  return (
    <ProgressBar
      label={`${doing} ${percent(progress)}`}
      share={progress}
      action={{ label: "Stop", run: stop }}
    />
  );
}
