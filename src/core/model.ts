import type { Forest } from "./forest/forest.ts";
import type { ForestSettings } from "./forest/settings.ts";
import type { Feature } from "./table/features.ts";
import type { Roles } from "./types.ts";

/** A trained model. It is plain data, so it can pass between workers. */
export type Model = {
  /** The control first. */
  arms: string[];
  /** Every setting as it was used, with defaults filled in and `"auto"` resolved. */
  settings: ForestSettings & Required<Roles> & { features: string[] };
  /** Rows that lack an arm or a response. */
  rowsLeftOut: number;
  warnings: string[];
  /** @internal */
  engine: { features: Feature[]; forest: Forest };
};
