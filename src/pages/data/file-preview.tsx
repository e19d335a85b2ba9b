import type { ReactElement } from "react";
import { counted } from "../../core/format.ts";
import type { ColumnKind } from "../../core/table/read/column.ts";
import type { Findings } from "../../core/table/read/format.ts";
import { readAgain } from "../../state/data/files.ts";
import type { DataFile } from "../../state/data/work.ts";
import type { Preview } from "../../workers/data-messages.ts";
import { spelled } from "./feature-words.ts";
import { FormatControls } from "../shared/format-controls.tsx";
import { ReadingNotes } from "./notes.tsx";
import { Scroller } from "./scroller.tsx";

const KINDS: ColumnKind[] = ["number", "text", "yes/no", "date"];

function cellText(cell: number | string | null, kind: ColumnKind): string | undefined {
  if (cell === null || Number.isNaN(cell)) return undefined;
  return spelled(cell, kind);
}

export function FilePreview({
  file,
  reading,
}: {
  file: DataFile;
  reading: Findings & Preview;
}): ReactElement {
  const { columns, rowCount, format, notes } = reading;
  const setKind = (name: string, kind: ColumnKind): Promise<void> =>
    readAgain(file, { kinds: [...new Map(file.kinds).set(name, kind)] });
  return (
    <section className="card file-preview">
      <header>
        <h2>
          Read as {counted(rowCount, "row")} and {counted(columns.length, "column")}
        </h2>
        <FormatControls
          format={format}
          options={file.options}
          onChange={(options) => readAgain(file, { options })}
        />
      </header>
      <Scroller label="The first rows, as they were read">
        <table>
          <thead>
            <tr>
              {columns.map(({ name, kind }) => (
                <th key={name} scope="col">
                  <span>{name}</span>
                  <select
                    aria-label={`Read ${name} as`}
                    value={kind}
                    onChange={({ target }) => setKind(name, target.value as ColumnKind)}
                  >
                    {KINDS.map((each) => (
                      <option key={each}>{each}</option>
                    ))}
                  </select>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {columns[0].cells.map((_, row) => (
              <tr key={row}>
                {columns.map(({ name, kind, cells }) => (
                  <td key={name}>{cellText(cells[row], kind) ?? <em className="muted">missing</em>}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      <ReadingNotes notes={notes} />
    </section>
  );
}
