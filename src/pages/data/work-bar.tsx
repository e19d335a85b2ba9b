import type { ReactElement } from "react";
import { percent } from "../../core/format.ts";
import { openFile, readAgain } from "../../state/data/files.ts";
import { eraseWork } from "../../state/data/saved-work.ts";
import { stopTask, taskRunner, useIsWorking } from "../../state/data/tasks.ts";
import { startTraining } from "../../state/data/training.ts";
import { type DataFile, trainingKey, useWork, type Work } from "../../state/data/work.ts";
import { ProgressBar } from "../../ui/progress.tsx";
import { Segments } from "../../ui/segments.tsx";
import { FileButton } from "../../ui/file-button.tsx";

const VIEWS = [
  { value: "setup", label: "Set-up" },
  { value: "answer", label: "Answer" },
];

export function isOutOfDate(work: Work): boolean {
  return work.result !== undefined && work.review !== undefined && work.result.key !== trainingKey(work);
}

export function TaskProgress(): ReactElement | null {
  const { status, label, progress } = taskRunner.use();
  if (status !== "running") return null;
  return (
    <ProgressBar
      label={`${label} ${percent(progress)}`}
      share={progress}
      action={{ label: "Stop", run: stopTask }}
    />
  );
}

function NextStep({ file }: { file: DataFile }): ReactElement | null {
  const review = useWork((work) => work.review);
  const hasResult = useWork(({ result }) => result !== undefined);
  const outOfDate = useWork(isOutOfDate);
  if (review && hasResult && !outOfDate) return null;
  return (
    <button
      className="button primary"
      type="button"
      disabled={review?.obstacle !== undefined}
      onClick={review ? startTraining : () => readAgain(file)}
    >
      {!review ? "Read the file" : hasResult ? "Train again" : "Train and find the answer"}
    </button>
  );
}

/** Stays in view, with the file's name, the next step and the progress of any long one. */
export function WorkBar(): ReactElement {
  const file = useWork((work) => work.file);
  const view = useWork((work) => work.view);
  const hasResult = useWork(({ result }) => result !== undefined);
  const isWorking = useIsWorking();
  return (
    <div className="work-bar row">
      <p className="work-name">
        {file && <strong>{file.name}</strong>}
        <span className="small muted">
          {file?.isSimulated && "Simulated data. "}Nothing leaves your browser.
        </span>
      </p>
      <div className="actions row">
        <FileButton label="Open another file" onFile={openFile} />
        <button className="button" type="button" onClick={eraseWork}>
          Erase my work
        </button>
      </div>
      <div className="next row">
        {isWorking ? <TaskProgress /> : file && <NextStep file={file} />}
        {hasResult && (
          <Segments
            label="View"
            choices={VIEWS}
            value={view}
            onChange={(value) => useWork.setState({ view: value as Work["view"] })}
          />
        )}
      </div>
    </div>
  );
}
