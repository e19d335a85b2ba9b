import type { ReactElement } from "react";
import type { RuleResults } from "../../../compute/simulation/results.ts";
import type { Truth } from "../../../compute/simulation/simulator.ts";
import { gainScaleOf } from "../../../state/playground/simulation.ts";
import type { Workers } from "../../../state/playground/workers.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { adviceShading, ShopMap } from "./shop-map.tsx";

export type ScoredAdvice = { truth: Truth; forest: RuleResults; share: number };

/** UCTS's advice beside the truth, and the share of the possible gain that it takes. */
export async function measureAdvice(workers: Workers, settings: Settings): Promise<ScoredAdvice> {
  const [truth, forest] = await Promise.all([workers.truth(settings), workers.evaluate(settings, "ucts")]);
  return { truth, forest, share: gainScaleOf(truth).shareOfGain!(forest.people!.value) };
}

export type AdviceMapsProps = { advice: ScoredAdvice; title: string; finding: string };

export function AdviceMaps({ advice: { truth, forest }, title, finding }: AdviceMapsProps): ReactElement {
  return (
    <div className="picture-row maps">
      <ShopMap
        name="truth-map"
        title="The best rule"
        subtitle="Known only because this is a simulation"
        description="The discount is best for young customers who rarely visit, and full price for all others."
        shading={adviceShading(truth.map!)}
        boundary={truth.boundary}
      />
      <ShopMap
        name="ucts-map"
        title={title}
        subtitle="Dashed: the best rule’s boundary"
        description={finding}
        shading={adviceShading(forest.map!)}
        boundary={truth.boundary}
      />
    </div>
  );
}
