import type { Design, Goal, Roles } from "../../types.ts";

/** What the user has decided. The rest is guessed, and `null` says that there is no such column. */
export type Choices = {
  treatment?: string;
  response?: string;
  control?: string;
  goal?: Goal;
  costs?: [arm: string, cost: number][];
  /** A column that is used counts as known before the treatment. One that is not is never asked about. */
  features?: [column: string, isUsed: boolean][];
  /** Columns that date from after the treatment. They are neither features nor strata. */
  after?: string[];
  cluster?: string | null;
  strata?: string[];
  propensity?: string | null;
  count?: string | null;
  cap?: number;
  shares?: [arm: string, share: number][];
};

/** What a table may need beyond its roles and its design. */
export type Adjustments = {
  /** The column of how many people a row stands for. The response is then how many of them converted. */
  count?: string;
  /** A response above this counts as this. */
  cap?: number;
  /** The share of people that each arm was planned to get, in any unit. The observed shares are tested against them. */
  shares?: Record<string, number>;
};

/** Everything that an analysis needs to know of a table. Rows of other arms than `arms` are left out. */
export type Setup = Required<Roles> & Design & Adjustments & { arms: string[]; features: string[] };

/**
 * A `reading` tells how the experiment was understood, a `question` asks what only the user knows,
 * and the other kinds give a reason for caution.
 */
export type Warning = {
  kind:
    | "reading"
    | "question"
    | "left-out"
    | "uneven-shares"
    | "overlap"
    | "few-clusters"
    | "outliers"
    | "tiny-arm"
    | "flat-response"
    | "rows-left-out";
  message: string;
  column?: string;
};
