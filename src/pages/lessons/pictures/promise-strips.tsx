import type { ReactElement } from "react";
import { DotStrips } from "../../../charts/dot-strips.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { INK, METHOD_STYLES } from "../../../charts/palette.ts";
import type { PromisedGains } from "../../../compute/teaching/scores.ts";
import { averageEuros } from "../shop.ts";

const FILLINGS = {
  reused: { label: "Same customers", colour: METHOD_STYLES.cts.colour },
  checked: { label: "Same advice, fresh check", colour: INK },
  honest: { label: "Fresh customers (UCTS)", colour: METHOD_STYLES.ucts.colour },
};

type Filling = keyof typeof FILLINGS;

export function promised(runs: readonly PromisedGains[], filling: Filling): number[] {
  return runs.map((run) => run[filling]);
}

export type PromiseStripsProps = {
  runs: readonly PromisedGains[];
  fillings: readonly Filling[];
  finding: string;
};

/** What a tree promises in many experiments with a discount that does nothing. */
export function PromiseStrips({ runs, fillings, finding }: PromiseStripsProps): ReactElement {
  const strips = fillings.map((filling) => {
    const values = promised(runs, filling);
    return { ...FILLINGS[filling], values, note: `promise ${averageEuros(values)}` };
  });
  return (
    <Figure
      name="promises"
      title="What the tree promises, when there is nothing to gain"
      subtitle={`A dot is one tree on one of ${runs.length} experiments. The bar is their average, ± its 95% margin.`}
      rows={() => [
        strips.map(({ label }) => label),
        ...runs.map((run) => fillings.map((filling) => run[filling])),
      ]}
    >
      <DotStrips
        description={finding}
        strips={strips}
        xLabel="Promised gain over full price for all, € per customer"
        reference={{ label: "Truth: no gain", value: 0 }}
        reach={[-3, 10]}
      />
    </Figure>
  );
}
