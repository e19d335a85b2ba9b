import type { ReactElement } from "react";
import { showCount } from "../../core/format.ts";
import { LIMITS } from "../../core/table/read/limits.ts";
import { openExample, openFile } from "../../state/data/files.ts";
import { FileButton } from "../../ui/file-button.tsx";
import { plannerLink } from "./planner/settings.ts";
import { TaskProgress } from "./work-bar.tsx";

const STEPS = [
  [
    "Check the set-up",
    "It guesses the columns’ roles and how the treatments were given, and asks what only you can know.",
  ],
  [
    "Get an honest answer",
    "Models learn who should get what, and are judged only on people that they never saw.",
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
          <button className="button" type="button" onClick={() => openExample("shop")}>
            Try a simulated example
          </button>
        </div>
        <p className="small muted more-examples">
          Not a plain coin toss? Try{" "}
          <button type="button" onClick={() => openExample("rollout")}>
            a simulated rollout that ramped up
          </button>{" "}
          or{" "}
          <button type="button" onClick={() => openExample("stores")}>
            a simulated test of whole stores
          </button>
          .
        </p>
        <div className="drop-progress">
          <TaskProgress />
        </div>
        <p className="small muted">
          CSV, Excel, .ods, Parquet, JSON, SPSS or Stata, zipped or not; or a saved model.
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
      <p className="plan-first">
        No data yet? <a href={plannerLink()}>Find out how large a test you need</a>.
      </p>
    </section>
  );
}
