/** The real engines behind one interface. They quote names themselves, and take values by file or by parameter. */

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { DuckDBInstance } from "@duckdb/node-api";
import Papa from "papaparse";

/** `type` is DuckDB's name for it, and a cell is text that can be cast to that. */
export type SqlColumn = { name: string; type: string; cells: (string | null)[] };

export type Engine = {
  load(table: string, columns: SqlColumn[]): Promise<void>;
  run(sql: string): Promise<{ names: string[]; rows: (string | null)[][] }>;
  close(): Promise<void>;
};

/** Far from UTC, and with summer time, so that a query that leans on the session's zone fails. */
const ZONE = "America/St_Johns";
const POSTGRES_TYPES: Record<string, string> = { DOUBLE: "float8", FLOAT: "float4" };

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;
const newFolder = (): string => mkdtempSync(join(tmpdir(), "uplift-sql-"));

/** An empty cell is NULL, and `""` is empty text. */
function writeCsv(folder: string, columns: SqlColumn[]): string {
  const file = join(folder, "table.csv");
  const line = (row: number): string =>
    columns.map(({ cells }) => (cells[row] === null ? "" : quoted(cells[row]))).join(",");
  writeFileSync(file, columns[0].cells.map((_, row) => `${line(row)}\n`).join(""));
  return file;
}

async function startDuckDb(): Promise<Engine> {
  const instance = await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" });
  const connection = await instance.connect();
  await connection.run(`SET TimeZone = '${ZONE}'`);
  const folder = newFolder();
  return {
    async load(table, columns) {
      const types = columns.map((_, at) => `c${at}: 'VARCHAR'`);
      const casts = columns.map(({ name, type }, at) => `CAST(c${at} AS ${type}) AS ${quoted(name)}`);
      await connection.run(
        `CREATE OR REPLACE TABLE ${quoted(table)} AS SELECT ${casts} FROM read_csv($1, columns = {${types}}, ` +
          `auto_detect = false, header = false, allow_quoted_nulls = false, quote = '"', escape = '"', new_line = '\\n')`,
        [writeCsv(folder, columns)],
      );
    },
    async run(sql) {
      const result = await connection.runAndReadAll(sql);
      const rows = result.getRows().map((row) => row.map((cell) => (cell === null ? null : String(cell))));
      return { names: result.columnNames(), rows };
    },
    async close() {
      connection.closeSync();
      instance.closeSync();
      rmSync(folder, { recursive: true });
    },
  };
}

/** A server of its own, in a new folder, which listens only on a socket there. */
async function startPostgres(bin: string): Promise<Engine> {
  const folder = newFolder();
  // PostgreSQL refuses to run as root.
  const nobody = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : undefined;
  if (nobody) chownSync(folder, nobody.uid, nobody.gid);
  const call = async (program: string, ...options: string[]): Promise<string> => {
    const env = {
      LC_ALL: "C.UTF-8",
      PGDATA: join(folder, "data"),
      PGHOST: folder,
      PGUSER: "test",
      PGTZ: ZONE,
    };
    const settings = { ...nobody, cwd: folder, env, maxBuffer: 2 ** 30 };
    return (await promisify(execFile)(join(bin, program), options, settings)).stdout;
  };
  const psql = (sql: string): Promise<string> => {
    writeFileSync(join(folder, "query.sql"), sql);
    return call("psql", "-X", "-q", "--csv", "-v", "ON_ERROR_STOP=1", "-f", "query.sql", "postgres");
  };
  await call("initdb", "--username=test", "--auth=trust", "--encoding=UTF8", "--no-sync");
  await call("pg_ctl", "start", "-w", "-l", "log", "-o", `-k '${folder}' -c listen_addresses= -c fsync=off`);
  return {
    async load(table, columns) {
      const types = columns.map(({ name, type }) => `${quoted(name)} ${POSTGRES_TYPES[type] ?? type}`);
      await psql(
        `DROP TABLE IF EXISTS ${quoted(table)}; CREATE TABLE ${quoted(table)} (${types});` +
          `COPY ${quoted(table)} FROM '${writeCsv(folder, columns)}' (FORMAT csv); ANALYZE;`,
      );
    },
    async run(sql) {
      const text = (await psql(sql)).slice(0, -1);
      const [names, ...rows] = Papa.parse<string[]>(text, { delimiter: ",", newline: "\n" }).data;
      return { names, rows };
    },
    async close() {
      await call("pg_ctl", "stop", "-m", "immediate");
      rmSync(folder, { recursive: true });
    },
  };
}

/** `python` has pyspark. A table reaches it as Parquet, which DuckDB writes. */
async function startSpark(python: string): Promise<Engine> {
  const folder = newFolder();
  const child = spawn(python, [fileURLToPath(new URL("spark.py", import.meta.url)), ZONE], {
    cwd: folder,
    env: { ...process.env, SPARK_LOCAL_IP: "127.0.0.1" },
  });
  child.stderr.on("data", (text) => writeFileSync(join(folder, "log"), text, { flag: "a" }));
  await once(child, "spawn");
  const closed = once(child, "close");
  const replies = createInterface(child.stdout)[Symbol.asyncIterator]();
  const ask = async <Value>(...request: unknown[]): Promise<Value> => {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    const line = await replies.next();
    if (line.done) throw new Error(`Spark stopped: ${readFileSync(join(folder, "log"), "utf8")}`);
    const { value, error } = JSON.parse(line.value);
    if (error) throw new Error(error);
    return value;
  };
  const writer = await startDuckDb();
  let files = 0;
  return {
    async load(table, columns) {
      const file = join(folder, `${files++}.parquet`);
      await writer.load(
        "staged",
        columns.map((column, at) => ({ ...column, name: `c${at}` })),
      );
      await writer.run(`COPY staged TO '${file}'`);
      await ask(
        "load",
        table,
        file,
        columns.map(({ name }) => name),
      );
    },
    run: (sql) => ask("run", sql),
    async close() {
      child.stdin.end();
      await Promise.all([closed, writer.close()]);
      rmSync(folder, { recursive: true });
    },
  };
}

const { POSTGRES_BIN, SPARK_PYTHON } = process.env;

/** `start` is absent where the engine is, and `needs` then says what to set. */
export const ENGINES = {
  duckdb: { start: startDuckDb, needs: "" },
  postgres: {
    start: POSTGRES_BIN ? () => startPostgres(POSTGRES_BIN) : undefined,
    needs: "POSTGRES_BIN, the folder of initdb",
  },
  spark: {
    start: SPARK_PYTHON ? () => startSpark(SPARK_PYTHON) : undefined,
    needs: "SPARK_PYTHON, a Python that has pyspark",
  },
};
