import type { ReactElement } from "react";
import { type Answered, answering } from "../../../state/playground/answers.ts";
import type { Workers } from "../../../state/playground/workers.ts";
import { useSettings } from "../../../state/settings/playground-settings.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { useRunner } from "../../../state/runner.ts";
import { Notice } from "../../../ui/notice.tsx";

type Question<Result> = (workers: Workers, settings: Settings) => Promise<Result>;

type AnswerState<Result> = {
  /** The latest result, with the settings that it belongs to. */
  answer?: Answered<Settings, Result>;
  failure?: ReactElement;
};

/** Keeps a result up with the playground's settings, for as long as the component is shown. */
export function useAnswer<Result>(work: Question<Result>): AnswerState<Result> {
  const { answer, status, error, resume } = useRunner(answering(work), useSettings());
  if (status !== "failed") return { answer };
  return { failure: <Notice action={{ label: "Try again", run: resume }}>{error}</Notice> };
}
