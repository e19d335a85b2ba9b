import type { ReactElement } from "react";
import { percent } from "../../charts/format.ts";
import type { JobStatus } from "../../state/live-job.ts";
import { simulations } from "../../state/playground/simulation-jobs.ts";
import { Notice } from "../../ui/notice.tsx";
import { Progress } from "../../ui/progress.tsx";

export type JobProgressProps = {
  job: { use: () => JobStatus; stop: () => void; resume: () => void };
  doing: string;
};

/** A job's progress with Stop and Resume, or its failure. Nothing once it is done. */
export function JobProgress({ job, doing }: JobProgressProps): ReactElement | null {
  const { status, progress, error } = job.use();
  const resume = (): void => job.resume();
  const stop = (): void => {
    job.stop();
    simulations.pool.release();
  };
  if (status === "failed") return <Notice action={{ label: "Try again", run: resume }}>{error}</Notice>;
  if (status === "stopped") {
    return (
      <Progress
        label={`Stopped at ${percent(progress)}`}
        share={progress}
        action={{ label: "Resume", run: resume }}
      />
    );
  }
  if (status !== "running") return null;
  return (
    <Progress
      label={`${doing} ${percent(progress)}`}
      share={progress}
      action={{ label: "Stop", run: stop }}
    />
  );
}
