import type { ReactElement } from "react";
import { LIMITS, showCount } from "../../core/table/read/limits.ts";
import { openExample, openFile } from "../../state/data/files.ts";
import { FileButton } from "./file-button.tsx";
import { TaskProgress } from "./work-bar.tsx";

const STEPS = [
  [
    "Check the set-up",
    "It guesses the treatment, the response and the features, and warns of what would ruin the analysis.",
  ],
  [
    "Get an honest answer",
    "Forests learn who should get what, and are judged only on people that they never saw.",
  ],
  ["Take it away", "Download advice for each person in a second file, a report, and the model."],
];

export function Welcome(): ReactElement {
  return (
    <section className="data-welcome">
      <h1>Who should get which treatment? Ask your own A/B test.</h1>
      <p className="muted">
        Nothing leaves your browser: the file is read, analysed and kept on this device.
      </p>
      <div className="drop-zone">
        <strong>Drop the export of a randomised experiment here</strong>
        <p className="muted">
          One row for each person: the treatment they got, their response, and what was known of them before.
        </p>
        <div className="actions row">
          <FileButton label="Choose a file" isPrimary onFile={openFile} />
          <button className="button" type="button" onClick={openExample}>
            Try a simulated example
          </button>
        </div>
        <div className="drop-progress">
          <TaskProgress />
        </div>
        <p className="small muted">
          CSV or other separated text, .xlsx, gzip, or a saved model.
          <br />
          Up to {showCount(LIMITS.rows)} rows, {LIMITS.columns} columns, {LIMITS.megabytes} MB unpacked and{" "}
          {LIMITS.arms} treatments.
        </p>
      </div>
      <ol>
        {STEPS.map(([title, text]) => (
          <li key={title}>
            <strong>{title}</strong>
            <p className="muted">{text}</p>
          </li>
        ))}
      </ol>
    </section>
  );
}
