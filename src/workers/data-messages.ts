/** What passes between the data page and its workers. */
import type { FeatureRange } from "../compute/data/map.ts";
import type { Outline } from "../core/analysis/readings.ts";
import type { Analysis } from "../core/analysis/steps.ts";
import type { Model } from "../core/methods/model.ts";
import type { SqlOptions } from "../core/sql/to-sql.ts";
import type { Feature } from "../core/table/features.ts";
import type { ColumnKind } from "../core/table/read/column.ts";
import type { Findings, ReadOptions } from "../core/table/read/format.ts";

/** Large data travels as a blob, which costs the page nothing to pass on. A worker decodes each `id` once. */
export type KeyedBlob = { id: string; blob: Blob };

/** A file, and what the user has said of how to read it. */
export type Source = KeyedBlob & {
  name: string;
  options: ReadOptions;
  kinds: [column: string, kind: ColumnKind][];
};

export type ColumnPreview = {
  name: string;
  kind: ColumnKind;
  /** Its different values. A large group of blanks counts as one, as it may be the control. */
  distinct: number;
  cells: (number | string | null)[];
};
export type Preview = { rowCount: number; columns: ColumnPreview[] };

/** What came of reading a file. Even a failure tells which format was tried. */
export type Attempt<T> = Findings & { value?: T; error?: string };

export type ModelSummary = Omit<Model, "engine" | "small">;
export type PackedModel = KeyedBlob & { summary: ModelSummary };
/** `of` is a part that an analysis's model carries, or the model's own advice. */
export type SqlRequest = SqlOptions & { of: "small" | "rule" | "own" };
export type PackedAnalysis = Analysis<PackedModel>;
export type PackedExperiment = {
  blob: Blob;
  outline: Outline;
  features: Feature[];
  ranges: FeatureRange[];
};

export function freshId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}
