/** All that differs between the engines. Every function takes SQL and gives SQL, unless it says otherwise. */

export type DialectName = "duckdb" | "postgres" | "spark";

export type Dialect = {
  title: string;
  types: { double: string; float: string; text: string };
  /** From any text, to an identifier, which may have several parts, and to a string literal. */
  name(...parts: string[]): string;
  string(text: string): string;
  /** From a number, to a literal that is read as that very double. A plain 0.1 is a decimal, whose arithmetic differs. */
  double(value: number): string;
  /** One of a list of values, by its place from 1. */
  itemOf(list: string, place: string): string;
  /** Whether a column's type is one that `number` can read. */
  holdsNumbers(column: string): string;
  /** A cast to double that compiles for a column of text or booleans too. */
  number(column: string): string;
  /** Whether text has anything but what JavaScript counts as white space. */
  hasContent(text: string): string;
  /** Microseconds since 1970 of a date, a timestamp or ISO text, whatever the session's time zone. */
  microseconds(column: string): string;
  /** A whole row as one value, so that its columns' names cannot meet the query's own. Without it, a lateral join does that. */
  row?: string;
  /** The most bytes in a name, beyond which it is cut short. */
  longestName: number;
  /** Whether this text, not SQL, can be a value at all. */
  canHold(text: string): boolean;
};

/** What editors, clipboards and terminals are apt to change. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}]/gu;

/** Writes what cannot be seen as `\u000a`. So too the `$` of `${`, which Spark would take for a variable, in a comment too. */
export function escaped(text: string): string {
  const escape = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(UNPRINTABLE, escape).replace(/\$(?=\{)/g, escape);
}

const doubleQuoted = (...parts: string[]): string =>
  parts.map((part) => `"${part.replaceAll('"', '""')}"`).join(".");
const singleQuoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

function withExponent(value: number): string {
  return String(value).includes("e") ? String(value) : `${value}e0`;
}

const duckdb: Dialect = {
  title: "DuckDB",
  types: { double: "DOUBLE", float: "FLOAT", text: "VARCHAR" },
  name: doubleQuoted,
  string(text) {
    const plain = singleQuoted(text);
    const joined = plain.replace(UNPRINTABLE, (mark) => `' || chr(${mark.charCodeAt(0)}) || '`);
    return joined === plain ? plain : `(${joined})`;
  },
  double: withExponent,
  itemOf: (list, place) => `[${list}][${place}]`,
  holdsNumbers: (column) =>
    `typeof(${column}) SIMILAR TO '[A-Z]*INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL.*|BOOLEAN'`,
  number: (column) => `CAST(${column} AS DOUBLE)`,
  hasContent: (text) => String.raw`regexp_matches(${text}, '[^\s\v\p{Z}\x{feff}]')`,
  microseconds: (column) =>
    `CASE typeof(${column}) WHEN 'TIMESTAMP WITH TIME ZONE' THEN epoch_us(CAST(${column} AS TIMESTAMPTZ)) ` +
    `WHEN 'VARCHAR' THEN epoch_us(CAST(NULLIF(trim(CAST(${column} AS VARCHAR)), '') AS TIMESTAMP)) ` +
    `ELSE epoch_us(CAST(${column} AS TIMESTAMP)) END`,
  row: "struct_pack(*COLUMNS(*))",
  longestName: Infinity,
  canHold: () => true,
};

const postgres: Dialect = {
  title: "PostgreSQL",
  types: { double: "float8", float: "float4", text: "text" },
  name: doubleQuoted,
  string(text) {
    // What a backslash means in a plain literal depends on a setting. After E it does not.
    const safe = escaped(text.replaceAll("\\", "\\\\"));
    return (safe === text ? "" : "E") + singleQuoted(safe);
  },
  double: (value) => `${value}::float8`,
  itemOf: (list, place) => `(ARRAY[${list}])[${place}]`,
  holdsNumbers: (column) =>
    `pg_typeof(${column}) = ANY ('{int2,int4,int8,float4,float8,numeric}'::regtype[])`,
  number: (column) => `${column}::text::float8`,
  hasContent: (text) =>
    `${text} ~ ${postgres.string(String.raw`[^\t-\r \u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff]`)}`,
  microseconds: (column) =>
    `1000000 * CASE WHEN pg_typeof(${column}) = 'timestamptz'::regtype THEN extract(epoch FROM ${column}::text::timestamptz) ` +
    `ELSE extract(epoch FROM NULLIF(trim(${column}::text), '')::timestamp) END`,
  longestName: 63,
  canHold: (text) => !text.includes("\0"),
};

const spark: Dialect = {
  title: "Spark",
  types: { double: "DOUBLE", float: "FLOAT", text: "STRING" },
  // A name has no escapes, so one with `${` is given as a string.
  name(...parts) {
    const quoted = parts.map((part) => `\`${part.replaceAll("`", "``")}\``).join(".");
    return quoted.includes("${") ? `IDENTIFIER(${spark.string(quoted)})` : quoted;
  },
  string: (text) => `'${escaped(text.replace(/[\\']/g, "\\$&"))}'`,
  double: (value) => `${value}D`,
  itemOf: (list, place) => `element_at(array(${list}), ${place})`,
  holdsNumbers: (column) => `typeof(${column}) RLIKE '^([a-z]*int|float|double|decimal.*|boolean)$'`,
  number: (column) => `CAST(${column} AS DOUBLE)`,
  hasContent: (text) => `${text} RLIKE ${spark.string(String.raw`[^\s\p{Z}\x{feff}]`)}`,
  microseconds: (column) =>
    `CASE WHEN typeof(${column}) = 'timestamp' THEN unix_micros(CAST(${column} AS TIMESTAMP)) ` +
    // timestampdiff would move a time that the session's zone skips in spring.
    `ELSE 1000000 * CAST(CAST(NULLIF(trim(CAST(${column} AS STRING)), '') AS TIMESTAMP_NTZ) - TIMESTAMP_NTZ '1970-01-01' AS DECIMAL(18, 6)) END`,
  row: "struct(*)",
  longestName: Infinity,
  canHold: () => true,
};

export const DIALECTS: Record<DialectName, Dialect> = { duckdb, postgres, spark };

export const DIALECT_NAMES = Object.keys(DIALECTS) as DialectName[];
