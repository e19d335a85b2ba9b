import { type ReactElement, useEffect } from "react";
import { keyOf } from "../../compute/simulation/cache.ts";
import { showCount } from "../../core/format.ts";
import { useBusyWhile } from "../../state/runner.ts";
import { playgroundTuning } from "../../state/playground/tuning.ts";
import { changeSettings, useSettings } from "../../state/settings/playground-settings.ts";
import type { Settings } from "../../state/settings/settings.ts";
import { Button } from "../../ui/button.tsx";
import { showComparison } from "./show-comparison.ts";
import { pinNote } from "./pin.tsx";
import { type WhatIf, questionOf, QUESTIONS, settingsFor } from "./questions.ts";
import { RunProgress } from "./run-progress.tsx";

/** What the headline's comparison leaves unequal. */
function leafSizeNote({ linked, minSplit, ctsMinSplit }: Settings): string {
  return linked || minSplit === ctsMinSplit
    ? "A gap may be only leaf size: at the same “Smallest group”, CTS cuts people into smaller, noisier groups."
    : `Each has its own leaf size: “Smallest group” is ${showCount(ctsMinSplit)} for CTS and ${showCount(minSplit)} for UCTS.`;
}

/** A line on what to watch, and the questions that one click asks. */
export function QuestionBar(): ReactElement {
  const settings = useSettings();
  const asked = questionOf(settings);
  const status = playgroundTuning.use((state) => state.status);
  useBusyWhile(status === "running");
  // A search for other settings must not move the sliders under the reader's hand.
  const key = keyOf(settings);
  useEffect(() => () => playgroundTuning.cancel(), [key]);
  return (
    <div className="questions">
      <div className="watch">
        {status === "idle" || status === "done" ? (
          <p aria-live="polite">
            {[asked?.watch, settings.pin && pinNote(settings)].filter(Boolean).join(" ") ||
              leafSizeNote(settings)}
          </p>
        ) : (
          <RunProgress runner={playgroundTuning} doing="Trying each min_split on other samples" />
        )}
      </div>
      {!settings.embed && (
        <div className="row" role="group" aria-label="Questions">
          <Button onClick={() => void playgroundTuning.start(settings)}>Tune each, then compare</Button>
          <Button onClick={() => showComparison("ladder")}>Why do they differ?</Button>
          {Object.values<WhatIf>(QUESTIONS).map((each) => (
            <Button
              key={each.question}
              aria-pressed={each === asked}
              onClick={() => changeSettings(settingsFor(each === asked ? { settings: {} } : each))}
            >
              {each.question}
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}
