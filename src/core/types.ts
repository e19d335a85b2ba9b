/** Columns by name. `null` or `NaN` is a missing value. */
export type Table = Record<string, ArrayLike<number | string | null>>;

/** Whether a higher or a lower response is better. */
export type Goal = "max" | "min";

/** Which columns hold the experiment, and what counts as a good result. */
export type Roles = {
  /** The column of arms. Default `"treatment"`. */
  treatment?: string;
  /** The column of responses. Default `"response"`. */
  response?: string;
  /** The control arm. Default: the first arm in sorted order. */
  control?: string;
  /** Default `"max"`. */
  goal?: Goal;
  /** What each arm costs per row, in the response's units. An arm that is not listed is free. */
  costs?: Record<string, number>;
};

/** How the treatments were given, where that was not one coin toss for each row. Each names a column. */
export type Design = {
  /** Rows that share a value were assigned together: one person, one shop. */
  cluster?: string;
  /** The treatments' shares were fixed within each of these groups. */
  strata?: string | string[];
  /** Each row's chance of the treatment that it got, used as an inverse weight. */
  propensity?: string;
};

/** The ends of a 95% interval for `response[arm]` − `response[0]`, `[arm][row]`. The control's are 0. */
export type UpliftIntervals = { low: Float64Array[]; high: Float64Array[] };

export type Prediction = {
  /** The control first. An arm coded as a number is named by its text. */
  arms: string[];
  /** The expected response before costs, `[arm][row]`. */
  response: Float64Array[];
  /** The advised arm of each row, as an index into `arms`. */
  best: ArrayLike<number>;
  /** From a model that was fitted with `intervals`. */
  uplift?: UpliftIntervals;
  /** The model's goal, which `evaluate` takes as its default. */
  goal?: Goal;
  /** The model's costs, which `evaluate` takes as its default. */
  costs?: Record<string, number>;
};

/** A value net of costs, with its 95% interval. */
export type Estimate = { value: number; low: number; high: number };

/** Hears what share of some work is done. */
export type Progress = (share: number) => void;
