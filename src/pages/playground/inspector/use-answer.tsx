import { type ReactElement, useLayoutEffect, useState } from "react";
import { type Answered, createAnswerJob } from "../../../state/playground/answer-jobs.ts";
import type { Workers } from "../../../state/playground/workers.ts";
import { useSettings } from "../../../state/settings/playground-settings.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { useBusyWhile } from "../../../state/side-work.ts";
import { Notice } from "../../../ui/notice.tsx";

export type Question<Result> = (workers: Workers, settings: Settings) => Promise<Result>;

export type AnswerState<Result> = {
  /** The latest result, with the settings that it belongs to. */
  answer?: Answered<Settings, Result>;
  failure?: ReactElement;
};

/** Keeps a result up with the playground's settings, for as long as the component is shown. */
export function useAnswer<Result>(work: Question<Result>): AnswerState<Result> {
  const [job] = useState(() => createAnswerJob(work));
  const settings = useSettings();
  useLayoutEffect(() => job.request(settings), [job, settings]);
  useLayoutEffect(() => () => job.cancel(), [job]);
  const { answer, status, error } = job.use();
  useBusyWhile(status === "running" || status === "idle");
  if (status !== "failed") return { answer };
  return { failure: <Notice action={{ label: "Try again", run: () => job.resume() }}>{error}</Notice> };
}
