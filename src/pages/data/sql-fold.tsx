import { type ReactElement, useMemo, useState } from "react";
import { download } from "../../charts/download.ts";
import { keptInWords } from "../../compute/data/words/kept.ts";
import { typeset } from "../../compute/data/words/phrases.ts";
import { DIALECT_NAMES, type DialectName, DIALECTS } from "../../core/sql/dialects.ts";
import { modelWorker } from "../../state/data/tasks.ts";
import { type Run, useRunner } from "../../state/runner.ts";
import { Button } from "../../ui/button.tsx";
import { CopyButton } from "../../ui/copy-button.tsx";
import { Field } from "../../ui/field.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Select } from "../../ui/select.tsx";
import type { KeyedBlob, PackedModel, SqlRequest } from "../../workers/data-messages.ts";
import { Scroller } from "./scroller.tsx";
import "./sql.css";

const DEFAULT_TABLE = "people";
const DATABASES = DIALECT_NAMES.map((value) => ({ value, label: DIALECTS[value].title }));
const TITLES = { small: "The small model", rule: "The readable rule", own: "This model" };

const runSql: Run<SqlRequest & { model: KeyedBlob }, { sql: string }> = async (
  { model, ...request },
  { signal, show },
) => show({ sql: await modelWorker.run((api) => api.sql(model, request), { signal }) });

/** The advice as queries to copy. They are written only once it is opened. */
export function SqlFold({ model }: { model: PackedModel }): ReactElement {
  const [wasOpened, setWasOpened] = useState(false);
  return (
    <details className="sql" onToggle={() => setWasOpened(true)}>
      <summary>Run the advice in your database, as SQL</summary>
      {wasOpened && <Queries model={model} />}
    </details>
  );
}

function Queries({ model }: { model: PackedModel }): ReactElement {
  const [dialect, setDialect] = useState<DialectName>("duckdb");
  const [table, setTable] = useState("");
  const kinds = model.summary.rule ? (["small", "rule"] as const) : (["own"] as const);
  return (
    <>
      <div className="row">
        <Select label="Database" choices={DATABASES} value={dialect} onChange={setDialect} />
        <Field kind="text" label="Table to score">
          {(attributes) => (
            <input
              {...attributes}
              type="text"
              autoCapitalize="off"
              spellCheck={false}
              placeholder={DEFAULT_TABLE}
              value={table}
              onChange={({ target }) => setTable(target.value)}
            />
          )}
        </Field>
      </div>
      <div className="queries">
        {kinds.map((of) => (
          <Query key={of} model={model} of={of} dialect={dialect} table={table.trim() || DEFAULT_TABLE} />
        ))}
      </div>
    </>
  );
}

function Query({ model, of, dialect, table }: SqlRequest & { model: PackedModel }): ReactElement {
  const { id, blob, summary } = model;
  const request = useMemo(
    () => ({ model: { id, blob }, of, dialect, table }),
    [id, blob, of, dialect, table],
  );
  const { sql, error } = useRunner(runSql, request);
  const title = TITLES[of];
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      <p className="small">{of !== "own" && keptInWords(summary, of)}</p>
      {error && <Notice>{typeset(error)}</Notice>}
      {!error && sql && (
        <>
          <Scroller label={`${title} as SQL`}>
            <pre>{sql}</pre>
          </Scroller>
          <div className="row">
            <CopyButton label="Copy the SQL" text={() => sql} />
            <Button
              onClick={() => download(`${of === "rule" ? of : "advice"}-${dialect}.sql`, new Blob([sql]))}
            >
              Download
            </Button>
            <span className="small muted">{Math.ceil(new Blob([sql]).size / 1000)} kB</span>
          </div>
        </>
      )}
    </section>
  );
}
