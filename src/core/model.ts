import type { LearnerSettings } from "./methods/learner.ts";
import type { RivalMethod } from "./methods/methods.ts";
import type { Rival } from "./methods/rivals.ts";
import type { Forest } from "./forest/forest.ts";
import type { ForestSettings } from "./forest/settings.ts";
import type { Feature } from "./table/features.ts";
import type { Roles } from "./types.ts";

type Trained<Settings, Engine> = {
  /** The control first. */
  arms: string[];
  /** Every setting as it was used, with defaults filled in and tuned settings resolved. */
  settings: Settings & Required<Roles> & { features: string[] };
  /** Rows that lack an arm or a response. */
  rowsLeftOut: number;
  warnings: string[];
  /** @internal */
  engine: Engine & { features: Feature[] };
};

export type ForestModel = Trained<ForestSettings, { forest: Forest }>;
export type RivalModel = Trained<
  { method: RivalMethod; seed: number; learner: LearnerSettings },
  { rival: Rival }
>;

/** A trained model. It is plain data, so it can pass between workers. */
export type Model = ForestModel | RivalModel;
