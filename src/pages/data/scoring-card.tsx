import type { ReactElement, ReactNode } from "react";
import { download } from "../../charts/download.ts";
import { scoreSource, sourceOf } from "../../state/data/files.ts";
import { type Scoring, useWork } from "../../state/data/work.ts";
import { Notice } from "../../ui/notice.tsx";
import type { PackedModel } from "../../workers/data-messages.ts";
import { FileButton } from "../../ui/file-button.tsx";
import { FormatControls } from "../shared/format-controls.tsx";
import { ReadingNotes } from "./notes.tsx";
import { SqlFold } from "./sql-fold.tsx";
import { useFileDrop } from "./use-file-drop.ts";
import { people, quoted } from "../../compute/data/words/phrases.ts";
import { listed } from "../../core/format.ts";

export function withoutExtension(name: string): string {
  return name.replace(/(?:\.\w{1,6})?(?:\.gz)?$/i, "");
}

export type ScoringCardProps = { title: string; model: PackedModel; about: ReactNode; children: ReactNode };

/** Scores a second file with a model. `children` are further buttons. */
export function ScoringCard({ title, model, about, children }: ScoringCardProps): ReactElement {
  const scoring = useWork((work) => (work.scoring?.modelId === model.id ? work.scoring : undefined));
  const score = (file: File): Promise<void> => scoreSource(model, sourceOf(file.name, file));
  return (
    <section className="card scoring takes-files" data-screen-only {...useFileDrop(score)}>
      <header>
        <div>
          <h2>{title}</h2>
          <p className="small muted">{about}</p>
        </div>
        <div className="actions row">
          <FileButton label="Score another file" onFile={score} />
          {children}
        </div>
      </header>
      {scoring && <Scored model={model} scoring={scoring} />}
      <SqlFold key={model.id} model={model} />
    </section>
  );
}

function Scored({ model, scoring }: { model: PackedModel; scoring: Scoring }): ReactElement {
  const { source, format, notes, error, scored } = scoring;
  const counts = scored?.advised.map(
    (count, arm) => `${quoted(model.summary.arms[arm])} for ${people(count)}`,
  );
  return (
    <>
      {error && (
        <Notice>
          {source.name} was not scored. {error}
        </Notice>
      )}
      {scored && counts && (
        <div className="scored">
          <p role="status">
            In {source.name}, the advice is {listed(counts, "and")}.
          </p>
          <button
            className="button primary"
            type="button"
            onClick={() => download(`${withoutExtension(source.name)}-scored.csv`, scored.csv)}
          >
            Download the scored file
          </button>
        </div>
      )}
      {(format.encoding ?? format.sheets) && (
        <FormatControls
          format={format}
          options={source.options}
          onChange={(options) => scoreSource(model, { ...source, options })}
        />
      )}
      {scored && <ReadingNotes notes={notes} />}
    </>
  );
}
