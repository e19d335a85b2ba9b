import { type ReactElement, useEffect, useState } from "react";
import { typeset } from "../../../compute/data/words/phrases.ts";
import { obstacleToProtocol, suitedMethods } from "../../../compute/paper/own-experiment.ts";
import { SEVEN_METHODS } from "../../../compute/paper/pricing.ts";
import { listed } from "../../../core/format.ts";
import {
  chooseForOwnFile,
  closeOwnFile,
  fileRunner,
  openOwnFile,
  type OwnFile,
  protocolRunner,
  readOwnFileAgain,
} from "../../../state/paper/own-file.ts";
import { useBusyWhile } from "../../../state/runner.ts";
import { LARGEST_SEED } from "../../../state/settings/data-settings.ts";
import { Button } from "../../../ui/button.tsx";
import { Checkbox } from "../../../ui/checkbox.tsx";
import { FileButton } from "../../../ui/file-button.tsx";
import { Notice } from "../../../ui/notice.tsx";
import { ProgressBar } from "../../../ui/progress.tsx";
import { WholeNumber } from "../../../ui/whole-number.tsx";
import { FormatControls } from "../../shared/format-controls.tsx";
import { RoleSelects } from "../../shared/role-selects.tsx";
import { OwnCurves, OwnValues } from "../charts/own-figures.tsx";
import { ownFindings } from "../findings/own-file.ts";
import { STYLES } from "../methods.ts";

/** The protocol of figures 5 and 6, on a file that the reader opens. */
export function OwnFileSection(): ReactElement {
  const { file, status, progress, error } = fileRunner.use();
  const run = protocolRunner.use((state) =>
    state.run?.file.source === file?.source ? state.run : undefined,
  );
  const isRunning = protocolRunner.use((state) => state.status === "running");
  useBusyWhile(status === "running" || isRunning);
  useEffect(() => () => protocolRunner.stop(), []);
  const isStale = run !== undefined && run.file !== file;
  return (
    <section className="paper-section own-file" id="your-file" aria-labelledby="your-file-title">
      <h2 id="your-file-title" tabIndex={-1}>
        <span>Figures 5 and 6, on your file</span> What does the protocol give on a real experiment?
      </h2>
      <div className="paper-claim">
        <h3>The protocol</h3>
        <p>
          Three quarters of each treatment’s people train the paper’s seven methods, each tuned on 30% of
          them. The last quarter is the test, and judges their advice.
        </p>
      </div>
      <div className="paper-figures">
        <div className="own-setup panel" role="group" aria-label="Your experiment">
          <div className="row">
            <p>
              <strong>{file?.source.name ?? "Open the export of a randomised experiment"}</strong>
              <span className="muted">
                {!file &&
                  "One row for each person: their treatment, their response, and what was known before. "}
                Nothing leaves your browser.
              </span>
            </p>
            {status === "running" && progress > 0 && (
              <ProgressBar
                label="Reading"
                share={progress}
                action={{ label: "Stop", run: () => fileRunner.stop() }}
              />
            )}
            <FileButton
              label={file ? "Open another file" : "Choose a file"}
              isPrimary={!file}
              onFile={openOwnFile}
            />
            {file && <Button onClick={closeOwnFile}>Close</Button>}
          </div>
          {error && <Notice>{error}</Notice>}
          {file && <Setup file={file} />}
          {file && <RunControls file={file} isReady={status !== "running"} isStale={isStale} />}
        </div>
        {run && <OwnValues run={run} stale={isStale} />}
        {run && <OwnCurves run={run} stale={isStale} />}
      </div>
      <div className="paper-notes">
        {run?.leads && !isStale && (
          <div className="own-findings">
            <h3>On your file, we measure</h3>
            <ul className="findings">
              {ownFindings({ ...run, leads: run.leads }).map((text) => (
                <li key={text}>{text}</li>
              ))}
            </ul>
          </div>
        )}
        <p>
          <strong>One split is one draw.</strong> As in the paper, the test is used once, and another split
          may put the methods in another order. Of many comparisons at 95%, one in twenty is “clear” by luck.
          To decide what to do, use <a href="#/data">Your data</a>, which gets more out of the same people.
        </p>
        <p>
          The forests have the paper’s 400 trees, and try a third of the features at a node. UCTS has its rho
          of 0.45. The best single treatment is chosen on the training people.
        </p>
      </div>
    </section>
  );
}

function Setup({
  file: { review, columns, source, format, notes: readingNotes },
}: {
  file: OwnFile;
}): ReactElement {
  const ticks = new Map(fileRunner.use(({ choices }) => choices?.features));
  const { treatment, response, cluster, propensity, count, features } = review.setup;
  const names = columns
    .map(({ name }) => name)
    .filter((name) => ![treatment, response, cluster, propensity, count].includes(name));
  const leftOut = names.filter((name) => !features.includes(name));
  const unsuited = SEVEN_METHODS.filter((method) => !suitedMethods(review).includes(method));
  const notes = [
    ...readingNotes.filter(({ doubt }) => doubt).map(({ text }) => text),
    ...(cluster ? [`The treatment went to whole groups of "${cluster}", which stay together.`] : []),
    ...review.warnings.filter(({ kind }) => kind !== "left-out").map(({ message }) => message),
    ...unsuited.map(
      (method) =>
        `${STYLES[method].label} is left out: it takes two treatments, and a response of yes or no.`,
    ),
  ];
  return (
    <>
      <div className="own-roles">
        <RoleSelects review={review} columns={columns} choose={chooseForOwnFile} />
      </div>
      <details>
        <summary>
          Features: {features.length} of {names.length} in use
          {leftOut.length > 0 && <span className="muted">, without {someOf(leftOut)}</span>}
        </summary>
        <p className="muted">Tick only what was known of a person before the treatment.</p>
        <div className="own-features">
          {names.map((name) => (
            <Checkbox
              key={name}
              label={name}
              help={review.concerns.flatMap(({ column, text }) => (column === name ? text : [])).join(" ")}
              value={ticks.get(name) ?? features.includes(name)}
              onChange={(isUsed) => chooseForOwnFile({ features: [...ticks.set(name, isUsed)] })}
            />
          ))}
        </div>
      </details>
      <details>
        <summary>How the file was read</summary>
        <FormatControls format={format} options={source.options} onChange={readOwnFileAgain} />
        {readingNotes.map(
          ({ text, doubt }) =>
            !doubt && (
              <p key={text} className="muted">
                {text}
              </p>
            ),
        )}
      </details>
      {notes.map((note) => (
        <p key={note} className="muted">
          {typeset(note)}
        </p>
      ))}
    </>
  );
}

const MOST_NAMED = 8;

function someOf(names: string[]): string {
  const more = names.length - MOST_NAMED;
  return listed(more > 1 ? [...names.slice(0, MOST_NAMED), `${more} more`] : names);
}

type RunControlsProps = { file: OwnFile; isReady: boolean; isStale: boolean };

function RunControls({ file, isReady, isStale }: RunControlsProps): ReactElement {
  const { status, progress, error, run } = protocolRunner.use();
  const [seed, setSeed] = useState(run?.seed ?? 1);
  const obstacle = obstacleToProtocol(file.review);
  if (obstacle) return <Notice>{typeset(obstacle)}</Notice>;
  const isRunning = status === "running";
  const { length } = suitedMethods(file.review);
  const done = `${Math.round(progress * length)} of ${length} methods`;
  const report = {
    idle: isStale && "The set-up has changed. Run again to bring the figures up to date.",
    running: false,
    done: `Computed ${length} methods here.`,
    stopped: `Stopped after ${done}.`,
    failed: `The run failed: ${error}`,
  }[status];
  return (
    <div className="run-panel row">
      <Button
        className="primary"
        disabled={!isReady && !isRunning}
        onClick={() => (isRunning ? protocolRunner.stop() : void protocolRunner.start({ file, seed }))}
      >
        {isRunning ? "Stop" : "Run the protocol"}
      </Button>
      <WholeNumber label="Split" term="seed" min={1} max={LARGEST_SEED} value={seed} onChange={setSeed} />
      <div className="run-state row">
        {isRunning && (
          <div className="progress">
            <progress value={progress} aria-label={`${done} done`} />
            <span aria-hidden="true">{done} done</span>
          </div>
        )}
        <span role="status">{report}</span>
      </div>
    </div>
  );
}
