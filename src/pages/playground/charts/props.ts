import type { Repeats } from "../../../state/playground/simulation.ts";

/** What the page gives each figure in its row. A figure reads any setting that it needs with `useSettings`. */
export type RowFigureProps = {
  /** Every finished sample's results, with the truth. */
  repeats: Repeats;
  /** They belong to earlier settings. */
  stale: boolean;
};
