import { type ReactElement, useLayoutEffect, useState } from "react";
import { type Answered, createBenchJob } from "../../../state/playground/bench-jobs.ts";
import type { Bench } from "../../../state/playground/bench.ts";
import { useSettings } from "../../../state/settings/playground-settings.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { useBusyWhile } from "../../../state/side-work.ts";
import { Notice } from "../../../ui/notice.tsx";

export type Work<Result> = (bench: Bench, settings: Settings) => Promise<Result>;

export type Answer<Result> = {
  /** The latest result, with the settings that it belongs to. */
  answer?: Answered<Settings, Result>;
  failure?: ReactElement;
};

/** Keeps a result up with the playground's settings, for as long as the component is shown. */
export function useAnswer<Result>(work: Work<Result>): Answer<Result> {
  const [job] = useState(() => createBenchJob(work));
  const settings = useSettings();
  useLayoutEffect(() => job.request(settings), [job, settings]);
  useLayoutEffect(() => () => job.cancel(), [job]);
  const { answer, status, error } = job.use();
  useBusyWhile(status === "running" || status === "idle");
  if (status !== "failed") return { answer };
  return { failure: <Notice action={{ label: "Try again", run: () => job.resume() }}>{error}</Notice> };
}
