import type { ReactElement } from "react";
import type { Note } from "../../core/table/read/format.ts";

const NOTES_IN_VIEW = 6;

/** Guesses that only the user can settle come first, and are never folded away. */
export function ReadingNotes({ notes }: { notes: Note[] }): ReactElement {
  const plain = notes.filter(({ doubt }) => !doubt);
  const list = (
    <ul className="plain-notes small muted">
      {plain.map(({ text }) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
  return (
    <>
      <Warnings texts={notes.filter(({ doubt }) => doubt).map(({ text }) => text)} />
      {plain.length > NOTES_IN_VIEW ? (
        <details>
          <summary>{plain.length} notes on how the file was read</summary>
          {list}
        </details>
      ) : (
        plain.length > 0 && list
      )}
    </>
  );
}

export function Warnings({ texts }: { texts: string[] }): ReactElement | null {
  if (texts.length === 0) return null;
  return (
    <ul className="warnings" aria-label="Warnings">
      {texts.map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
}
